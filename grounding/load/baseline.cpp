#include "grounding/load/baseline.h"

#include "core/block_tree.h"
#include "grounding/load/written_metrics.h"
#include "grounding/load/written_times.h"
#include "grounding/simulate/durations.h"
#include "grounding/simulate/footprint.h"
#include "parser/step_line.h"

namespace loosen::grounding {
namespace {

OldStep known_step(const GroundPlan& plan, StepId id) {
  const GroundAction& action = plan.action(id);
  OldStep old{.step = plan.steps()[id], .call = action.arguments.to_vector()};
  old.call.insert(old.call.begin(), action.schema);
  old.shown = {.number = old.step.number, .action = plan.name(id)};
  return old;
}

OldStep unknown_step(const parser::Syntax& syntax, const UnknownStep& unknown) {
  const parser::PlanStep& written = unknown.step;
  OldStep old{.step = {.line = static_cast<std::uint32_t>(written.line),
                       .number = written.number,
                       .written = unknown.place},
              .is_known = false,
              .shown = {.number = written.number, .action = "(" + written.call + ")"}};
  const std::vector<std::string_view> words = parser::words_of(written.call);
  const auto schema = words.empty() ? std::nullopt : syntax.action_names.find(words.front());
  if (!schema || syntax.actions[*schema].parameters.size() + 1 != words.size()) return old;
  old.call.push_back(*schema);
  for (const std::string_view word : std::span(words).subspan(1))
    old.call.push_back(syntax.object_names.find(word).value_or(OldStep::unknown_name));
  return old;
}

/// Sets its cost, and the duration of a durative step.
void estimate(const GroundAction& action, Evaluator& initial, ReportStep& shown) {
  if (action.is_durative()) {
    const DurationRange range(action, parser::at_start, initial);
    const bool is_sound = range.least >= 0 && range.least < max_time_units;
    shown.duration = is_sound ? to_time(range.least) : 0;
  }
  initial.duration = shown.duration;
  shown.cost = initial.model().total_cost ? 0 : 1;
  for (const Snap& snap : action.snaps) {
    Outcome outcome;
    if (initial.model().total_cost && initial.prepare(snap, outcome)) shown.cost += outcome.cost;
  }
}

/// By their place in the file, and without their starts.
std::vector<OldStep> written_steps(const Draft& draft) {
  const GroundPlan& plan = draft.ground;
  const UserRules& rules = *draft.rules;
  std::vector<OldStep> steps(rules.written_size);
  Evaluator initial(plan);
  const auto durations =
      plan.is_temporal() ? std::vector<std::optional<Time>>() : rules.known_durations(plan);
  for (const StepId id : Ids<StepId>(plan.size())) {
    OldStep& old = steps[plan.steps()[id].written.value()] = known_step(plan, id);
    estimate(plan.action(id), initial, old.shown);
    if (plan.is_temporal()) continue;
    old.shown.duration = rules.has_durations(LoadOptions::Durations::cost)
                             ? to_time(std::clamp(old.shown.cost, 0.0, max_time_units))
                             : durations[id].value_or(0);
  }
  for (const UnknownStep& unknown : draft.unknown_steps) {
    OldStep& old = steps[unknown.place] = unknown_step(plan.syntax(), unknown);
    old.shown.cost = plan.model().total_cost ? 0 : 1;
    old.shown.duration = plan.is_temporal() ? 0 : time_unit;
  }
  return steps;
}

/// All that the step may read or change.
std::vector<Access> accesses_of(const GroundPlan& plan, StepId step) {
  std::vector<Access> accesses;
  for (const Point point : {start_of(step), end_of(step)}) {
    if (!is_start(point) && !plan.action(step).is_durative()) break;
    const auto effects = first_ids<std::uint32_t>(plan.snap(point).effects.size());
    std::ranges::copy(footprint(plan, point, effects).accesses, std::back_inserter(accesses));
  }
  return accesses;
}

/// True if the file keeps two steps apart that touch no atom in ways that clash.
bool has_pair_of_user(const Draft& draft) {
  std::vector<std::vector<Access>> by_place(draft.rules->written_size);
  for (const StepId step : Ids<StepId>(draft.ground.size()))
    by_place[draft.ground.steps()[step].written.value()] = accesses_of(draft.ground, step);
  return std::ranges::any_of(draft.rules->by_id.pairs, [&](const auto& pair) {
    return std::ranges::none_of(by_place[pair.first], [&](Access one) {
      return std::ranges::any_of(by_place[pair.second], [&](Access other) {
        return one.atom == other.atom && clash(one.mode, other.mode);
      });
    });
  });
}

/// As `RulesById::adds_to_patterns`, which needs a valid plan.
bool may_lack_patterns(const Draft& draft) {
  const UserRules& rules = *draft.rules;
  if (!rules.written.is_result || rules.written.rules) return false;
  const auto is_of_user = [](const parser::PlanExclusion& one) {
    return !one.condition.starts_with('(');
  };
  return rules.by_id.has_own_windows || !rules.by_id.resources.empty() ||
         (!rules.problem.options.has_side_files() &&
          (std::ranges::any_of(rules.by_id.exclusions, is_of_user) || has_pair_of_user(draft)));
}

}  // namespace

Baseline baseline_of(const InputPlan& input) {
  Baseline baseline;
  for (const StepId id : input.task().step_ids()) {
    const Step& step = input.task().steps[id];
    OldStep& old = baseline.steps.emplace_back(known_step(input.ground, id));
    old.shown.start = input.starts[id];
    old.shown.duration = step.duration;
    old.shown.cost = step.cost;
    old.has_window = step.release > 0 || step.deadline != never;
  }
  return baseline;
}

Draft with_baseline(Draft draft) {
  if (may_lack_patterns(draft)) {
    UserRules own = *draft.rules;
    own.knows_all_patterns = false;
    draft.rules = std::make_shared<const UserRules>(std::move(own));
  }
  const UserRules& rules = *draft.rules;
  const parser::PlanSyntax& written = rules.written;
  const bool takes_own_times = draft.ground.is_temporal() ||
                               rules.has_durations(LoadOptions::Durations::as_written) ||
                               written.is_stored();
  Baseline baseline{written_steps(draft)};
  WrittenExecution execution{.has_run = false};
  Metrics& metrics = draft.history.metrics;
  for (std::size_t place = 0; place < baseline.steps.size(); ++place) {
    OldStep& old = baseline.steps[place];
    old.shown.start = metrics.makespan;
    if (takes_own_times && !written.steps.empty()) {
      const parser::PlanStep& step = written.steps[place];
      if (step.duration) old.shown.duration = to_time(*step.duration);
      if (has_real_times(draft.ground, written)) old.shown.start = to_time(*step.start);
    }
    old.has_window = !rules.by_id.windows.empty() && rules.by_id.windows[place] != TimeWindow();
    check_time_limit(to_units(old.shown.start) + to_units(old.shown.duration));
    metrics.makespan = std::max(metrics.makespan, old.shown.end());
    metrics.cost += old.shown.cost;
    execution.starts.push_back(old.shown.start);
    execution.durations.push_back(old.shown.duration);
  }
  metrics.ordered_pairs = pairs_in_sequence(execution.starts, execution.durations);
  draft.history.execution = std::make_shared<const WrittenExecution>(std::move(execution));
  draft.history.baseline = std::make_shared<const Baseline>(std::move(baseline));
  return draft;
}

ActionPlan action_plan(const Draft& draft) {
  std::vector<ActionId> actions;
  if (const auto* order = std::get_if<DraftOrder>(&draft.when)) {
    for (const StepId step : sequence_at(order->plan, order->starts))
      actions.push_back(draft.ground.steps()[step].action);
    return in_sequence(std::move(actions));
  }
  std::vector<Time> starts;
  std::vector<Time> durations;
  for (const StepId id : Ids<StepId>(draft.ground.size())) {
    const GroundStep& step = draft.ground.steps()[id];
    const Timing& timing = std::get<DraftTimes>(draft.when).timings[id];
    actions.push_back(step.action);
    starts.push_back(timing.start);
    durations.push_back(timing.duration ? *timing.duration
                                        : draft.history.execution->durations[step.written.value()]);
  }
  return at_times(std::move(actions), starts, std::move(durations));
}

operators::OldPlan old_plan(const Baseline& baseline) {
  operators::OldPlan plan{.size = baseline.steps.size()};
  for (const OldStep& old : baseline.steps) {
    if (old.is_known) plan.calls.push_back({old.call[0], {old.call.begin() + 1, old.call.end()}});
  }
  return plan;
}

}  // namespace loosen::grounding
