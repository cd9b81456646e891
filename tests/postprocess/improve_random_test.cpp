// `improve` and its table of operators, against interpreters that share nothing with them.
#include "grounding/load/derive.h"
#include "grounding/space/pddl_action_space.h"
#include "loosen/loosen.h"
#include "postprocess/planning/simulator.h"
#include "support/pddl.h"
#include "support/random_pddl.h"
#include "support/random_temporal.h"

namespace loosen::testing {
namespace {

using Names = std::vector<std::string>;

bool is_plan(const RandomPddl& task, const Names& steps) {
  return task.with_steps(steps).run(first_ids<StepId>(steps.size())).has_value();
}

/// Every list of up to `most` of the actions, the shorter first.
std::vector<Names> all_lists(const Names& actions, std::size_t most) {
  std::vector<Names> lists(1);
  for (std::size_t next = 0; lists[next].size() < most; ++next) {
    for (const std::string& action : actions) {
      Names longer = lists[next];
      longer.push_back(action);
      lists.push_back(std::move(longer));
    }
  }
  return lists;
}

Names actions_in(const Result& result) {
  Names names;
  for (const ReportStep& step : result.steps) names.push_back(step.action);
  return names;
}

Order order_in(const Result& result) {
  std::vector<Arc> arcs;
  for (const Ordering& ordering : result.orderings) arcs.push_back({ordering.before, ordering.after});
  return {result.steps.size(), arcs};
}

/// No clock ends these runs.
Options unhurried(Objective objective, Change change = Change::steps) {
  return {.minimize = objective, .time_limit = std::chrono::hours(1), .change = change};
}

}  // namespace

TEST_CASE("a table has the same short plans as its ADL and numeric task") {
  std::size_t plans = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const RandomPddl task(seed, {.numbers = seed % 2 == 0});
    const grounding::InputPlan loaded = task.load(task.plan());
    const auto space = grounding::make_action_space(loaded.ground);
    // Made for no steps, it has to find every action by itself.
    const operators::Table table = space->tabulate(in_sequence({}), {.most_operators = 1000});
    REQUIRE(table.is_complete);
    std::map<std::string, operators::OperatorId> ids;
    for (const operators::OperatorId id : Ids<operators::OperatorId>(table.operators.size()))
      ids[loaded.ground.task().name(space->action_of(table[id].call))] = id;

    planning::Simulator simulator(table);
    for (const Names& steps : all_lists(task.ground_actions(), 2)) {
      Names listed = steps;
      std::erase_if(listed, [&](const std::string& step) { return !ids.contains(step); });
      if (listed != steps) {
        // What the table lacks, no plan needs.
        if (is_plan(task, steps)) CHECK(is_plan(task, listed));
        continue;
      }
      planning::State state = simulator.initial();
      const auto applies = [&](const std::string& step) { return simulator.apply(ids[step], state); };
      const bool solves = std::ranges::all_of(steps, applies) && simulator.satisfies(state, table.goal);
      CHECK(solves == is_plan(task, steps));
      plans += solves ? 1 : 0;
    }
  }
  CHECK(plans > 200);
}

TEST_CASE("random ADL and numeric tasks get valid plans, and the shortest where that has two steps or fewer") {
  std::size_t short_optima = 0;
  std::size_t reached = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const RandomPddl task(seed, {.numbers = seed % 2 == 0});
    for (const Objective objective : {Objective::makespan, Objective::cost, Objective::orderings}) {
      const Result result = improve(task.inputs(), unhurried(objective));
      CHECK(task.with_steps(actions_in(result)).always_solves(order_in(result), {}));
      if (objective != Objective::cost) continue;
      CHECK(result.steps.size() <= task.size());
      const std::vector<Names> lists = all_lists(task.ground_actions(), 2);
      const auto shortest = std::ranges::find_if(lists, [&](const Names& steps) { return is_plan(task, steps); });
      if (shortest == lists.end()) continue;
      ++short_optima;
      reached += result.steps.size() == shortest->size() ? 1 : 0;
    }
  }
  CHECK(short_optima > 20);
  CHECK(reached == short_optima);
}

TEST_CASE("with only arguments to change, each random step keeps its id and its action") {
  std::size_t changed = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const RandomPddl task(seed, {.numbers = seed % 2 == 0});
    const Result before = reorder(task.inputs(), unhurried(Objective::orderings));
    const Result result = improve(task.inputs(), unhurried(Objective::orderings, Change::arguments));
    CHECK(task.with_steps(actions_in(result)).always_solves(order_in(result), {}));
    CHECK(result.metrics.ordered_pairs <= before.metrics.ordered_pairs);
    REQUIRE(result.steps.size() == task.size());
    for (std::size_t i = 0; i < task.size(); ++i) {
      const ReportStep& step = result.steps[i];
      CHECK(step.number == i + 1);
      CHECK(step.action.substr(0, 5) == before.steps[i].action.substr(0, 5));
      CHECK((step.was.empty() ? step.action : step.was) == before.steps[i].action);
      changed += step.was.empty() ? 0 : 1;
    }
  }
  CHECK(changed > 5);
}

TEST_CASE("random temporal tasks get valid plans that are no longer than their reordering") {
  std::size_t shorter = 0;
  for (unsigned seed = 0; seed < 80; ++seed) {
    CAPTURE(seed);
    const RandomTemporal task(seed, 2 + seed % 3, seed % 2 == 0);
    const Inputs inputs = inputs_of(task.domain(), task.problem(), task.plan());
    const Result result = improve(inputs, unhurried(Objective::makespan));
    Schedule starts;
    for (const ReportStep& step : result.steps) starts.push_back(step.start);
    CHECK(task.is_solved_by(result, starts));
    const Time reordered = reorder(inputs, unhurried(Objective::makespan)).metrics.makespan;
    CHECK(result.metrics.makespan <= reordered);
    shorter += result.metrics.makespan + time_unit / 2 < reordered ? 1 : 0;
  }
  CHECK(shorter > 20);
}

}  // namespace loosen::testing
