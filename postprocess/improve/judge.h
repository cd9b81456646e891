#pragma once

#include "postprocess/improve/aim.h"
#include "postprocess/improve/pair_count.h"
#include "postprocess/improve/timeline.h"

namespace loosen::improving {

struct Value {
  /// Lateness, and cost or metric above the limit.
  double violation = 0;
  /// The makespan in units, the cost, or the ordered pairs.
  double objective = 0;
  double cost = 0;
  std::size_t steps = 0;
  /// What the search descends on: the objective, with a slope where that is flat.
  double score = 0;

  [[nodiscard]] bool is_better_than(const Value& other) const;
};

/// Runs whole plans, and says how good they are.
class Judge {
 public:
  /// Scores are comparable among judges with the same `reference`, a valid plan.
  Judge(const Catalogue& catalogue, const Aim& aim, Machine& machine, const Sequence& reference);

  /// Nothing if the plan is invalid.
  [[nodiscard]] std::optional<Value> value_of(const Sequence& plan);

  /// What a step adds to the objective if it is on the critical path: its duration, its cost or 1.
  [[nodiscard]] double price(Time duration, double cost) const;
  [[nodiscard]] double price(const Operator& op) const { return price(op.duration, op.cost); }
  /// In the reference; above 0.
  [[nodiscard]] double mean_price() const { return mean_price_; }
  /// About what one step more or less does to the objective.
  [[nodiscard]] double scale() const { return scale_; }

 private:
  struct Run {
    double cost = 0;
    double price = 0;
    double makespan = 0;
    double lateness = 0;
    double goal_time = 0;
    double metric = -HUGE_VAL;
  };

  /// In the units of the objective.
  [[nodiscard]] double excess_of(double metric) const;
  [[nodiscard]] std::optional<Run> run(const Sequence& plan);
  [[nodiscard]] std::optional<Run> run_once(const Sequence& plan);

  const Catalogue& catalogue_;
  const Table& table_;
  const Aim& aim_;
  Machine& machine_;
  Timeline timeline_;
  PairCount pairs_;
  bool needs_times_;
  State state_;
  /// By literal: when it last became true.
  std::vector<Time> goal_times_;
  double mean_price_ = 1;
  double scale_ = 1;
  /// How many steps of the reference run at once, on average.
  double width_ = 1;
  /// About what one step more or less does to the metric; above 0.
  double metric_scale_ = 1;
};

}  // namespace loosen::improving
