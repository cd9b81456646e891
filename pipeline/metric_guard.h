#pragma once

#include "grounding/check/reporting.h"
#include "pipeline/options.h"
#include "postprocess/methods.h"

/// Nothing worsens the problem's `:metric` unless the user asks for another objective.
///
/// Two things still may, since they are no choice of loosen's: the user's own rules, and the
/// epsilon between dependent points that the input has closer together.
namespace loosen::pipeline {

/// True if the problem has a metric, and the method is to keep it.
[[nodiscard]] bool keeps_metric(const Method& method, const Options& options,
                                const grounding::InputPlan& input);

/// False if the problem has a metric and no `total-cost`. The cost that the user means is then the
/// metric, and not the number of steps.
[[nodiscard]] bool has_own_cost(const grounding::InputPlan& input);
/// What the method minimises on this input.
[[nodiscard]] std::optional<Objective> objective_for(const Method& method,
                                                     const grounding::InputPlan& input);
[[nodiscard]] bool reads_total_time(const grounding::InputPlan& input);

/// True if the metric is `total-cost`, or if no action changes that. Either way, what the options
/// say of the cost they say of the metric.
[[nodiscard]] bool is_cost_the_metric(const grounding::InputPlan& input);

using loosen::metric_loss;
[[nodiscard]] inline double metric_loss(const grounding::CheckedPlan& checked) {
  return metric_loss(checked.metrics.metric_after, checked.metrics.metric_maximised);
}
/// Of the plan as it came.
[[nodiscard]] double metric_loss(const grounding::InputPlan& input);
/// Beyond rounding.
[[nodiscard]] bool is_greater_loss(double loss, double other);

/// The input, in which the step that ends last may start no earlier than it does. That keeps a
/// metric which is better late, such as a price that a timed fluent lowers.
[[nodiscard]] grounding::InputPlan with_end_held(grounding::InputPlan input);

/// True if the plan is temporal, and its epsilon is a default with room above what VAL joins.
[[nodiscard]] bool may_lower_epsilon(const grounding::InputPlan& input);
[[nodiscard]] grounding::InputPlan with_less_epsilon(grounding::InputPlan input);

}  // namespace loosen::pipeline
