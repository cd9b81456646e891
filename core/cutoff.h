#pragma once

#include <cstdint>

namespace loosen {

/// What ended a search before it was done.
enum class Cutoff : std::uint8_t {
  none,
  time_limit,
  interrupt,
  /// `Options::interrupt` was already set when its turn came, so it had no time at all.
  earlier_interrupt,
};

}  // namespace loosen
