// The planner's tools, without a plan to start from.
#include "grounding/space/pddl_action_space.h"
#include "postprocess/planning/weighted_astar.h"
#include "support/pddl.h"

namespace loosen::testing {

namespace {

std::set<planning::State> reachable_from(const planning::State& start, planning::Simulator& simulator) {
  std::set<planning::State> seen{start};
  for (std::vector<planning::State> open{start}; !open.empty();) {
    const planning::State state = open.back();
    open.pop_back();
    for (const auto op : Ids<operators::OperatorId>(simulator.table().operators.size())) {
      planning::State next = state;
      if (simulator.apply(op, next) && seen.insert(next).second) open.push_back(next);
    }
  }
  return seen;
}

}  // namespace

TEST_CASE("weighted A* finds a plan from exactly the states from which exhaustive search does") {
  const grounding::InputPlan input = load(trucks_domain, trucks_problem, trucks_plan);
  const operators::Table table =
      grounding::make_action_space(input.ground)->tabulate(in_sequence({}), {.most_operators = 1000});
  const planning::PlanningTask task(table);
  planning::Workspace workspace(task, SIZE_MAX, [] { return false; });
  planning::Simulator& simulator = workspace.simulator;
  planning::WeightedAStar planner(workspace);
  const auto is_goal = [&](const planning::State& state) { return simulator.satisfies(state, table.goal); };

  std::size_t solved = 0;
  std::size_t dead_ends = 0;
  for (planning::State state : reachable_from(simulator.initial(), simulator)) {
    const std::optional<planning::Sequence> path =
        planner.find({.start = state, .target = table.goal}, [](operators::OperatorId) { return 1.0F; });
    CHECK(path.has_value() == std::ranges::any_of(reachable_from(state, simulator), is_goal));
    ++(path ? solved : dead_ends);
    if (!path) continue;
    for (const operators::OperatorId op : *path) CHECK(simulator.apply(op, state));
    CHECK(is_goal(state));
  }
  CHECK(solved > 10);
  CHECK(dead_ends > 10);
}

}  // namespace loosen::testing
