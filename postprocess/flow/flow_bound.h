#pragma once

#include "postprocess/flow/projection.h"
#include "postprocess/search/dual_simplex.h"

namespace loosen::flow {

/// A *rest* is what is left of an execution: a state of a projection, and the steps to come.
struct Rest {
  std::uint32_t state = 0;
  /// By kind.
  std::vector<std::uint32_t> counts;
};

/// Shows how many slots any rest needs at least.
///
/// A rest is a path to a goal state that runs each of its steps once. Give each state and each kind
/// a price. Let a slot *earn* the prices of its steps, plus that of the state it leaves, less that
/// of the state it enters. Along the path, the earnings add up to the prices of the steps, plus
/// that of the first state, less that of the last. If no goal state has a price above 0, that is at
/// least the rest's *worth*: the prices of its steps and its state. So if no slot earns more than
/// `slot_worth`, the path has at least the worth over that many slots.
struct Prices {
  static constexpr std::int64_t slot_worth = 1 << 20;

  [[nodiscard]] std::int64_t worth(const Rest& rest) const;
  [[nodiscard]] std::int64_t earned(const Projection::Slot& slot) const;

  std::vector<std::int64_t> of_state;
  std::vector<std::int64_t> of_kind;
};

/// The fewest slots that can earn this much.
[[nodiscard]] inline std::int64_t slots_for(std::int64_t worth) {
  return (std::max<std::int64_t>(0, worth) + Prices::slot_worth - 1) / Prices::slot_worth;
}

/// Finds the best prices for a rest. They are those of a linear program: the least flow through the
/// projection that uses each kind as often as it is to come. They are rounded to whole numbers and
/// then checked exactly, so an error of the solver can only make a bound weaker.
class FlowBound {
 public:
  FlowBound(const Kinds& kinds, const Projection& projection, const search::Bounds& bounds);

  /// It stops once the prices show that this many slots are too few. Nothing if the solver fails.
  [[nodiscard]] std::optional<Prices> prices_for(const Rest& rest, std::int64_t slots);
  [[nodiscard]] std::size_t effort() const { return simplex_.effort(); }

 private:
  [[nodiscard]] std::optional<Prices> checked(const std::vector<double>& by_row) const;

  const Projection& projection_;
  const search::Bounds& bounds_;
  search::DualSimplex simplex_;
  /// The one that the solver has.
  Rest rest_;
};

}  // namespace loosen::flow
