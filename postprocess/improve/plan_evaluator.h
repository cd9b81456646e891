#pragma once

#include "postprocess/improve/criteria.h"
#include "postprocess/improve/scorer.h"

namespace loosen::improving {

/// A plan's quality says whether it is the best so far, and its score whether the search moves
/// there.
struct Value : Quality {
  /// The objective with its slope, a penalty for the violation, and a little for each step.
  double score = 0;
};

/// Simulates and schedules whole plans, and rates them by the criteria.
class PlanEvaluator {
 public:
  /// Scores are comparable among evaluators with the same `reference`, a valid plan.
  PlanEvaluator(const Criteria& criteria, Simulator& simulator, const Sequence& reference);

  /// Nothing if the plan is invalid.
  [[nodiscard]] std::optional<Value> value_of(const Sequence& plan);

  [[nodiscard]] const Scorer& scorer() const { return *scorer_; }
  /// Of a step of the reference; above 0.
  [[nodiscard]] double mean_price() const { return mean_price_; }
  /// About what one step more or less does to the objective.
  [[nodiscard]] double scale() const { return scale_; }

 private:
  /// In the units of the objective.
  [[nodiscard]] double excess_of(double metric) const;
  void place(const Operator& op);
  [[nodiscard]] std::optional<Totals> run(const Sequence& plan);
  [[nodiscard]] std::optional<Totals> run_once(const Sequence& plan);

  const Table& table_;
  const Criteria& criteria_;
  Simulator& simulator_;
  std::unique_ptr<Scorer> scorer_;
  ListScheduler scheduler_;
  bool needs_times_ = true;
  State state_;
  /// By literal: when it was last made true or, if it is due, since when it has held.
  std::vector<Time> goal_times_;
  std::vector<bool> is_due_;
  double mean_price_ = 1;
  double scale_ = 1;
  /// About what one step more or less does to the metric; above 0.
  double metric_scale_ = 1;
};

}  // namespace loosen::improving
