#include "core/objective.h"

#include <algorithm>
#include <array>

#include "core/report.h"
#include "core/tolerances.h"

namespace loosen {
namespace {

constexpr std::array measure_table{
    Measure{.objective = Objective::makespan,
            .name = "makespan",
            .noun = "makespan",
            .loss_in = [](const Metrics& metrics) { return to_units(metrics.makespan); }},
    Measure{.objective = Objective::orderings,
            .name = "orderings",
            .noun = "number of ordered pairs",
            .is_count = true,
            .loss_in =
                [](const Metrics& metrics) { return static_cast<double>(metrics.ordered_pairs); }},
    // Steps may lower it.
    Measure{.objective = Objective::cost,
            .name = "cost",
            .noun = "cost",
            .least = -never,
            .loss_in = [](const Metrics& metrics) { return metrics.cost; }},
    Measure{.objective = Objective::metric,
            .name = "metric",
            .noun = "metric",
            .least = -never,
            .loss_in =
                [](const Metrics& metrics) {
                  return metric_loss(metrics.metric_after, metrics.metric_maximised);
                }},
    // In millionths too, since it shares the bounds on a whole task.
    Measure{.objective = Objective::distance,
            .name = "distance",
            .noun = "distance",
            .loss_in =
                [](const Metrics& metrics) {
                  return static_cast<double>(metrics.distance.value_or(0));
                }},
};
static_assert(std::ranges::is_sorted(measure_table, {}, &Measure::objective));

}  // namespace

std::span<const Measure> measures() {
  return measure_table;
}

std::int64_t Measure::to_whole(double value) const {
  value = std::clamp(value, -max_time_units, max_time_units);
  return std::llround(is_count ? value : value * time_unit);
}

double Measure::from_whole(std::int64_t whole) const {
  return is_count ? static_cast<double>(whole) : to_units(whole);
}

std::string Measure::text_of(std::int64_t whole) const {
  return is_count ? std::to_string(whole) : format_time(whole);
}

bool exceeds(double value, double limit) {
  if (std::isinf(value)) return value > limit;
  return value - limit > tolerance::cost_noise * std::abs(value);
}

bool Quality::is_better_than(const Quality& other) const {
  for (const auto measure :
       {&Quality::violation, &Quality::objective, &Quality::tie, &Quality::cost}) {
    if (exceeds(other.*measure, this->*measure)) return true;
    if (exceeds(this->*measure, other.*measure)) return false;
  }
  return steps < other.steps;
}

}  // namespace loosen
