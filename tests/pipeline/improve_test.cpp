// What `improve` promises, on tasks that are small enough to know the answer.
#include "postprocess/improve.h"

#include <fmt/format.h>

#include "grounding/load/derive.h"
#include "grounding/space/pddl_action_space.h"
#include "loosen/loosen.h"
#include "support/exhaustive.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

Inputs idle_trucks() {
  return {Source("domain.pddl", example("idle-trucks/domain.pddl")),
          Source("problem.pddl", example("idle-trucks/problem.pddl")),
          Source("plan.txt", example("idle-trucks/plan.txt"))};
}

/// No clock ends the run.
Result improved(const Inputs& inputs, Options options = {}) {
  options.time_limit = std::chrono::hours(1);
  return improve(inputs, options);
}

std::size_t steps_with(const Result& result, const std::string& word) {
  return std::ranges::count_if(result.steps, [&](const ReportStep& step) { return has(step.action, word); });
}

/// Walking takes three steps and costs 3. A taxi takes one and costs 10.
Inputs commute(const std::string& plan) {
  return inputs_of(R"((:constants home a b work) (:predicates (at ?p) (path ?p ?q)) (:functions (total-cost))
    (:action walk :parameters (?p ?q) :precondition (and (at ?p) (path ?p ?q))
      :effect (and (not (at ?p)) (at ?q) (increase (total-cost) 1)))
    (:action taxi :precondition (at home) :effect (and (not (at home)) (at work) (increase (total-cost) 10))))",
                   "(:init (at home) (path home a) (path a b) (path b work)) (:goal (at work))", plan);
}
const std::string walk = "(walk home a) (walk a b) (walk b work)";

}  // namespace

TEST_CASE("the idle truck takes a parcel, and the result says what changed") {
  const Result result = improved(idle_trucks());
  CHECK(result.method == "improve");
  CHECK(result.metrics.makespan == to_time(3));
  CHECK(steps_with(result, "blue") == 3);
  CHECK(result.metrics.input_steps == 7);
  CHECK(result.metrics.input_cost == 7);
  CHECK(result.optimality.value().covers_task);
  REQUIRE(result.removed.size() == 1);
  for (const ReportStep& step : result.steps) {
    CHECK_FALSE(step.added);
    CHECK(step.was == (has(step.action, "blue") ? replaced(step.action, "blue", "red") : ""));
  }
  check_has(output::to_timed_plan(result),
            {"3 steps given other objects, 1 removed, 0 added; cost 7 before, 6 after", "; was (load "});

  const std::string json = output::to_json(result);
  CHECK(output::to_json(output::from_json(json)) == json);
  Inputs again = idle_trucks();
  again.plan = Source("result.json", json);
  CHECK(validate(again).steps == 6);
  check_has(output::to_timed_plan(improved(again)), {"no better steps were found"});
}

TEST_CASE("one thread and one seed repeat, and several threads agree on the best") {
  CHECK(output::to_json(improved(idle_trucks(), {.seed = 5})) == output::to_json(improved(idle_trucks(), {.seed = 5})));
  CHECK(improved(idle_trucks(), {.threads = 3}).metrics.makespan == to_time(3));
}

TEST_CASE("time is bought with cost only as far as that is allowed") {
  const Result fast = improved(commute(walk));
  REQUIRE(fast.steps.size() == 1);
  CHECK(fast.steps[0].added);
  CHECK(fast.steps[0].number == 4);
  CHECK(fast.removed.size() == 3);
  check_has(output::to_json(fast), {R"("added": true)", R"("input_cost": 3)", R"("input_steps": 3)"});
  CHECK(improved(commute(walk), {.max_cost = 3.3}).metrics.cost == 3);
  CHECK(improved(commute(walk), {.max_cost = 3.4}).metrics.cost == 10);
  CHECK(improved(commute("(taxi)"), {.minimize = Objective::cost}).metrics.cost == 3);
  CHECK(improved(commute("(taxi)"), {.durations = Durations::cost}).metrics.makespan == to_time(3));
  CHECK_THROWS_AS(static_cast<void>(improved(commute(walk), {.max_cost = 0.9})), InvalidOption);
  CHECK_THROWS_AS(static_cast<void>(reorder(commute(walk), {.minimize = Objective::cost})), InvalidOption);
}

TEST_CASE("an action of unknown duration is not used") {
  const auto with_table = [](const std::string& table) {
    return improved(commute(walk), {.durations = Source("durations.csv", table)}).metrics.makespan;
  };
  CHECK(with_table("walk,5") == to_time(15));
  CHECK(with_table("walk,5\ntaxi,20") == to_time(15));
  CHECK(with_table("walk,5\ntaxi,2") == to_time(2));
  const Inputs timed = commute("0: (walk home a) [5]\n5: (walk a b) [5]\n10: (walk b work) [5]");
  CHECK(improved(timed, {.durations = Durations::as_written}).metrics.makespan == to_time(15));
}

TEST_CASE("the user's rules bind new steps") {
  const auto constrained = [](const std::string& rules) {
    return improved(idle_trucks(), {.constraints = Source("rules.txt", rules)}).metrics.makespan;
  };
  CHECK(constrained("resource crane 1 load") == to_time(4));
  CHECK(constrained("release (load jam blue depot) 2\nrelease (load tea blue depot) 2") == to_time(5));
  CHECK(improved(idle_trucks(), {.non_concurrent = Source("apart.txt", "drive")}).metrics.makespan == to_time(4));
  // The red truck alone needs 7.
  CHECK(constrained("deadline unload 3") == to_time(3));
  check_has(message_of<NoSchedule>([&] { return constrained("deadline unload 2"); }),
            {"with the input's steps", "there may be one"});
}

TEST_CASE("with only arguments to change, no step goes and none comes") {
  const Result result = improved(idle_trucks(), {.change = Change::arguments});
  CHECK(result.steps.size() == 7);
  CHECK(result.removed.empty());
  CHECK(steps_with(result, "(drive") == 3);
  CHECK(result.metrics.makespan == to_time(4));
}

TEST_CASE("steps that must run inside others get a second worker") {
  const Inputs inputs =
      inputs_of(R"((:types worker job) (:constants ann bob - worker one two - job)
    (:predicates (lit ?w) (idle ?w) (done ?j))
    (:durative-action light :parameters (?w - worker) :duration (= ?duration 3)
      :condition (and) :effect (and (at start (lit ?w)) (at end (not (lit ?w)))))
    (:durative-action mend :parameters (?w - worker ?j - job) :duration (= ?duration 2)
      :condition (and (at start (idle ?w)) (over all (lit ?w)))
      :effect (and (at start (not (idle ?w))) (at end (idle ?w)) (at end (done ?j)))))",
                "(:init (idle ann) (idle bob)) (:goal (and (done one) (done two)))",
                "0: (light ann) [3]\n0.5: (mend ann one) [2]\n4: (light ann) [3]\n4.5: (mend ann two) [2]");
  const Result result = improved(inputs);
  CHECK(result.metrics.makespan == to_time(3));
  CHECK(result.warnings.empty());
}

TEST_CASE("a new step keeps to the windows of timed literals") {
  const auto with_opening = [](int time) {
    return improved(
        inputs_of(R"((:predicates (open) (there))
      (:durative-action detour :parameters () :duration (= ?duration 10) :condition (and) :effect (at end (there)))
      (:durative-action bridge :parameters () :duration (= ?duration 2) :condition (over all (open))
        :effect (at end (there))))",
                  fmt::format("(:init (at 1 (open)) (at 2 (not (open))) (at {} (open))) (:goal (there))", time),
                  "0: (detour) [10]"));
  };
  CHECK(to_units(with_opening(5).metrics.makespan) == doctest::Approx(7).epsilon(0.001));
  CHECK(with_opening(9).steps.at(0).action == "(detour)");
}

TEST_CASE("a faster step is taken only with the fuel that it needs") {
  const Inputs inputs = inputs_of(R"((:predicates (there)) (:functions (fuel))
    (:durative-action sail :parameters () :duration (= ?duration 20) :condition (and) :effect (at end (there)))
    (:durative-action motor :parameters () :duration (= ?duration 3) :condition (at start (>= (fuel) 10))
      :effect (and (at start (decrease (fuel) 10)) (at end (there))))
    (:durative-action fill :parameters () :duration (= ?duration (- 10 (fuel))) :condition (at start (< (fuel) 10))
      :effect (at end (assign (fuel) 10))))",
                                  "(:init (= (fuel) 6)) (:goal (there))", "0: (sail) [20]");
  CHECK(improved(inputs).metrics.makespan == to_time(7.002));
}

TEST_CASE("a side file may name actions that only the new plan has") {
  const Options options{.constraints = Source("rules.txt", "release (drive blue depot north) 0"), .strict = true};
  CHECK(improved(idle_trucks(), options).metrics.makespan == to_time(3));
  CHECK_THROWS_AS(static_cast<void>(reorder(idle_trucks(), options)), StrictWarning);
  const Options misspelt{.constraints = Source("rules.txt", "release (drive blu depot north) 0")};
  check_has(message_of<parser::InputError>([&] { return improved(idle_trucks(), misspelt); }), {"did you mean 'blue'"});
}

TEST_CASE("stored deadlines and durations hold for new actions too") {
  const auto improved_again = [](const Options& first) {
    Inputs inputs = idle_trucks();
    inputs.plan = Source("result.json", output::to_json(deorder(inputs, first)));
    return improved(inputs);
  };
  Options options{.constraints = Source("rules.txt", "deadline unload 100")};
  CHECK(improved_again(options).metrics.makespan == to_time(3));
  options.durations = Source("durations.csv", "drive,2\nload,1\nunload,1");
  const Result result = improved_again(options);
  CHECK(steps_with(result, "blue") == 3);
  CHECK(result.metrics.makespan == to_time(4));
}

TEST_CASE("an action that no plan could take is not proposed") {
  const auto steps_beside = [](const std::string& quick) {
    return improved(
               inputs_of("(:predicates (p) (q) (r)) (:functions (f))"
                         "(:action go :effect (p)) (:action on :precondition (p) :effect (q))"
                         "(:action end :precondition (and (q) (>= (f) 0)) :effect (r)) (:action skip :effect (q))" +
                             quick,
                         "(:init (= (f) 0)) (:goal (r))", "(go) (on) (end)"))
        .steps.size();
  };
  CHECK(steps_beside("(:action jump :effect (r))") == 1);
  CHECK(steps_beside("(:action go :effect (r))") == 2);
  CHECK(steps_beside("(:action jump :effect (and (r) (assign (f) 1) (assign (f) 2)))") == 2);
}

TEST_CASE("one action with countless bindings does not keep the others out") {
  std::string objects;
  for (int i = 0; i < 30; ++i) objects += fmt::format(" o{}", i);
  const grounding::InputPlan loaded = load(
      "(define (domain d) (:predicates (p) (q) (said ?a))"
      "(:action say :parameters (?a ?b ?c ?d ?e ?f) :precondition (not (q)) :effect (and (p) (said ?a) (said ?b) (said "
      "?c)"
      " (said ?d) (said ?e) (said ?f)))"
      "(:action go :effect (p)) (:action on :precondition (p) :effect (q)) (:action skip :effect (q)))",
      "(define (problem p) (:domain d) (:objects" + objects + ") (:init) (:goal (q)))", "(go) (on)");
  const auto space = grounding::make_action_space(loaded.ground);
  const Proposals proposals = propose_improvements(*space, grounding::action_plan(loaded), {}, patient(), 200);
  REQUIRE_FALSE(proposals.plans.empty());
  CHECK(loaded.ground.task().name(proposals.plans.back()().plan.actions.at(0)) == "(skip)");
}

TEST_CASE("a step stays if it makes later ones cheaper") {
  const Inputs inputs = inputs_of(R"((:predicates (p) (q)) (:functions (total-cost) (fare))
    (:action haggle :effect (and (assign (fare) 1) (increase (total-cost) 1)))
    (:action ride :effect (and (p) (increase (total-cost) (fare))))
    (:action dine :effect (and (q) (increase (total-cost) 5)))
    (:action cook :effect (and (q) (increase (total-cost) 2))))",
                                  "(:init (= (fare) 20)) (:goal (and (p) (q)))", "(haggle) (ride) (dine)");
  CHECK(improved(inputs, {.minimize = Objective::cost}).metrics.cost == 4);
}

TEST_CASE("a cost may fall below 0") {
  const Inputs inputs = inputs_of(R"((:predicates (sold)) (:functions (total-cost))
    (:action sell :precondition (not (sold)) :effect (and (sold) (decrease (total-cost) 1)))
    (:action auction :precondition (not (sold)) :effect (and (sold) (decrease (total-cost) 3))))",
                                  "(:goal (sold))", "(sell)");
  CHECK(improved(inputs, {.minimize = Objective::cost}).metrics.cost == -3);
}

TEST_CASE("a timed literal in a disjunction rules out only the actions that need it") {
  const Inputs inputs =
      inputs_of(R"((:constants lit dark) (:predicates (day) (lamp ?m) (done)) (:functions (time ?m))
    (:durative-action walk :parameters () :duration (= ?duration 9) :condition (and) :effect (at end (done)))
    (:durative-action ride :parameters (?m) :duration (= ?duration (time ?m))
      :condition (at start (or (day) (lamp ?m))) :effect (at end (done))))",
                "(:init (lamp lit) (= (time lit) 4) (= (time dark) 1) (at 20 (day))) (:goal (done))", "0: (walk) [9]");
  CHECK(improved(inputs).metrics.makespan == to_time(4));
}

TEST_CASE("actions that nothing needs, and parameters that nothing names, take no room") {
  const grounding::InputPlan loaded = load(
      "(define (domain d) (:predicates (p) (q) (r) (said ?a))"
      "(:action say :parameters (?a) :effect (said ?a)) (:action help :effect (r))"
      "(:action go :parameters (?a ?b ?c) :precondition (r) :effect (q)) (:action on :effect (q)))",
      "(define (problem p) (:domain d) (:objects a b c) (:init) (:goal (q)))", "(on)");
  const auto space = grounding::make_action_space(loaded.ground);
  const operators::Table table = space->tabulate(grounding::action_plan(loaded), {.most_operators = 100});
  std::string names;
  for (const operators::Operator& op : table.operators) names += loaded.ground.task().name(space->action_of(op.call));
  CHECK(names == "(on)(help)(go a a a)(go b a a)(go c a a)");
}

TEST_CASE("a task that does not fit in a table is improved part by part") {
  std::string problem = example("idle-trucks/problem.pddl");
  for (int i = 0; i < 40; ++i) {
    problem = replaced(problem, "(:objects", fmt::format("(:objects spare{} - parcel", i));
    problem = replaced(problem, "(:init", fmt::format("(:init (lies spare{} depot)", i));
  }
  const grounding::InputPlan loaded =
      load(example("idle-trucks/domain.pddl"), problem, example("idle-trucks/plan.txt"));
  const auto space = grounding::make_action_space(loaded.ground);
  const ActionPlan plan = grounding::action_plan(loaded);
  constexpr std::size_t room = 320;
  REQUIRE_FALSE(space->tabulate(plan, {.most_operators = room}).is_complete);
  const Proposals proposals = propose_improvements(*space, plan, {}, patient(), room);
  REQUIRE_FALSE(proposals.plans.empty());
  const Proposal best = proposals.plans.back()();
  CHECK(std::ranges::max(best.starts) == to_time(2));
  CHECK(space->compile(best.plan).size() == 6);
}

TEST_CASE("no time, or no steps, gives the input's own") {
  CHECK(improve(idle_trucks(), {.time_limit = Seconds(0)}).metrics.makespan == to_time(7));
  CHECK(improved(inputs_of("(:predicates (p)) (:action a :effect (p))", "(:goal (and))", "(a)")).steps.empty());
}

}  // namespace loosen::testing
