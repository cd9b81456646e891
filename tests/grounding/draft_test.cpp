#include "grounding/load/draft.h"

#include "support/pddl.h"

namespace loosen::testing {
namespace {

using grounding::Draft;
using grounding::DraftOrder;
using grounding::DraftTimes;

Draft draft_from(const Inputs& inputs, grounding::LoadOptions options = {}) {
  grounding::ParsedInput parsed = grounding::parse_input(inputs.domain, inputs.problem, inputs.plan, {});
  return grounding::read_draft(parsed.task, parsed.candidates.front(), std::move(options));
}

Draft trucks_draft(const std::string& plan, grounding::LoadOptions options = {}) {
  return draft_from(
      {Source("domain.pddl", trucks_domain), Source("problem.pddl", trucks_problem), Source("plan.txt", plan)},
      std::move(options));
}

Draft oven_draft(const std::string& plan) {
  return draft_from(inputs_of(R"((:predicates (warm) (baked))
      (:durative-action heat :duration (= ?duration 2) :effect (at end (warm)))
      (:durative-action bake :duration (= ?duration 3) :condition (at start (warm)) :effect (at end (baked))))",
                              "(:goal (baked))", plan));
}

std::string verdict_on(const Draft& draft) {
  return message_of<InvalidPlan>([&] { return grounding::check_draft(draft); });
}

std::vector<double> draft_starts(const Draft& draft) {
  std::vector<double> starts;
  for (const grounding::Timing& timing : std::get<DraftTimes>(draft.when).timings)
    starts.push_back(to_units(timing.start));
  return starts;
}

}  // namespace

TEST_CASE("a draft with an unmet condition has its steps, and is valid in another order") {
  Draft draft = trucks_draft(replaced(trucks_plan, "(load c1 t1 a)\n(drive t1 a b)", "(drive t1 a b)\n(load c1 t1 a)"));
  REQUIRE(draft.ground.size() == 6);
  CHECK(draft.ground.label(StepId(1)) == "step 2 (load c1 t1 a)");
  CHECK(draft.unknown_steps.empty());
  check_has(verdict_on(draft), {"plan.txt:2: step 2 (load c1 t1 a) has unmet conditions", "(at t1 a)"});

  std::vector<StepId> sequence = first_ids<StepId>(6);
  std::swap(sequence[0], sequence[1]);
  std::get<DraftOrder>(draft.when).plan.order = Order::total(sequence);
  CHECK(grounding::check_draft(draft).history.metrics.cost == 8.5);
}

TEST_CASE("a draft may miss the goal, or have no steps") {
  const Draft half = trucks_draft("(load c1 t1 a) (drive t1 a b) (unload c1 t1 b)");
  CHECK(half.ground.size() == 3);
  check_has(message_of<GoalUnmet>([&] { return grounding::check_draft(half); }), {"(at c2 c)"});
  const Draft empty = trucks_draft(R"({"steps": []})");
  CHECK(empty.ground.size() == 0);
  check_has(verdict_on(empty), {"the plan has no steps", "(at c1 b)", "(at c2 c)"});
}

TEST_CASE("a draft keeps the steps that name no action, each with its fault") {
  const Draft draft =
      trucks_draft("(load c1 t1 a)\n(drvie t1 a b)\n(unload c1 t1 x)\n(load c2 t2)\n(drive c2 a c)\n(unload c2 t2 c)",
                   {.constraints = Source("rules.txt", "deadline drive 9")});
  REQUIRE(draft.unknown_steps.size() == 4);
  const std::vector<std::string> faults{
      "plan.txt:2: step 2 (drvie t1 a b): the domain has no action 'drvie'; did you mean 'drive'?",
      "plan.txt:3: step 3 (unload c1 t1 x): the task has no object 'x'",
      "plan.txt:4: step 4 (load c2 t2): 'load' takes 3 argument(s), not 2",
      "plan.txt:5: step 5 (drive c2 a c): 'c2' is not of type 'truck', which ?t needs"};
  for (std::size_t i = 0; i < faults.size(); ++i) {
    CHECK(draft.unknown_steps[i].place == i + 1);
    check_has(draft.fault_of(draft.unknown_steps[i]).what(), {faults[i]});
  }
  CHECK(verdict_on(draft) == faults[0]);
  REQUIRE(draft.ground.size() == 2);
  CHECK(draft.ground.label(StepId(1)) == "step 6 (unload c2 t2 c)");
  CHECK(std::get<DraftOrder>(draft.when).plan.order.before(StepId(0), StepId(1)));
  CHECK(draft.rules->problem.patterns.size() == 1);
}

TEST_CASE("orderings pass through an unknown step, and every step keeps its own rules") {
  const Draft draft = trucks_draft(R"json({"steps": [{"id": 1, "action": "(load c1 t1 a)"},
      {"id": 2, "action": "(fly t1 a b)", "release": 3}, {"id": 3, "action": "(unload c1 t1 b)", "deadline": 7},
      {"id": 4, "action": "(load c2 t2 a)"}], "orderings": [{"before": 1, "after": 2}, {"before": 2, "after": 3}]})json");
  CHECK(std::get<DraftOrder>(draft.when).plan.order.arcs() == std::vector<Arc>{{StepId(0), StepId(1)}});
  using grounding::TimeWindow;
  CHECK(draft.rules->by_id.windows ==
        std::vector<TimeWindow>{{}, {.release = to_time(3)}, {.deadline = to_time(7)}, {}});
}

TEST_CASE("a draft whose orderings form a cycle has the order of its file") {
  const std::string orderings = R"(], "orderings": [{"before": 1, "after": 2}, {"before": 2, "after": 1}]})";
  const auto cycle = [&](const std::string& one, const std::string& other) {
    return R"({"steps": [{"id": 1, "action": ")" + one + R"("}, {"id": 2, "action": ")" + other + R"("})" + orderings;
  };
  const Draft classical = trucks_draft(cycle("(load c1 t1 a)", "(drive t1 a b)"));
  check_has(classical.order_fault.value().what(), {"form a cycle", "step 2 (drive t1 a b)"});
  CHECK(verdict_on(classical) == classical.order_fault->what());
  CHECK(std::get<DraftOrder>(classical.when).plan.order.before(StepId(0), StepId(1)));

  const Draft temporal = oven_draft(cycle("(heat)", "(bake)"));
  check_has(verdict_on(temporal), {"form a cycle"});
  CHECK(draft_starts(temporal).at(1) > 2);
}

TEST_CASE("a temporal draft keeps wrong times and durations, and is valid with others") {
  Draft draft = oven_draft("0: (heat) [2]\n1: (bake) [4]");
  CHECK(draft_starts(draft) == std::vector<double>{0, 1});
  check_has(verdict_on(draft), {"step 2 (bake), starting at 1, has unmet conditions"});
  grounding::Timing& baking = std::get<DraftTimes>(draft.when).timings[1];
  baking.start = to_time(2.5);
  check_has(verdict_on(draft), {"lasts 4, but its duration must be 3"});
  baking.duration = to_time(3);
  CHECK(grounding::check_draft(draft).history.metrics.makespan == to_time(5.5));
}

TEST_CASE("the known steps of a temporal draft keep their own times") {
  CHECK(draft_starts(oven_draft("0: (haet) [2]\n2.5: (bake) [3]")) == std::vector<double>{2.5});
  CHECK(oven_draft("0: (haet) [2]").ground.is_temporal());
}

TEST_CASE("an unknown step is named before a faulty rule") {
  const auto read = [](const std::string& plan) {
    return trucks_draft(plan, {.constraints = Source("rules.txt", "deadline fly 9")});
  };
  check_has(message_of<parser::InputError>([&] { return read(trucks_plan); }), {"rules.txt:1"});
  check_has(message_of<InvalidPlan>([&] { return read(trucks_plan + "(fly t1 a b)"); }), {"no action 'fly'"});
}

}  // namespace loosen::testing
