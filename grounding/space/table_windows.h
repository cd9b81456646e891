#pragma once

#include <map>

#include "grounding/load_options.h"
#include "grounding/space/table_formulas.h"

namespace loosen::grounding {

/// The windows of the atoms that only timed literals change, each worked out once for all steps.
class TableWindows {
 public:
  TableWindows(const GroundPlan& all, const TableFormulas& formulas, Time epsilon,
               const LoadOptions& options);

  /// When a step of this duration can start, as far as its conditions on those atoms go. Nothing if
  /// there is no such time.
  [[nodiscard]] std::optional<operators::StartWindows> of(StepId step, Time duration);

 private:
  using Windows = std::vector<operators::Window>;
  struct Change {
    Time time;
    Literal literal;
  };

  [[nodiscard]] Windows times_of(Literal literal) const;

  const GroundPlan& all_;
  const TableFormulas& formulas_;
  Time epsilon_;
  const LoadOptions& options_;
  /// In the order in which they happen.
  std::map<Atom, std::vector<Change>> changes_;
  std::map<Literal, std::shared_ptr<const Windows>> known_;
};

}  // namespace loosen::grounding
