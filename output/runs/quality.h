#pragma once

#include <cstdint>

#include "output/runs/row_groups.h"

namespace loosen::output::scoring {

[[nodiscard]] bool changes_steps(const std::string& method);

/// Nothing unless the run shows that its planner's plan is valid.
[[nodiscard]] std::optional<InputFigures> valid_plan_of(const RunRow& row);
/// Null without a result, and for a result that comes of an invalid plan.
[[nodiscard]] const Figures* scored_result_of(const RunRow& row);

/// What the IPC judges the plans of one task by: the problem's metric, or else `total-cost`, or
/// else the makespan if the task is temporal, and the number of steps if it is not.
///
/// It is given as a loss, of which less is better: a metric that is maximised is negated. The loss
/// is infinite without a plan, and for one whose metric is undefined.
class Quality {
 public:
  /// A metric that equals the cost in every run counts as the cost.
  enum class Kind : std::uint8_t { cost, makespan, metric };

  /// From all the runs on the task.
  explicit Quality(const RowList& rows);

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is_maximised() const { return is_maximised_; }
  [[nodiscard]] double loss_of_plan(const RunRow& row) const;
  [[nodiscard]] double loss_of_result(const RunRow& row) const;

 private:
  [[nodiscard]] double loss(double cost, std::optional<double> makespan,
                            std::optional<double> metric) const;

  Kind kind_ = Kind::cost;
  bool is_maximised_ = false;
};

/// The first of the rows, which are of one task, whose planner's plan is best.
[[nodiscard]] const RunRow* best_plan_among(const RowList& rows, const Quality& quality);

/// For headings: "cost" if every task is judged by that, and else "quality".
[[nodiscard]] std::string quality_name(const RowList& rows);

/// From 0 to 1, of two losses: the smaller over the larger in size. That is best / own for a value
/// that is minimised, and own / best for one that is maximised. It is 0 if 0 is or lies between
/// them, unless they are equal.
[[nodiscard]] double ipc_score(double best, double own);

}  // namespace loosen::output::scoring
