#include <set>

#include "core/validity.h"
#include "grounding/load/pruned_input.h"
#include "grounding/space/pddl_action_space.h"
#include "postprocess/prune.h"
#include "support/exhaustive.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

using ActionNames = std::set<std::string>;

struct Trucks {
  grounding::LoadedPlan input = load(trucks_domain, trucks_problem, trucks_plan);
  std::unique_ptr<ActionSpace> space = grounding::make_action_space(input.internals().ground);
  ActionPlan plan = grounding::action_plan(input.internals());

  [[nodiscard]] ActionNames names_of(const std::vector<ActionId>& actions) const {
    ActionNames names;
    for (const ActionId action : actions) CHECK(names.insert(space->name(action)).second);
    return names;
  }
};

/// By validating the prefix followed by each schema with each tuple of objects.
ActionNames applicable_by_trying(const std::string& prefix) {
  const std::string problem = replaced(trucks_problem, "(at c1 b) (at c2 c)", "");
  const std::vector<std::string> objects{" t1", " t2", " c1", " c2", " a", " b", " c"};
  ActionNames names;
  for (const std::string schema : {"(drive", "(load", "(unload"}) {
    for (std::size_t tuple = 0; tuple < 343; ++tuple) {
      const std::string name = schema + objects[tuple % 7] + objects[tuple / 7 % 7] + objects[tuple / 49] + ")";
      if (message_of<InvalidPlan>([&] { return load(trucks_domain, problem, prefix + name); }).empty())
        names.insert(name);
    }
  }
  return names;
}

}  // namespace

TEST_CASE_FIXTURE(Trucks, "the applicable actions are those with which the plan so far stays valid") {
  std::string prefix;
  for (std::size_t length = 0; length < 3; ++length) {
    CHECK(names_of(space->applicable(std::span(plan.actions).first(length), SIZE_MAX)) == applicable_by_trying(prefix));
    prefix += space->name(plan.actions[length]);
  }
  CHECK(space->applicable({}, 3).size() == 3);
  CHECK_THROWS_AS(static_cast<void>(space->applicable(std::span(plan.actions).last(1), 1)), InvalidPlan);
}

TEST_CASE_FIXTURE(Trucks, "achievers and variants leave out what static atoms rule out") {
  const Task task = space->compile(plan);
  const auto literal = [&](const std::string& name) {
    return positive(Atom(std::ranges::find(task.atoms, name, &AtomInfo::name) - task.atoms.begin()));
  };
  CHECK(names_of(space->achievers(literal("(at c1 b)"), 9)) == ActionNames{"(unload c1 t1 b)", "(unload c1 t2 b)"});
  CHECK(names_of(space->achievers(negation(literal("(at t1 a)")), 9)) ==
        ActionNames{"(drive t1 a b)", "(drive t1 a c)"});
  CHECK(names_of(space->variants(plan.actions[1], 9)) ==
        ActionNames{"(drive t1 a c)", "(drive t1 b a)", "(drive t2 a b)", "(drive t2 a c)", "(drive t2 b a)"});
}

TEST_CASE("a new action changes nothing for a plan without it, and counts in a plan with it") {
  // Nothing in the input writes (jammed), so (pass) seems to need nothing.
  const auto input = load_bodies(R"((:predicates (jammed ?x) (blocked) (through))
      (:derived (blocked) (exists (?x) (jammed ?x)))
      (:action pass :precondition (not (blocked)) :effect (through))
      (:action jam :parameters (?x) :effect (jammed ?x)))",
                                 "(:objects door) (:goal (through))", "(pass)");
  const std::unique_ptr<ActionSpace> space = grounding::make_action_space(input.internals().ground);
  const ActionPlan plan = grounding::action_plan(input.internals());
  const std::unique_ptr<Simulation> earlier = space->simulate(plan);
  const ActionId jam = space->applicable({}, 9).at(1);
  REQUIRE(space->name(jam) == "(jam door)");

  CHECK(space->compile(plan).steps[0].consumes.empty());
  CHECK(earlier->apply({start_of(StepId(0))}) != nullptr);
  const Task both = space->compile(in_sequence({plan.actions[0], jam}));
  CHECK(both.name(both.steps[0].consumes.at(0)) == "(not (jammed door))");
  CHECK_FALSE(is_valid(partial_order_plan(both, {})));
  CHECK_THROWS_AS(static_cast<void>(space->compile(in_sequence({jam, plan.actions[0]}))), InvalidPlan);
}

TEST_CASE_FIXTURE(Trucks, "pruning takes a plan that the space has made longer back to the original") {
  std::vector<ActionId> longer = plan.actions;
  while (longer.size() < 9) longer.push_back(space->applicable(longer, 1).at(0));
  const PrunedPlan pruned = prune(*space, in_sequence(longer), patient());
  CHECK(pruned.plan.actions == plan.actions);
  CHECK(pruned.pruning.proved);
}

}  // namespace loosen::testing
