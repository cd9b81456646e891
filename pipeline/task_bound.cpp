#include "pipeline/task_bound.h"

#include "core/tolerances.h"
#include "grounding/relax/lifted_landmarks.h"
#include "grounding/relax/task_relaxation.h"
#include "loosen/invariant.h"
#include "postprocess/bounds/tuning.h"

namespace loosen::pipeline {

TaskBound::TaskBound(const grounding::InputPlan& input, Objective objective, SearchOptions limits,
                     bool takes_plans)
    : input_(input),
      measure_(measure_of(objective)),
      limits_(std::move(limits)),
      takes_plans_(takes_plans),
      is_maximised_(objective == Objective::metric && input.ground.syntax().maximises),
      prover_([this](const auto& should_stop) { return relax(should_stop); }, objective,
              input.ground.size(), limits_) {
  grounding::GroundTask& task = input.ground.task();
  try {
    const grounding::LinearObjective linear = grounding::linear_objective(task, objective);
    if (!is_on(search::Technique::lifted_landmarks, limits_)) return;
    const search::Turn turn(search::Technique::lifted_landmarks, limits_);
    if (const auto bound = grounding::lifted_bound(task, linear, grounding::least_instant(input)))
      prover_.raise_lower(*bound);
  } catch (const relaxed::NoBound& error) {
    obstacle_ = error.what();
  } catch (const LimitExceeded&) {
    obstacle_ = "its numbers are too large";
  }
}

relaxed::Task TaskBound::relax(const std::function<bool()>& should_stop) const {
  if (!obstacle_.empty()) throw relaxed::NoBound(obstacle_);
  relaxed::Task task =
      grounding::relax_task(input_, measure_.objective, tuning::bounds::most_actions, should_stop);
  task.suggests_plans = task.suggests_plans && takes_plans_;
  return task;
}

std::int64_t TaskBound::shown() const {
  return prover_.has_bound() && !is_maximised_ ? std::min(prover_.lower(), prover_.upper()) : 0;
}

bool TaskBound::note(const CheckedPlan& plan) {
  return obstacle_.empty() &&
         prover_.lower_upper(measure_.to_whole(measure_.loss_in(plan.metrics)));
}

double TaskBound::noise_in(const CheckedPlan& plan) const {
  constexpr double rounding = 2 * std::numeric_limits<double>::epsilon();
  if (measure_.objective != Objective::cost)
    return rounding * std::abs(measure_.loss_in(plan.metrics));
  double magnitude = 0;
  for (const double cost : plan.costs) magnitude += std::abs(cost);
  return rounding * magnitude * static_cast<double>(plan.size());
}

double TaskBound::leeway_in(const CheckedPlan& plan) const {
  if (!input_.ground.is_temporal()) return 0;
  // A cost or a metric may give a duration any weight.
  if (measure_.objective != Objective::makespan) return max_time_units;
  return to_units(tolerance::kept_duration) * static_cast<double>(plan.size());
}

bool TaskBound::proves(const CheckedPlan& plan) const {
  const double loss = measure_.loss_in(plan.metrics);
  return prover_.has_bound() && std::isfinite(loss) &&
         loss - noise_in(plan) <= measure_.from_whole(prover_.lower());
}

void TaskBound::claim_for(CheckedPlan& plan) const {
  plan.optimality.reset();
  plan.fixed.reset();
  const double loss = measure_.loss_in(plan.metrics);
  if (!prover_.has_bound() || std::abs(loss) > max_time_units) {
    plan.why_no_bound = !obstacle_.empty()            ? obstacle_
                        : !prover_.obstacle().empty() ? prover_.obstacle()
                        : prover_.has_bound() ? "the value is undefined, or past the limit of 10^12"
                                              : "the search ended before it had one";
    return;
  }
  LOOSEN_ASSERT(measure_.from_whole(prover_.lower()) <= loss + noise_in(plan) + leeway_in(plan));
  const std::int64_t value = measure_.to_whole(loss);
  const bool is_proved = proves(plan);
  const std::int64_t bound = is_proved ? value : prover_.lower();
  plan.optimality = Optimality{.objective = measure_.objective,
                               .proved = is_proved,
                               .lower_bound = is_maximised_ ? -value : bound,
                               .covers_task = true};
  if (is_maximised_) plan.optimality->upper_bound = -bound;
}

}  // namespace loosen::pipeline
