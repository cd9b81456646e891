#include "loosen/postprocess/flow/price_pool.h"

namespace loosen::flow {

void PricePool::add(const Prices& prices) {
  std::size_t entry = entries_.size();
  if (entry < capacity) {
    entries_.push_back(prices);
    uses_.push_back(0);
  } else {
    entry = std::ranges::min_element(uses_) - uses_.begin();
    entries_[entry] = prices;
  }
  // Or it would be the next to go, before it has rated anything.
  uses_[entry] = std::ranges::max(uses_) / tuning::flow::uses_divisor + 1;
  for (std::size_t slot = 0; slot < projection_.slots.size(); ++slot)
    earnings_[slot * capacity + entry] = prices.earned(projection_.slots[slot]);
}

void PricePool::age() {
  for (std::size_t& uses : uses_) uses -= uses / tuning::flow::uses_divisor;
}

void PricePool::start_from(const Rest& rest) {
  worths_.clear();
  for (const Prices& prices : entries_) worths_.push_back(prices.worth(rest));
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
