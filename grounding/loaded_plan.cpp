#include "grounding/loaded_plan.h"

#include "grounding/check/input_times.h"
#include "grounding/check/reporting.h"
#include "grounding/load/loading.h"
#include "grounding/load/pruned_input.h"
#include "grounding/space/pddl_action_space.h"

namespace loosen::grounding {
namespace {

/// What `written()` shows of a pruned plan. Nothing is ground from it.
parser::PlanSyntax as_if_written(const InputPlan& input) {
  const parser::PlanSyntax& whole = input.rules->written;
  parser::PlanSyntax rest{.file = whole.file,
                          .format = whole.format,
                          .shape = parser::PlanShape::ordered,
                          .epsilon = whole.epsilon,
                          .temporal = input.temporal() != nullptr};
  std::vector<std::optional<std::size_t>> places(whole.steps.size());
  for (const StepId id : input.task().step_ids()) {
    const std::size_t written = input.ground.steps()[id].written.value();
    places[written] = id;
    parser::PlanStep& step = rest.steps.emplace_back(whole.steps[written]);
    if (!rest.temporal) continue;
    step.start = static_cast<parser::Instant>(input.starts[id]) / time_unit;
    step.duration = to_units(input.task().steps[id].duration);
  }
  for (const auto& [one, other] : whole.non_concurrent) {
    if (places[one] && places[other])
      rest.non_concurrent.emplace_back(*places[one], *places[other]);
  }
  if (rest.temporal) return rest;
  const ParallelPlan& plan = input.classical()->plan;
  for (const Arc arc : plan.order.arcs()) rest.orderings.push_back({arc.before, arc.after});
  for (const Block& block : plan.blocks) rest.blocks.emplace_back(block.begin(), block.end());
  return rest;
}

}  // namespace

LoadedPlan::LoadedPlan(InputPlan input, std::shared_ptr<const parser::PlanSyntax> written)
    : input_(std::make_shared<const InputPlan>(std::move(input))), written_(std::move(written)) {
  for (const Warning& warning : input_->history.warnings) warnings_.push_back(warning.text);
}

LoadedPlan LoadedPlan::load(const parser::Source& domain, const parser::Source& problem,
                            const parser::Source& plan, LoadOptions options) {
  ParsedInput parsed = parse_input(domain, problem, plan, options.reading);
  InputPlan input =
      with_freed_updates(load_input(std::move(parsed), std::move(options), PlainSteps::keep));
  std::shared_ptr<const parser::PlanSyntax> written(input.rules, &input.rules->written);
  return {std::move(input), std::move(written)};
}

const ParallelPlan& LoadedPlan::plan() const {
  if (input_->classical() == nullptr) throw std::logic_error("a temporal plan has no PCT form");
  return input_->classical()->plan;
}

const TemporalPlan* LoadedPlan::temporal() const {
  return input_->temporal();
}

const Metrics& LoadedPlan::input_metrics() const {
  return input_->history.metrics;
}

Trace LoadedPlan::trace() const {
  return action_plan(*input_).trace;
}

std::unique_ptr<Simulation> LoadedPlan::simulation() const {
  return make_action_space(input_->ground)->simulate(action_plan(*input_));
}

LoadedPlan LoadedPlan::pruned(const std::vector<bool>& kept, bool proved) const {
  InputPlan rest = pruned_input(*input_, subplan(action_plan(*input_), kept), kept, proved);
  auto written = std::make_shared<const parser::PlanSyntax>(as_if_written(rest));
  return {std::move(rest), std::move(written)};
}

void LoadedPlan::check_written_times() const {
  check_input_times(*input_);
}

Report LoadedPlan::report(const Solution& solution, std::string method, Detail detail) const {
  return checked_report(*input_, solution, std::move(method), detail, Author::caller);
}

Report LoadedPlan::report(const TemporalSolution& solution, std::string method,
                          Detail detail) const {
  return checked_report(*input_, solution, std::move(method), detail, Author::caller);
}

}  // namespace loosen::grounding
