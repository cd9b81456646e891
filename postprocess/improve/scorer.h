#pragma once

#include <memory>

#include "postprocess/improve/criteria.h"
#include "postprocess/improve/distance.h"

namespace loosen::improving {

/// What one run of a valid plan adds up to.
struct Totals {
  double cost = 0;
  /// The sum of the steps' changes under the pricing, each without its sign.
  double price = 0;
  /// The sum of their durations.
  double busy_time = 0;
  /// These three are in units of time, and 0 unless the plan was scheduled. The last is the root
  /// mean square of the times at which goals are reached.
  double makespan = 0;
  double lateness = 0;
  double goal_time = 0;
  /// Negated if the problem maximises it. Set only if the table was made with `has_metric`.
  double metric = -HUGE_VAL;
};

/// All that the search knows of its objective. docs/architecture.md says how to add one.
class Scorer {
 public:
  struct Score {
    double objective = 0;
    /// What the search adds to that, so that it can descend where the objective is flat.
    double slope = 0;
    /// As in `Quality`.
    double tie = 0;
  };

  /// It uses the simulator, and belongs to its thread. That has just run a plan, which has led to
  /// this state and these totals, apart from the price.
  [[nodiscard]] static std::unique_ptr<Scorer> make(const Criteria& criteria, Simulator& simulator,
                                                    StateView state, const Totals& totals);
  virtual ~Scorer() = default;

  /// Takes its measures from a valid plan whose price is above 0. Gives about what one step more or
  /// less does to the objective.
  [[nodiscard]] virtual double calibrate(const Sequence& reference, const Totals& totals) {
    return totals.price / static_cast<double>(reference.size());
  }
  [[nodiscard]] virtual Score score(const Sequence& plan, const Totals& totals) = 0;

  /// What a step adds to the objective, if it counts at all.
  Pricing price;
  /// The objective is the sum of the prices. So only a cheaper stretch of the plan is a better one,
  /// and waiting is free.
  bool is_additive = false;
  /// How much of it is read from the plan's schedule, in which only a critical path counts. From 0
  /// to 1.
  double time_share = 0;
  /// A lower sum of prices is likely to be better, even if the objective is not just that.
  bool follows_prices = false;
  /// Set if that is the objective. Prices then only count steps.
  std::unique_ptr<Distance> distance;
};

}  // namespace loosen::improving
