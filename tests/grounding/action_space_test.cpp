#include "core/validity.h"
#include "grounding/load/derive.h"
#include "grounding/space/pddl_action_space.h"
#include "postprocess/prune.h"
#include "support/exhaustive.h"
#include "support/pddl.h"

namespace loosen::testing {

TEST_CASE("a new action changes nothing for a plan without it, and counts in a plan with it") {
  // Nothing in the input writes (jammed), so (pass) seems to need nothing.
  const auto input = load_bodies(R"((:predicates (jammed ?x) (blocked) (through))
      (:derived (blocked) (exists (?x) (jammed ?x)))
      (:action pass :precondition (not (blocked)) :effect (through))
      (:action jam :parameters (?x) :effect (jammed ?x)))",
                                 "(:objects door) (:goal (through))", "(pass)");
  const std::unique_ptr<ActionSpace> space = grounding::make_action_space(input.ground);
  const ActionPlan plan = grounding::action_plan(input);
  const std::unique_ptr<Simulation> earlier = space->simulate(plan);
  const ActionId jam = input.ground.task().ground("jam door");

  CHECK(space->compile(plan).steps[0].consumes.empty());
  CHECK(earlier->apply({start_of(StepId(0))}) != nullptr);
  const Task both = space->compile(in_sequence({plan.actions[0], jam}));
  CHECK(both.name(both.steps[0].consumes.at(0)) == "(not (jammed door))");
  CHECK_FALSE(is_valid(partial_order_plan(both, {})));
  CHECK_THROWS_AS(static_cast<void>(space->compile(in_sequence({jam, plan.actions[0]}))), InvalidPlan);
}

TEST_CASE("pruning takes a plan with new actions back to the original") {
  const auto input = load(trucks_domain, trucks_problem, trucks_plan);
  const std::unique_ptr<ActionSpace> space = grounding::make_action_space(input.ground);
  const ActionPlan plan = grounding::action_plan(input);
  std::vector<ActionId> longer = plan.actions;
  for (const char* call : {"drive t1 b a", "drive t1 a c"}) longer.push_back(input.ground.task().ground(call));
  const PrunedPlan pruned = prune(*space, in_sequence(longer), patient());
  CHECK(pruned.plan.actions == plan.actions);
  CHECK(pruned.pruning.proved);
}

}  // namespace loosen::testing
