#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "loosen/loosen.h"
#include "support/pddl.h"
#include "support/random_pddl.h"
#include "support/random_temporal.h"

namespace loosen::testing {
namespace {

Inputs left_of(const Inputs& whole, const States& run, const std::string& rest) {
  return {whole.domain, Source("left.pddl", run.problem_left), Source("rest.txt", rest)};
}

Inputs couriers_with(const std::string& plan) {
  Inputs inputs = example_inputs("couriers");
  inputs.plan = Source("plan.txt", plan);
  return inputs;
}

std::string bare(const std::string& atom) {
  return atom.front() == '(' ? atom.substr(1, atom.size() - 2) : atom;
}

World world_of(const NamedState& state) {
  World world;
  for (const std::string& fact : state.facts) world.facts.insert(bare(fact));
  for (const auto& [fluent, value] : state.values) world.values[bare(fluent)] = static_cast<int>(value);
  return world;
}

void apply_footprint(const Footprint& footprint, World& world) {
  for (const std::string& fact : footprint.deletes) world.facts.erase(bare(fact));
  for (const std::string& fact : footprint.adds) world.facts.insert(bare(fact));
  for (const auto& [fluent, amount] : footprint.increases) world.values[bare(fluent)] += amount;
  for (const auto& [fluent, value] : footprint.assignments) world.values[bare(fluent)] = value;
}

}  // namespace

TEST_CASE("the state after each step is that of an independent interpreter, and the rest solves what is left") {
  for (unsigned seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const RandomPddl task(seed, {.numbers = true});
    const Inputs inputs = task.inputs();
    const std::vector<Footprint> footprints = task.run(first_ids<StepId>(task.size())).value();
    const States whole = states(inputs);
    REQUIRE(whole.transitions.size() == task.size());
    CHECK(whole.unmet_goals.empty());
    World expected = world_of(whole.initial);
    for (std::size_t count = 1; count <= task.size(); ++count) {
      const World before = expected;
      apply_footprint(footprints[count - 1], expected);
      const States run = states(inputs, {.after = count});
      CHECK(world_of(run.state).facts == expected.facts);
      CHECK(world_of(run.state).values == expected.values);
      const Transition& last = run.transitions.back();
      CHECK(before.facts.size() + last.added.size() - last.deleted.size() == expected.facts.size());

      std::string rest;
      for (const Transition& later : std::span(whole.transitions).subspan(count)) rest += later.action + "\n";
      CHECK(validate(left_of(inputs, run, rest)).steps == task.size() - count);
    }
  }
}

TEST_CASE("the rest of a temporal plan solves what is left while steps are running") {
  std::size_t with_running = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const RandomTemporal task(seed, 4, true);
    const Inputs inputs = inputs_of(task.domain(), task.problem(), task.plan());
    const Result result = show(inputs);
    const Time cut = result.metrics.makespan / 2 + to_time(0.0004);
    const States run = states(inputs, {.at = cut});
    // Only an effect that the problem has to freeze can tell the two runs apart.
    if (std::ranges::any_of(run.left_unsaid, [](const std::string& line) {
          return has(line, "is right only") || has(line, "depend on");
        }))
      continue;
    std::string rest;
    for (const ReportStep& step : result.steps) {
      if (step.start < cut) continue;
      rest += fmt::format("{}: {}{}\n", format_time(step.start - cut, 3), step.action,
                          step.duration == 0 ? "" : " [" + format_time(step.duration) + "]");
    }
    CHECK(message_of<InvalidPlan>([&] { return validate(left_of(inputs, run, rest)); }).empty());
    with_running += run.running.empty() ? 0 : 1;
  }
  CHECK(with_running > 30);
}

TEST_CASE("a running step's end becomes timed literals, and what cannot is said") {
  const Inputs inputs = example_inputs("couriers");
  const States riding = states(inputs, {.at = to_time(10)});
  check_has(riding.problem_left, {"(at 2.52 (in ada landing))", "(at 2.52 (lift-free))", "(at 15 (not (wanted swabs)))",
                                  "(= (battery ada) 61)", "(= (energy) 14)"});
  CHECK_FALSE(has(riding.problem_left, "(in ada hall)"));
  CHECK(riding.left_unsaid.empty());
  check_has(output::to_text(riding), {"(energy) = 9\n", "running:\n  #3 (ride ada hall landing) until 12.52"});

  const States picking = states(inputs, {.at = to_time(1)});
  REQUIRE(picking.left_unsaid.size() == 1);
  check_has(picking.left_unsaid[0], {"step 1 (pick ada swabs store) ends at 1", "needs (in ada store)"});
}

TEST_CASE("a moment has the steps that end then, and not those that start") {
  const Inputs inputs = couriers_with("0: (pick ada swabs store) [2]\n2: (pick bob meals store) [2]\n");
  CHECK(states(inputs, {.at = 0}).transitions.empty());
  CHECK(states(inputs, {.after = 0}).transitions.empty());
  for (const Options& options : {Options{.at = to_time(2)}, Options{.after = 1}}) {
    const States run = states(inputs, options);
    CHECK(run.transitions.size() == 2);
    CHECK(run.running.empty());
  }
  // The timed literals are still to come.
  CHECK(states(inputs).time == to_time(4));
  CHECK(states(inputs).unmet_goals.size() == 4);
  CHECK_THROWS_AS(static_cast<void>(states(inputs, {.after = 3})), InvalidOption);
  CHECK_THROWS_AS(static_cast<void>(states(inputs, {.after = 1, .at = 0})), InvalidOption);
}

TEST_CASE("a plan that fails has its states up to the fault") {
  for (const std::string fault : {"(unload c1 t1 c)", "(fly t1 b)"}) {
    const Inputs inputs{Source("d", trucks_domain), Source("p", trucks_problem),
                        Source("plan", "(load c1 t1 a)\n(drive t1 a b)\n" + fault + "\n(unload c1 t1 b)\n")};
    const States run = states(inputs);
    CHECK(run.transitions.size() == 2);
    CHECK(run.failure.value().fault.step == 3);
    CHECK_FALSE(states(inputs, {.after = 2}).failure);
    CHECK_FALSE(states(inputs, {.at = to_time(2)}).failure);
    CHECK_THROWS_AS(static_cast<void>(states(inputs, {.after = 4})), InvalidPlan);
    CHECK_THROWS_AS(static_cast<void>(states(inputs, {.at = to_time(3)})), InvalidPlan);
  }
  const Inputs temporal = couriers_with("0: (drive ada store hall) [4.5]\n1: (pick bob blood store) [2]\n");
  check_has(states(temporal, {.at = to_time(1)}).problem_left, {"(at 3.5 (in ada hall))"});
  CHECK_THROWS_AS(static_cast<void>(states(temporal, {.at = to_time(2)})), InvalidPlan);
}

TEST_CASE("what is left does not rest on steps that are still to come") {
  const Inputs inputs = inputs_of(R"((:predicates (wet) (spoilt)) (:action spill :parameters () :effect (wet))
      (:durative-action paint :parameters () :duration (= ?duration 4) :condition () :effect (when (at end (wet)) (at end (spoilt)))))",
                                  "(:init) (:goal (not (spoilt)))", "0: (paint) [4]\n2: (spill)\n");
  const States early = states(inputs, {.at = to_time(1)});
  CHECK_FALSE(has(early.problem_left, "(at 3 (spoilt))"));
  check_has(early.left_unsaid.at(0), {"depend on the state"});
  check_has(states(inputs, {.at = to_time(3)}).problem_left, {"(at 1 (spoilt))"});
}

TEST_CASE("instantaneous steps with durations have their effects in the order of their ends") {
  const auto log = [](const std::string& plan) {
    return Inputs{Source("d", trucks_domain), Source("p", trucks_problem), Source("plan", plan)};
  };
  const Inputs apart =
      log("0: (load c1 t1 a) [5]\n1: (load c2 t2 a) [2]\n5: (drive t1 a b) [0]\n5: (unload c1 t1 b) [3]\n");
  const States run = states(apart, {.audit = true});
  CHECK_FALSE(run.failure);
  CHECK(run.transitions.at(0).step == 2);
  CHECK(states(apart, {.audit = true, .at = to_time(4)}).running.at(0).step == 1);
  CHECK_THROWS_AS(validate(apart, {.audit = true}), GoalUnmet);
  const Inputs overlapping = log("0: (load c1 t1 a) [5]\n3: (drive t1 a b) [4]\n");
  CHECK(states(overlapping, {.audit = true}).failure.value().fault.kind == FaultKind::conflict);
  CHECK(states(overlapping).time == to_time(9));
}

TEST_CASE("values are written in full, and without an exponent") {
  const Inputs inputs = inputs_of(
      "(:functions (a) (b) (c)) (:action go :parameters () :effect (and (scale-down (a) 3) (scale-down (b) 1024) "
      "(scale-up (c) -1000000000000)))",
      "(:init (= (a) 1) (= (b) 0.001) (= (c) 1000000000000)) (:goal (and))", "(go)");
  check_has(states(inputs).problem_left,
            {"(= (a) 0.33333333333333333333)", "(= (b) 0.0000009765625)", "(= (c) -1000000000000000000000000)"});
}

TEST_CASE("each format of the states says the same") {
  const States run = states(couriers_with("0: (drive ada store hall) [4.5]\n"));
  check_has(output::to_text(run),
            {"0: #1 (drive ada store hall) starts\n  - (in ada store)\n  (battery ada) = 61, was 70\n"});
  check_has(output::to_csv(run),
            {"time,step,action,cause,atom,before,after\n0,1,(drive ada store hall),start,(in ada store),true,false\n",
             "4.5,1,(drive ada store hall),end,(energy),0,9\n"});
  const auto json = nlohmann::json::parse(output::to_json(run));
  CHECK(json["transitions"][1]["added"][0] == "(in ada hall)");
  CHECK(json["initial"]["values"]["(battery ada)"] == 70);
  CHECK(json["state"]["values"]["(battery ada)"] == 61);
  CHECK_FALSE(json["state"]["values"].contains("(drain ada)"));
}

}  // namespace loosen::testing
