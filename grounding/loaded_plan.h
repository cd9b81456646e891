#pragma once

#include "core/temporal_plan.h"
#include "grounding/load_options.h"

namespace loosen::grounding {

struct InputPlan;

/// A valid PDDL plan and the core plan that stands for it, for running an algorithm yourself. To
/// run one of loosen's own methods, `loosen::Plan` in loosen/loosen.h is simpler.
class LoadedPlan {
 public:
  /// Throws InvalidPlan, LimitExceeded, parser::InputError or parser::Unsupported.
  [[nodiscard]] static LoadedPlan load(const parser::Source& domain, const parser::Source& problem,
                                       const parser::Source& plan, LoadOptions options = {});

  /// Throws std::logic_error for a temporal plan.
  [[nodiscard]] const ParallelPlan& plan() const;
  /// Null unless a step is durative or the problem has timed literals. It lives as long as this
  /// object.
  [[nodiscard]] const TemporalPlan* temporal() const;

  /// Checks a result against the PDDL, starting from the names of its actions, and annotates it.
  /// The report has the warnings of loading. Throws std::logic_error if the result is wrong.
  [[nodiscard]] Report report(const Solution& solution, std::string method,
                              Detail detail = Detail::full) const;
  [[nodiscard]] Report report(const TemporalSolution& solution, std::string method,
                              Detail detail = Detail::full) const;

 private:
  explicit LoadedPlan(InputPlan input);

  std::shared_ptr<const InputPlan> input_;
};

}  // namespace loosen::grounding
