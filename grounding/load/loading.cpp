#include "grounding/load/loading.h"

#include "core/block_tree.h"
#include "core/concurrency.h"
#include "core/execution.h"
#include "grounding/compile/classical.h"
#include "grounding/compile/temporal.h"
#include "grounding/explain/diagnosis.h"
#include "grounding/load/input_rules.h"
#include "grounding/load/interval_order.h"
#include "grounding/load/rounded_times.h"
#include "grounding/load/written_order.h"
#include "grounding/load/written_times.h"
#include "grounding/simulate/sequence_run.h"
#include "parser/pddl.h"
#include "parser/plan_reader.h"

namespace loosen::grounding {
namespace {

GroundPlan ground_written(std::shared_ptr<const LiftedTask> lifted,
                          const parser::PlanSyntax& written) {
  auto task = std::make_shared<GroundTask>(std::move(lifted));
  std::vector<GroundStep> steps;
  steps.reserve(written.steps.size());
  for (const parser::PlanStep& step : written.steps) {
    const auto place = [&] {
      return place_of(written.file, step.line, step.number, step.call) + ": ";
    };
    try {
      steps.push_back({task->ground(step.call), static_cast<std::uint32_t>(step.line), step.number,
                       steps.size()});
    } catch (const InvalidPlan& error) {
      throw InvalidPlan(place() + error.what());
    } catch (const LimitExceeded& error) {
      throw LimitExceeded(place() + error.what());
    }
  }
  return {
      std::move(task), std::move(steps), {written.file, written.may_be_cut_off}, written.temporal};
}

bool is_plain_list(const GroundPlan& plan, const parser::PlanSyntax& written) {
  std::size_t number = 0;
  const auto is_plain = [&](const parser::PlanStep& step) {
    return step.number == ++number && !step.start && !step.duration && !step.has_window();
  };
  return !plan.is_temporal() && written.shape == parser::PlanShape::sequence &&
         std::ranges::all_of(written.steps, is_plain);
}

/// The pairs in which one step ends before the other starts.
std::uint64_t pairs_in_sequence(const Schedule& starts, const std::vector<Time>& durations) {
  std::vector<Time> ends;
  for (std::size_t step = 0; step < starts.size(); ++step)
    ends.push_back(starts[step] + std::max<Time>(durations[step], 1));
  std::sort(ends.begin(), ends.end());
  std::uint64_t pairs = 0;
  for (const Time start : starts)
    pairs += std::upper_bound(ends.begin(), ends.end(), start) - ends.begin();
  return pairs;
}

void warn(InputPlan& input, std::string text) {
  input.history.warnings.push_back({std::move(text)});
}

/// Freeing updates takes time that plain deordering should not pay, and only a partial order needs
/// it to be found valid.
CheckedOrder check_written_order(const GroundPlan& plan, const ParallelPlan& ordered,
                                 Time epsilon) {
  const Order& order = ordered.order;
  if (!order.is_total()) return check_order(plan, order, ordered.blocks, epsilon);
  CompiledRun run = to_task_unfreed(plan, order, epsilon);
  return {std::move(run.task), order, std::move(run.final_state)};
}

/// True if the file's own starts and durations say how long the plan takes.
bool runs_as_written(const InputPlan& input) {
  const UserRules& rules = *input.rules;
  const parser::PlanSyntax& written = rules.written;
  if (!written.has_times() || !states_durations(written)) return false;
  if (rules.has_durations(LoadOptions::Durations::as_written)) return true;
  const auto keeps_duration = [](const parser::PlanStep& one, const Step& step) {
    return one.duration && to_time(*one.duration) == step.duration;
  };
  return written.is_stored() &&
         std::ranges::equal(written.steps, input.task().steps, keeps_duration);
}

/// Where steps have a time and take none, VAL counts them, unless the domain has durative actions.
Time total_time_of(const InputPlan& input, Time makespan) {
  const UserRules& rules = *input.rules;
  const bool takes_no_time = rules.has_durations(LoadOptions::Durations::as_written) &&
                             rules.written.has_times() && !states_durations(rules.written);
  if (!takes_no_time) return makespan;
  const bool is_durative =
      std::ranges::any_of(input.ground.syntax().actions, &parser::Action::durative);
  if (is_durative && !input.starts.empty()) return std::ranges::max(input.starts);
  return static_cast<Time>(input.ground.size()) * time_unit;
}

void load_classical(InputPlan& input) {
  const parser::PlanSyntax& written = input.rules->written;
  ParallelPlan ordered = written_plan(input.ground, written);
  CheckedOrder checked = check_written_order(input.ground, ordered, input.rules->epsilon);
  Evaluator final_state = std::move(checked.final_state);
  compile_classical(std::move(checked), std::move(ordered.blocks), input);

  auto& [plan, unpinned, unfreed] = std::get<ClassicalPlan>(input.compiled);
  if (plan.order.is_total() && plan.task->choices.updates) unfreed = plan.order;
  // Steps that overlap in time are not ordered. If that still orders every conflict, it allows no
  // new outcome.
  const std::optional<Order> by_times = interval_order(written);
  if (by_times && !unpinned && is_definite(plan.with(*by_times)))
    ordered.order = plan.order = *by_times;

  const bool is_as_written = runs_as_written(input);
  WrittenExecution execution;
  if (written.has_times()) {
    for (const parser::PlanStep& step : written.steps) input.starts.push_back(to_time(*step.start));
  }
  execution.starts =
      is_as_written ? input.starts : earliest_schedule(*plan.task, plan.order, linearise(plan));
  if (!written.has_times()) input.starts = execution.starts;

  Metrics& metrics = input.history.metrics;
  metrics.ordered_pairs = ordered.order.ordered_pairs();
  metrics.makespan = makespan(*plan.task, execution.starts);
  metrics.metric_before =
      metric_value(input.ground, final_state, total_time_of(input, metrics.makespan));
  // A CheckedRun takes memory for every atom.
  if (input.ground.model().metric && !metrics.metric_before) {
    if (const auto warning = CheckedRun(input.ground, final_state).metric_warning())
      warn(input, *warning);
  }
  input.history.counted_metric =
      metric_value(input.ground, final_state, static_cast<Time>(input.ground.size()) * time_unit);
  execution.durations.reserve(plan.task->size());
  for (const Step& step : plan.task->steps) {
    execution.durations.push_back(step.duration);
    if (step.release > 0) execution.is_rescheduled = true;
  }
  if (written.has_times())
    execution.is_rescheduled = makespan(*plan.task, input.starts) != metrics.makespan;
  input.history.execution = std::make_shared<const WrittenExecution>(std::move(execution));
}

/// Runs the plan at its times, and if that fails explains what was assumed or tries to undo their
/// rounding.
TimedRun run_as_written(InputPlan& input, const std::vector<Timing>& timings) {
  const GroundPlan& plan = input.ground;
  const parser::PlanSyntax& written = input.rules->written;
  try {
    return run_timed(plan, timings);
  } catch (const InvalidPlan& error) {
    if (!has_real_times(plan, written) && plan.size() > 0) {
      rethrow_with(error,
                   "\nThe plan has no times, so each step was made as early and as short as its "
                   "order allows; "
                   "with other times it may be valid.");
    }
    if (!input.rules->options.accepts_rounded_times || written.shape != parser::PlanShape::timed)
      throw;
    const std::optional<Trace> trace = order_rounded_points(plan, written, timings);
    if (!trace) throw;
    TimedRun run = run_traced(plan, timings, *trace);
    warn(input,
         written.file +
             ": the plan is not valid at the times printed, but it is if they were rounded; starts "
             "and ends that are that close were put in an order that works, and 'validate' shows "
             "the first fault");
    return run;
  }
}

/// In a temporal plan an instantaneous action takes no time, so a table cannot be honoured for one.
void require_no_durations(InputPlan& input) {
  const LoadOptions& options = input.rules->options;
  if (options.has_durations(LoadOptions::Durations::unit) ||
      options.has_durations(LoadOptions::Durations::as_written))
    return;
  const bool is_own_table =
      !options.has_durations(LoadOptions::Durations::cost) && !options.shares_side_files;
  for (const StepId step : Ids<StepId>(is_own_table ? input.ground.size() : 0)) {
    if (input.ground.action(step).is_durative()) continue;
    throw parser::InputError(input.ground.place(step) +
                             " cannot be given a duration: with durative actions or timed "
                             "literals, an instantaneous action takes no time. Make it a durative "
                             "action, or leave out --durations");
  }
  warn(input, "--durations is ignored: a temporal plan has its own");
}

void load_temporal(InputPlan& input) {
  const UserRules& rules = *input.rules;
  const parser::PlanSyntax& written = rules.written;
  require_no_durations(input);
  if (is_numbered_list(input.ground, written) && input.ground.size() > 1) {
    warn(
        input,
        written.file +
            ": the steps are numbered and have no durations, so they run one after another; if the "
            "numbers are times, write them as 0.0, 1.0 and so on");
  }
  const std::vector<Timing> timings = written_timings(input.ground, written, rules.epsilon);
  TimedRun run = run_as_written(input, timings);
  for (const Timing& timing : timings) input.starts.push_back(timing.start);
  check_orderings(input.ground, written, input.starts, run.durations);

  Metrics& metrics = input.history.metrics;
  metrics.ordered_pairs = pairs_in_sequence(input.starts, run.durations);
  metrics.makespan = run.makespan;
  metrics.metric_before = run.metric;
  if (run.metric_warning) warn(input, *run.metric_warning);
  input.history.execution =
      std::make_shared<const WrittenExecution>(WrittenExecution{input.starts, run.durations});
  compile_temporal(std::move(run), input);
}

/// What was assumed while reading may be the cause, and the caller gets no plan to ask.
[[noreturn]] void rethrow_with_warnings(const InvalidPlan& error,
                                        const std::vector<Warning>& warnings) {
  std::string assumed;
  for (const Warning& warning : warnings) assumed += "\nwarning: " + warning.text;
  rethrow_with(error, assumed);
}

InputPlan load_written(const std::shared_ptr<const LiftedTask>& lifted, parser::PlanSyntax written,
                       LoadOptions options) {
  History history;
  for (const std::string& text : lifted->syntax.warnings) history.warnings.push_back({text});
  for (const std::string& text : written.warnings) history.warnings.push_back({text});

  std::optional<InputPlan> input;
  try {
    GroundPlan ground = ground_written(lifted, written);
    const auto rules = std::make_shared<UserRules>(
        rules_for_input(ground, std::move(written), std::move(options), history.warnings));
    input = InputPlan{.ground = std::move(ground), .rules = rules, .history = history};
    if (is_plain_list(input->ground, rules->written))
      rules->written.steps = std::vector<parser::PlanStep>();
    if (input->ground.is_temporal()) {
      load_temporal(*input);
    } else {
      load_classical(*input);
    }
    for (const Step& step : input->task().steps) input->history.metrics.cost += step.cost;
    if (rules->written.is_result && !rules->written.rules)
      rules->knows_all_patterns = !rules->by_id.adds_to_patterns(input->task());
  } catch (const InvalidPlan& error) {
    rethrow_with_warnings(error, input ? input->history.warnings : history.warnings);
  }
  return std::move(*input);
}

}  // namespace

void compile_classical(CheckedOrder checked, std::vector<Block> blocks, InputPlan& input) {
  const UserRules& rules = *input.rules;
  Choices& choices = checked.task.choices;
  // In a pinned component a step's cost may depend on the linearisation.
  choices.durations = choices.orderings && rules.has_durations(LoadOptions::Durations::cost);
  checked.task.exact = !choices.any();
  ClassicalPlan classical{
      {rules.completed(input.ground, std::move(checked.task)), checked.order, std::move(blocks)}};
  if (checked.unpinned) {
    classical.unpinned = {rules.completed(input.ground, std::move(*checked.unpinned)),
                          Order::total(linearise(classical.plan))};
  }
  input.compiled = std::move(classical);
}

InputPlan with_freed_updates(InputPlan input) {
  auto* classical = std::get_if<ClassicalPlan>(&input.compiled);
  if (classical == nullptr || !classical->unfreed) return input;
  const Order sequence = *classical->unfreed;
  classical->unfreed.reset();
  const UserRules& rules = *input.rules;
  Task task = to_task(input.ground, sequence, sequence.linearisation(), rules.epsilon).task;
  classical->plan.task = rules.completed(input.ground, std::move(task));
  return input;
}

void compile_temporal(TimedRun run, InputPlan& input) {
  Task task = whole_steps(input.ground, run, input.rules->epsilon);
  input.rules->constrain(input.ground, task);
  input.compiled = to_temporal(input.ground, std::move(task), std::move(run.trace));
}

ParsedInput parse_input(const parser::Source& domain, const parser::Source& problem,
                        const parser::Source& plan, std::optional<parser::Reading> reading) {
  ParsedInput parsed{std::make_shared<const LiftedTask>(parser::read_pddl(domain, problem))};
  const parser::Syntax& syntax = parsed.task->syntax;
  parser::explain_by_warnings(
      syntax, [&] { parsed.candidates = parser::read_plans(plan, syntax, reading); });
  return parsed;
}

InputPlan load_input(ParsedInput parsed, LoadOptions options) {
  std::vector<parser::PlanSyntax>& candidates = parsed.candidates;
  // Of two candidates the first may be cut off, and the second counts if the first misses the goal.
  if (candidates.size() > 1) {
    try {
      return load_written(parsed.task, std::move(candidates.front()), options);
    } catch (const GoalUnmet&) {
      candidates.erase(candidates.begin());
    }
  }
  return load_written(parsed.task, std::move(candidates.front()), std::move(options));
}

}  // namespace loosen::grounding
