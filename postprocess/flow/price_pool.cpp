#include "postprocess/flow/price_pool.h"

namespace loosen::flow {

PricePool::PricePool(const Kinds& kinds, const Projection& projection)
    : projection_(projection),
      of_state_(projection.states() * capacity),
      of_kind_(kinds.size() * capacity),
      earnings_(projection.slots.size() * capacity) {}

void PricePool::add(const Prices& prices) {
  const bool is_full = uses_.size() == capacity;
  const std::size_t entry =
      is_full ? std::ranges::min_element(uses_) - uses_.begin() : uses_.size();
  if (!is_full) uses_.push_back(0);
  for (std::size_t state = 0; state < prices.of_state.size(); ++state)
    of_state_[state * capacity + entry] = prices.of_state[state];
  for (std::size_t kind = 0; kind < prices.of_kind.size(); ++kind)
    of_kind_[kind * capacity + entry] = prices.of_kind[kind];
  // Or it would be the next to go, before it has rated anything.
  uses_[entry] = std::ranges::max(uses_) / tuning::flow::uses_divisor + 1;
  for (std::size_t slot = 0; slot < projection_.slots.size(); ++slot)
    earnings_[slot * capacity + entry] = prices.earned(projection_.slots[slot]);
}

void PricePool::age() {
  for (std::size_t& uses : uses_) uses -= uses / tuning::flow::uses_divisor;
}

void PricePool::start_from(const Rest& rest) {
  const std::span of_state = std::span(of_state_).subspan(rest.state * capacity, uses_.size());
  worths_.assign(of_state.begin(), of_state.end());
  for (std::size_t kind = 0; kind < rest.counts.size(); ++kind) {
    const std::span of_kind = std::span(of_kind_).subspan(kind * capacity, uses_.size());
    // Nearly all counts are 0 or 1, and sums vectorise where products do not.
    for (std::size_t count = rest.counts[kind]; count > 0; --count)
      std::ranges::transform(worths_, of_kind, worths_.begin(), std::plus());
  }
}

std::int64_t PricePool::worth_after(std::size_t slot) {
  std::int64_t highest = 0;
  std::size_t best_entry = 0;
  for (std::size_t entry = 0; entry < worths_.size(); ++entry) {
    const std::int64_t worth = worths_[entry] - earnings_[slot * capacity + entry];
    if (worth <= highest) continue;
    highest = worth;
    best_entry = entry;
  }
  if (highest > 0) ++uses_[best_entry];
  return highest;
}

}  // namespace loosen::flow
