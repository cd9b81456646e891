#pragma once

#include "output/runs/quality.h"

namespace loosen::output::scoring {

/// What the plans of one task are held against. Values are losses by its `quality`.
struct Reference {
  /// From all the runs on the task.
  explicit Reference(const RowList& rows);

  /// `stated`, if results can be held against it.
  [[nodiscard]] double stated_for_results() const { return fits_results ? stated : HUGE_VAL; }
  /// A loss as users see it; nothing if it is infinite.
  [[nodiscard]] std::optional<double> value_of(double loss) const;
  /// How far a loss is from the bound, as a share of the larger of the two in size.
  [[nodiscard]] std::optional<double> gap_of(double loss) const;

  Quality quality;
  /// The manifest's `best_known`, or infinite.
  double stated = HUGE_VAL;
  /// False if the quality of a method's result is another measure than that of a plan.
  bool fits_results = true;
  /// Some rows of the task state other values.
  bool is_disputed = false;
  /// The better of `stated` and the planners' own plans.
  double best = HUGE_VAL;
  /// No plan of the task is better, as a run of `improve` has proved. Infinite without one.
  double bound = -HUGE_VAL;
};

/// By `RunRow::task`.
[[nodiscard]] std::map<std::string, Reference> references_of(const std::vector<RunRow>& rows);

}  // namespace loosen::output::scoring
