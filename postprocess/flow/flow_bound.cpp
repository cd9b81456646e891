#include "postprocess/flow/flow_bound.h"

#include "postprocess/search/random.h"

namespace loosen::flow {
namespace {

using search::DualSimplex;

/// What a slot is worth in the program: more than it costs with any noise and rounding.
constexpr double cost_of_worth = 1 + 2 * tuning::flow::cost_noise;

/// A row for each state and each kind. A column for each slot, and then one by which the flow ends
/// in each goal state.
DualSimplex flow_program(const Kinds& kinds, const Projection& projection, std::uint64_t seed) {
  const std::size_t slots = projection.slots.size();
  const std::size_t states = projection.states();
  const auto list_entries = [&](const auto& emit) {
    for (std::size_t column = 0; column < slots; ++column) {
      const Projection::Slot& slot = projection.slots[column];
      emit(column, {slot.from, 1});
      emit(column, {slot.to, -1});
      for (const KindId kind : slot.kinds)
        emit(column, {static_cast<std::uint32_t>(states + kind), 1});
    }
    for (std::size_t goal = 0; goal < projection.goal_states.size(); ++goal)
      emit(slots + goal, {projection.goal_states[goal], 1});
  };
  search::Random random(seed);
  std::vector<double> costs(slots + projection.goal_states.size());
  for (std::size_t column = 0; column < costs.size(); ++column)
    costs[column] = (column < slots ? 1 : 0) + tuning::flow::cost_noise * random.unit();
  Lists<DualSimplex::Entry> columns(costs.size(), list_entries);
  return {states + kinds.size(), std::move(columns), std::move(costs)};
}

}  // namespace

std::int64_t Prices::worth(const Rest& rest) const {
  return std::inner_product(of_kind.begin(), of_kind.end(), rest.counts.begin(),
                            of_state[rest.state]);
}

std::int64_t Prices::earned(const Projection::Slot& slot) const {
  std::int64_t sum = of_state[slot.from] - of_state[slot.to];
  for (const KindId kind : slot.kinds) sum += of_kind[kind];
  return sum;
}

FlowBound::FlowBound(const Kinds& kinds, const Projection& projection, const search::Bounds& bounds)
    : projection_(projection),
      bounds_(bounds),
      simplex_(flow_program(kinds, projection, bounds.options().seed)),
      rest_{0, std::vector<std::uint32_t>(kinds.size())} {
  simplex_.add_to_target(rest_.state, 1);
}

std::optional<Prices> FlowBound::checked(const std::vector<double>& by_row) const {
  // No plan has so many steps that a sum of such prices overflows.
  constexpr double largest = 0x1p42;
  Prices prices;
  for (std::size_t row = 0; row < by_row.size(); ++row) {
    const double scaled = by_row[row] * Prices::slot_worth / cost_of_worth;
    if (!std::isfinite(scaled) || std::abs(scaled) > largest) return std::nullopt;
    (row < projection_.states() ? prices.of_state : prices.of_kind).push_back(std::llround(scaled));
  }
  std::int64_t dearest_goal = 0;
  for (const std::uint32_t goal : projection_.goal_states)
    dearest_goal = std::max(dearest_goal, prices.of_state[goal]);
  for (std::int64_t& price : prices.of_state) price -= dearest_goal;
  for (const Projection::Slot& slot : projection_.slots) {
    if (prices.earned(slot) > Prices::slot_worth) return std::nullopt;
  }
  return prices;
}

std::optional<Prices> FlowBound::prices_for(const Rest& rest, std::int64_t slots) {
  simplex_.add_to_target(rest_.state, -1);
  simplex_.add_to_target(rest.state, 1);
  for (std::size_t kind = 0; kind < rest.counts.size(); ++kind) {
    const double change = static_cast<double>(rest.counts[kind]) - rest_.counts[kind];
    if (change != 0) simplex_.add_to_target(projection_.states() + kind, change);
  }
  rest_ = rest;
  const bool is_solved = simplex_.solve(static_cast<double>(slots + 1), bounds_);
  std::optional<Prices> prices = checked(simplex_.prices());
  if (!is_solved || !prices) simplex_.restart();
  return prices;
}

}  // namespace loosen::flow
