#pragma once

#include "core/time.h"

/// How close two numbers must be to count as the same. docs/pddl.md states these for users.
namespace loosen::tolerance {

/// Points at most this far apart are one happening.
inline constexpr Time simultaneous = 9;
/// The least gap that keeps two points in different happenings.
inline constexpr Time least_epsilon = simultaneous + 1;
/// With the largest, a million gaps still fit in the longest time.
inline constexpr Time most_epsilon = 1'000'000 * time_unit;

/// VAL without options takes points that are at most this far apart for one happening.
inline constexpr Time joined_by_val = time_unit / 1000;
/// The default epsilon for an input that VAL accepts without options.
inline constexpr Time epsilon_for_plain_val = 2 * joined_by_val;
/// The same where that would make the problem's metric worse.
inline constexpr Time tight_epsilon_for_plain_val = joined_by_val + joined_by_val / 10;

/// A written duration this close to what its action allows is used as written, as VAL does by
/// default.
inline constexpr Time kept_duration = default_epsilon + 1;

/// Where rounded durations reach the fluents, numbers this close satisfy =, <= and >=, as in VAL.
inline constexpr double comparison = 1e-4;

/// Two decimals are the fewest that planners round to; "2" does not stand for 2.4.
inline constexpr double coarsest_rounding = 0.005;
/// But C++ prints six digits unless told otherwise, so "123456" may stand for 123456.4. Relative.
inline constexpr double six_digit_rounding = 5e-6;
/// Planners that compute in floats are this far off, however many digits they print.
inline constexpr Time float_error = 100;

/// Costs are sums of doubles, which depend a little on their order. Relative.
inline constexpr double cost_noise = 1e-12;
/// A metric is worked out from exact fractions, and then rounded. Relative.
inline constexpr double metric_rounding = 1e-9;
/// Epsilons alone may move a metric that counts time by this share, which is no worsening.
inline constexpr double metric_noise = 1e-3;

}  // namespace loosen::tolerance
