#include "loosen/grounding/loaded_plan.h"

#include <cmath>
#include <map>
#include <set>

#include "loosen/core/block_tree.h"
#include "loosen/core/concurrency.h"
#include "loosen/core/execution.h"
#include "loosen/core/validity.h"
#include "loosen/grounding/classical.h"
#include "loosen/grounding/diagnosis.h"
#include "loosen/grounding/partial_order.h"
#include "loosen/grounding/side_rules.h"
#include "loosen/parser/pddl.h"
#include "loosen/parser/plan_reader.h"

namespace loosen::grounding {
namespace {

using Durations = LoadOptions::Durations;

std::optional<double> metric_value(const Model& model, Evaluator evaluator, Time makespan) {
  if (!model.metric) return std::nullopt;
  evaluator.total_time = to_units(makespan);
  const double value = evaluator.value(*model.metric);
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

bool has_times(const parser::PlanSyntax& written) {
  return written.shape != parser::PlanShape::layered && !written.steps.empty() && written.steps.front().start;
}

/// Each object under the types that it was declared with.
std::vector<TypedObjects> named_objects(const GroundPlan& ground) {
  const parser::Syntax& syntax = ground.syntax();
  std::vector<bool> named(syntax.objects.size());
  for (const GroundAction& action : ground.model().actions) {
    for (const parser::ObjectId object : action.arguments) named[object] = true;
  }
  // An untyped domain says it with static predicates, such as (truck t1).
  std::map<std::string_view, std::vector<std::string>> groups;
  for (Tuple rest = syntax.initial; !rest.empty(); rest = rest.subspan(syntax.symbols[rest[0]].arity + 1)) {
    const parser::Symbol& symbol = syntax.symbols[rest[0]];
    if (symbol.arity != 1 || symbol.changes || symbol.kind != parser::SymbolKind::basic || !named[rest[1]]) continue;
    if (syntax.objects[rest[1]].types.empty()) groups[symbol.name].push_back(syntax.objects[rest[1]].name);
  }
  for (parser::ObjectId object = 0; object < named.size(); ++object) {
    if (!named[object]) continue;
    std::set<parser::TypeId> seen{parser::root_type};
    for (std::vector<parser::TypeId> open = syntax.objects[object].types; !open.empty();) {
      const parser::Type& type = syntax.types[open.back()];
      const bool is_new = seen.insert(open.back()).second;
      open.pop_back();
      if (!is_new || type.name.starts_with('(')) continue;
      groups[type.name].push_back(syntax.objects[object].name);
      open.insert(open.end(), type.parents.begin(), type.parents.end());
    }
  }
  std::vector<TypedObjects> types;
  for (auto& [type, objects] : groups) types.push_back({std::string(type), std::move(objects)});
  return types;
}

}  // namespace

LoadedPlan LoadedPlan::load(const parser::Source& domain, const parser::Source& problem, const parser::Source& plan,
                            LoadOptions options) {
  const auto syntax = std::make_shared<const parser::Syntax>(parser::read_pddl(domain, problem));
  const auto shared = std::make_shared<const LoadOptions>(std::move(options));
  std::vector<parser::PlanSyntax> candidates = parser::read_plans(plan, *syntax);
  try {
    return {syntax, std::move(candidates.front()), shared};
  } catch (const GoalUnmet&) {
    if (candidates.size() == 1) throw;
    return {syntax, std::move(candidates.back()), shared};
  }
}

LoadedPlan::LoadedPlan(std::shared_ptr<const parser::Syntax> syntax, parser::PlanSyntax written,
                       std::shared_ptr<const LoadOptions> options)
    : syntax_(std::move(syntax)), options_(std::move(options)), warnings_(syntax_->warnings) {
  constexpr Time least_epsilon = 10;
  warnings_.insert(warnings_.end(), written.warnings.begin(), written.warnings.end());
  const Time announced =
      written.epsilon ? std::clamp(to_time(*written.epsilon), least_epsilon, default_epsilon) : default_epsilon;
  const Time epsilon = options_->epsilon.value_or(announced);
  ground_ = std::make_unique<GroundPlan>(syntax_, std::move(written));
  if (ground_->is_temporal()) throw parser::Unsupported("not supported: durative actions and timed literals");

  CheckedOrder checked = check_order(*ground_, epsilon);
  if (checked.linearised) {
    warnings_.emplace_back(
        "the order is valid, but for different reasons in different linearisations; one of them is used");
  }
  apply_options(checked.task);
  plan_ = {std::make_shared<const Task>(std::move(checked.task)), checked.order, std::move(checked.blocks)};
  input_.ordered_pairs = plan_.order.ordered_pairs();
  input_.makespan = makespan(*plan_.task, earliest_schedule(*plan_.task, plan_.order, linearise(plan_)));
  if (ground_->model().metric) {
    input_.metric_before = metric_value(ground_->model(), run_sequence(*ground_, linearise(plan_)), input_.makespan);
  }
}

void LoadedPlan::apply_options(Task& task) {
  if (const auto* table = std::get_if<parser::Source>(&options_->durations)) {
    SideRules(*ground_, table->name(), warnings_).set_durations(parser::read_durations(*table), task);
  } else if (const Durations durations = std::get<Durations>(options_->durations); durations != Durations::unit) {
    for (const StepId id : task.step_ids()) {
      Step& step = task.steps[id];
      if (durations == Durations::cost && step.cost < 0) {
        throw parser::InputError(ground_->place(id) + " has a negative cost, which cannot be its duration");
      }
      const double unwritten = has_times(written()) ? 0 : 1;
      step.duration =
          to_time(durations == Durations::cost ? step.cost : written().steps[id].duration.value_or(unwritten));
    }
  }
  for (const auto& [one, other] : written().non_concurrent) {
    if (!non_concurrent(task, StepId(one), StepId(other))) task.forbid_overlap(StepId(one), StepId(other));
  }
  if (const auto& file = options_->non_concurrent) {
    SideRules(*ground_, file->name(), warnings_).forbid_overlaps(parser::read_non_concurrent(*file), task);
  }
  if (const auto& file = options_->constraints) {
    SideRules(*ground_, file->name(), warnings_).constrain(parser::read_constraints(*file), task);
  }
  check_total_time(task);
}

Schedule LoadedPlan::written_schedule() const {
  if (!has_times(written())) return earliest_schedule(*plan_.task, plan_.order, linearise(plan_));
  Schedule schedule;
  for (const parser::PlanStep& step : written().steps) schedule.push_back(to_time(step.start.value_or(0)));
  return schedule;
}

void LoadedPlan::check_written_times() const {
  Task task = *plan_.task;
  const Schedule schedule = written_schedule();
  // Any two distinct times count as separate, and a timed plan orders nothing but by its times.
  if (has_times(written())) task.epsilon = 1;
  const bool ordered = written().shape == parser::PlanShape::ordered && plan_.blocks.empty();
  if (const auto fault = execution_fault(task, ordered ? plan_.order : Order(task.size(), {}), schedule)) {
    throw InvalidPlan(written().file + ": " + *fault);
  }
  if (has_times(written())) run_sequence(*ground_, by_start(schedule));
}

void LoadedPlan::add_context(Report& report) const {
  report.title = syntax_->problem_name;
  report.metrics.input_ordered_pairs = input_.ordered_pairs;
  report.metrics.input_makespan = input_.makespan;
  report.metrics.metric_before = input_.metric_before;
}

Report LoadedPlan::report(const Solution& solution, std::string method, Detail detail) const {
  const Task& task = *solution.plan.task;
  if (const auto flaw = find_flaw(solution.plan))
    throw std::logic_error("the result does not ensure " + task.name(flaw->literal));
  if (const auto fault = execution_fault(task, solution.plan.order, solution.schedule)) throw std::logic_error(*fault);
  Report report = describe(solution, std::move(method), detail);
  try {
    report.metrics.metric_after =
        metric_value(ground_->model(), run_sequence(*ground_, by_start(solution.schedule)), report.metrics.makespan);
  } catch (const InvalidPlan& error) {
    throw std::logic_error(error.what());
  }
  add_context(report);
  if (detail == Detail::with_objects) report.types = named_objects(*ground_);
  return report;
}

}  // namespace loosen::grounding
