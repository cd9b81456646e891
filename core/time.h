#pragma once

#include <cmath>
#include <concepts>
#include <cstdint>
#include <limits>
#include <string>

namespace loosen {

/// Millionths of a time unit. Whole numbers keep sums exact, so a bound can equal a makespan.
using Time = std::int64_t;

inline constexpr Time time_unit = 1'000'000;
inline constexpr Time default_epsilon = time_unit / 1000;
/// Later than any schedule, with room to add a few of them.
inline constexpr Time never = std::numeric_limits<Time>::max() / 4;
/// The most time units that a plan may span.
inline constexpr double max_time_units = 1e12;

/// Throws LimitExceeded past `max_time_units`.
void check_time_limit(double units);
/// With the same check.
[[nodiscard]] Time to_time(double units);
/// Past 10^10 units, only this type still has the millionths.
template <std::same_as<long double> Units>
[[nodiscard]] Time to_time(Units units) {
  check_time_limit(static_cast<double>(units));
  return std::llround(units * time_unit);
}
[[nodiscard]] inline double to_units(Time time) {
  return static_cast<double>(time) / time_unit;
}

/// The exact decimal value, with at least `min_decimals` digits after the point.
[[nodiscard]] std::string format_time(Time time, int min_decimals = 0);

}  // namespace loosen
