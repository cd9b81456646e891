#pragma once

#include <algorithm>

#include "postprocess/planning/simulator.h"

namespace loosen::planning {

/// What a search sums along a path. A step's *change* is a weighted sum of its action cost, its
/// duration, its loss under the metric, and 1. Its *price* is that, but never below 0.
class Pricing {
 public:
  struct Rates {
    double of_cost = 0;
    double of_duration = 0;
    double of_loss = 0;
    double of_step = 0;
  };

  Pricing() = default;
  Pricing(const Rates& rates, Simulator& simulator) : rates_(rates) {
    for (const OperatorId op : Ids<OperatorId>(simulator.table().operators.size()))
      estimates_.push_back(static_cast<float>(change(simulator.estimate(op))));
  }

  [[nodiscard]] const Rates& rates() const { return rates_; }

  [[nodiscard]] double change(const Outcome& outcome) const {
    return rates_.of_cost * outcome.cost + rates_.of_duration * to_units(outcome.duration) +
           rates_.of_loss * outcome.loss + rates_.of_step;
  }
  /// As in the initial state.
  [[nodiscard]] double change(OperatorId op) const { return estimates_[op]; }

  template <class Step>
  [[nodiscard]] double operator()(const Step& step) const {
    return std::max(change(step), 0.0);
  }

 private:
  Rates rates_;
  std::vector<float> estimates_;
};

}  // namespace loosen::planning
