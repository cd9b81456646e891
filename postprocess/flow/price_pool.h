#pragma once

#include "postprocess/flow/flow_bound.h"
#include "postprocess/search/tuning.h"

namespace loosen::flow {

/// The sets of prices that have lately been of most use. Each bounds every rest, so the highest
/// worth does too.
class PricePool {
 public:
  PricePool(const Kinds& kinds, const Projection& projection);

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
  /// By entry: how often it has given the highest worth, and the worth of the rest.
  std::vector<std::size_t> uses_;
  std::vector<std::int64_t> worths_;
  /// By state, kind or slot, and then by entry, so that the loops over the entries are quick.
  std::vector<std::int64_t> of_state_;
  std::vector<std::int64_t> of_kind_;
  std::vector<std::int64_t> earnings_;
};

}  // namespace loosen::flow
