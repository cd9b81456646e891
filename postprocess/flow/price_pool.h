#pragma once

#include "loosen/postprocess/flow/flow_bound.h"

namespace loosen::flow {

/// The sets of prices that have lately been of most use. Each bounds every rest, so the highest
/// worth does too.
class PricePool {
 public:
  explicit PricePool(const Projection& projection)
      : projection_(projection), earnings_(projection.slots.size() * capacity) {}

  /// In place of the least used, if the pool is full.
  void add(const Prices& prices);
  /// Lets the uses so far count for less.
  void age();

  /// Sets the rest that `worth_after` starts from.
  void start_from(const Rest& rest);
  /// The highest worth of what is left after a slot, and at least 0.
  [[nodiscard]] std::int64_t worth_after(std::size_t slot);

 private:
  static constexpr std::size_t capacity = tuning::flow::pool_size;

  const Projection& projection_;
  std::vector<Prices> entries_;
  /// By entry: how often it has given the highest worth, and the worth of the rest.
  std::vector<std::size_t> uses_;
  std::vector<std::int64_t> worths_;
  /// By slot, then by entry.
  std::vector<std::int64_t> earnings_;
};

}  // namespace loosen::flow
