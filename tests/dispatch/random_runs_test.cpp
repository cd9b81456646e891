#include "loosen/loosen.h"
#include "support/executor.h"
#include "support/pddl.h"
#include "support/random_pddl.h"
#include "support/random_results.h"

namespace loosen::testing {
namespace {

constexpr int runs_a_result = 6;

/// The goal aside. A failed step needs its conditions, and has no effect.
bool applies(const Task& task, const Sequence& sequence, const std::set<StepId>& failed) {
  std::vector<bool> holds = task.initial;
  for (const StepId id : sequence) {
    const Step& step = task.steps[id];
    if (!std::ranges::all_of(step.consumes, [&](Literal literal) -> bool { return holds[literal]; })) return false;
    if (failed.contains(id)) continue;
    for (const Literal literal : step.threatens) holds[literal] = false;
    for (const Literal literal : step.produces) holds[literal] = true;
  }
  return true;
}

bool overlap(const Log& log, StepId one, StepId other) {
  return log.starts[one] == log.starts[other] ||
         (log.starts[one] < log.ends[other] && log.starts[other] < log.ends[one]);
}

std::set<StepId> descendants(const Report& result, StepId root) {
  std::set<StepId> found;
  for (std::size_t pass = 0; pass < result.steps.size(); ++pass) {
    for (const Ordering& ordering : lasting_orderings(result)) {
      if (ordering.before == root || found.contains(ordering.before)) found.insert(ordering.after);
    }
  }
  return found;
}

void check_planned_run(const Report& result) {
  const Log log = execute(result, planned_durations(result));
  CHECK(broken_rule(result, log) == "");
  CHECK((log.blocked.empty() && log.missed.empty() && log.warned.empty()));
  CHECK(log.makespan <= result.metrics.makespan);
  if (!result.has_unordered_conflicts) CHECK(log.makespan == result.metrics.makespan);
}

TEST_CASE("the runs of classical results are valid within their room") {
  std::size_t with_blocks = 0;
  std::size_t with_rooms = 0;
  for (unsigned seed = 0; seed < seeds(160); ++seed) {
    Dice dice(seed);
    for (const auto& [task, result] : classical_results(seed)) {
      const std::string which = std::to_string(seed) + " " + result.method;
      CAPTURE(which);
      with_blocks += result.blocks.empty() ? 0 : 1;
      with_rooms += result.delay->is_safe() ? 0 : 1;
      check_planned_run(result);
      for (int run = 0; run < runs_a_result; ++run) {
        const Log log = execute(result, varied_durations(result, dice));
        REQUIRE((log.blocked.empty() && log.missed.empty()));
        CHECK(broken_rule(result, log) == "");
        CHECK(runs(task, sequence_of(log, dice)));
        for (const StepId one : task.step_ids()) {
          for (const StepId other : Ids<StepId>(one))
            CHECK_FALSE((overlap(log, one, other) && must_not_overlap(task, one, other)));
        }
      }
    }
  }
  CHECK(with_blocks > seeds(20));
  CHECK(with_rooms > seeds(50));
}

TEST_CASE("after a failure, what goes on is valid, and only what has to is blocked") {
  for (unsigned seed = 0; seed < seeds(160); ++seed) {
    Dice dice(seed);
    for (const auto& [task, result] : classical_results(seed)) {
      const std::string which = std::to_string(seed) + " " + result.method;
      CAPTURE(which);
      const StepId failing(dice.below(task.size()));
      const Log one = execute(result, varied_durations(result, dice), {failing});
      CHECK(applies(task, sequence_of(one, dice), {failing}));
      CHECK(broken_rule(result, one) == "");
      CHECK(std::ranges::includes(one.blocked, descendants(result, failing)));
      if (result.blocks.empty()) CHECK(one.blocked == descendants(result, failing));

      const std::set<StepId> two{failing, StepId(dice.below(task.size()))};
      CHECK(applies(task, sequence_of(execute(result, varied_durations(result, dice, false), two), dice), two));
    }
  }
}

/// When the step is expected to end, from what is known at `now`; for a definite classical result.
Time expected_end(const Report& result, const Log& log, StepId step, Time now) {
  if (log.ends[step] <= now) return log.ends[step];
  if (log.starts[step] <= now) return std::max(now, log.starts[step] + result.steps[step].duration);
  Time start = std::max(now, result.steps[step].release);
  for (const Ordering& ordering : result.orderings) {
    if (ordering.after == step) start = std::max(start, expected_end(result, log, ordering.before, now) + ordering.gap);
  }
  return start + result.steps[step].duration;
}

TEST_CASE("a step is said to be late at the first moment that it is expected to be") {
  std::size_t warnings = 0;
  for (unsigned seed = 1; seed < 400; seed += 2) {
    Dice dice(seed);
    for (const TaskResult& found : classical_results(seed)) {
      const Report& result = found.result;
      if (result.has_unordered_conflicts || result.delay->is_safe()) continue;
      CAPTURE(seed);
      const Log log = execute(result, varied_durations(result, dice, false));
      for (const StepId step : found.task.step_ids()) {
        const Time deadline = result.steps[step].deadline;
        CHECK(log.missed.contains(step) == (log.starts[step] != never && log.ends[step] > deadline));
        if (log.missed.contains(step)) CHECK(log.warned.contains(step));
        // Ruling a step out may void an ordering that the forecast counted on.
        if (!log.warned.contains(step) || (result.implied_orderings && !log.blocked.empty())) continue;
        ++warnings;
        const Time told = log.warned.at(step);
        CHECK(expected_end(result, log, step, told) > deadline);
        CHECK(expected_end(result, log, step, told - 1) <= deadline);
      }
    }
  }
  CHECK(warnings > 20);
}

TEST_CASE("the runs of ADL and numeric results are valid, also when stored and read back") {
  for (unsigned seed = 0; seed < seeds(40); ++seed) {
    Dice dice(seed);
    const RandomPddl task(seed, {.static_atoms = false, .numbers = seed % 2 == 0});
    Inputs inputs = task.inputs();
    const Plan plan = Plan::load(inputs);
    for (const Method& method : all_methods()) {
      if (!plan.suits(method)) continue;
      const std::string which = std::to_string(seed) + " " + std::string(method.name);
      CAPTURE(which);
      const Result result = plan.run(method, {.time_limit = std::chrono::milliseconds(20)});
      inputs.plan = Source("result.json", output::to_json(result));
      const Result stored = load_result(inputs);
      CHECK(stored.metrics.ordered_pairs == result.metrics.ordered_pairs);
      CHECK(execute(stored, planned_durations(stored)).makespan <= result.metrics.makespan);
      std::vector<std::string> actions;
      for (const ReportStep& step : stored.steps) actions.push_back(step.action);
      for (int run = 0; run < runs_a_result; ++run) {
        const Log log = execute(stored, varied_durations(stored, dice));
        const auto footprints = task.with_steps(actions).run(sequence_of(log, dice));
        REQUIRE(footprints);
        for (const StepId one : Ids<StepId>(actions.size())) {
          for (const StepId other : Ids<StepId>(one))
            CHECK_FALSE((overlap(log, one, other) && (*footprints)[one].conflicts_with((*footprints)[other])));
        }
      }
    }
  }
}

/// After one failure, both block the same steps, and none starts without what it needs.
bool goes_on_alike(const Report& result, const Report& stored, Dice& dice) {
  const std::vector<Time> durations = varied_durations(result, dice);
  const StepId failing(dice.below(result.steps.size()));
  const Log log = execute(result, durations, {failing});
  return execute(stored, durations, {failing}).blocked == log.blocked &&
         std::ranges::all_of(lasting_orderings(result), [&](const Ordering& one) {
           const Time needed = (one.from == Endpoint::start ? log.starts : log.ends)[one.before];
           return one.to == Endpoint::end || log.starts[one.after] == never || needed <= log.starts[one.after];
         });
}

TEST_CASE("the runs of temporal results are valid within their room, also when stored and read back") {
  std::size_t with_rooms = 0;
  std::size_t caught = 0;
  for (unsigned seed = 0; seed < seeds(120); ++seed) {
    Dice dice(seed);
    TemporalResults found = temporal_results(seed);
    for (const Report& result : found.results) {
      if (!result.temporal) continue;
      const std::string which = std::to_string(seed) + " " + result.method;
      CAPTURE(which);
      with_rooms += result.delay->is_safe() ? 0 : 1;
      found.inputs.plan = Source("result.json", output::to_json(result));
      const Result stored = load_result(found.inputs);
      CHECK(stored.warnings == std::vector<std::string>());
      CHECK(stored.delay->rooms == result.delay->rooms);
      for (const Report* one : {&result, &stored}) {
        check_planned_run(*one);
        for (int run = 0; run < runs_a_result; ++run) {
          const Log log = execute(*one, varied_durations(result, dice));
          REQUIRE((log.blocked.empty() && log.missed.empty()));
          CHECK(broken_rule(result, log) == "");
          CHECK(found.task.survives(result, log.starts, log.ends));
        }
      }
      // Past its room a run may go wrong, but never unnoticed.
      const Log wild = execute(result, varied_durations(result, dice, false));
      if (!found.task.survives(result, wild.starts, wild.ends)) {
        CHECK_FALSE((wild.missed.empty() && wild.blocked.empty()));
        ++caught;
      }
      if (!result.steps.empty()) CHECK(goes_on_alike(result, stored, dice));
    }
  }
  CHECK(with_rooms > seeds(100));
  CHECK(caught > seeds(10));
}

}  // namespace
}  // namespace loosen::testing
