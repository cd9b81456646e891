#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace loosen {

/// Only `improve` can change the cost.
enum class Objective : std::uint8_t { makespan, orderings, cost };

/// As `--minimize` takes them, in the order of `Objective`.
inline constexpr std::array<std::string_view, 3> objective_names{"makespan", "orderings", "cost"};

[[nodiscard]] inline std::string_view objective_name(Objective objective) {
  return objective_names.at(static_cast<std::size_t>(objective));
}

/// What decides between two plans of one task, the weightiest first. Less is better.
struct Quality {
  /// How far it misses deadlines, or passes a limit on its cost or its metric.
  double violation = 0;
  double objective = 0;
  double cost = 0;
  std::size_t steps = 0;

  /// Beyond rounding.
  [[nodiscard]] bool is_better_than(const Quality& other) const;
};

/// The problem's metric as something to minimise. An undefined one is the worst.
[[nodiscard]] inline double metric_loss(std::optional<double> metric, bool is_maximised) {
  if (!metric) return HUGE_VAL;
  return is_maximised ? -*metric : *metric;
}

/// True if `value` is above `limit` by more than the rounding of a sum of costs.
[[nodiscard]] bool exceeds(double value, double limit);

}  // namespace loosen
