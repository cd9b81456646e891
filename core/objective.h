#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace loosen {

struct Metrics;

/// Only `improve` and `repair` take the cost, and the problem's `:metric`, which they follow in its
/// direction. Only `repair` takes the distance; see `Metrics::distance`.
enum class Objective : std::uint8_t { makespan, orderings, cost, metric, distance };

/// All that is known of an objective outside the searches.
struct Measure {
  Objective objective;
  /// As in `--minimize` and in JSON.
  std::string_view name;
  /// As in "the makespan is 3".
  std::string_view noun;
  /// `Optimality` and `Progress` give its values as whole numbers: as they are if it is a count,
  /// and otherwise in millionths.
  bool is_count = false;
  /// No plan has a lower whole number.
  std::int64_t least = 0;
  /// A result's value, negated if more is better.
  double (*loss_in)(const Metrics&) = nullptr;

  [[nodiscard]] std::int64_t to_whole(double value) const;
  [[nodiscard]] double from_whole(std::int64_t whole) const;
  [[nodiscard]] std::string text_of(std::int64_t whole) const;
};

/// In the order of `Objective`.
[[nodiscard]] std::span<const Measure> measures();
[[nodiscard]] inline const Measure& measure_of(Objective objective) {
  return measures()[static_cast<std::size_t>(objective)];
}

/// What decides between two plans of one task, the weightiest first. Less is better.
struct Quality {
  /// How far it misses deadlines, or passes a limit on its cost or its metric.
  double violation = 0;
  double objective = 0;
  /// The makespan or the metric, if the objective leaves its ties to that, and otherwise 0.
  double tie = 0;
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
[[nodiscard]] inline bool differs(double one, double other) {
  return exceeds(one, other) || exceeds(other, one);
}

}  // namespace loosen
