#include "grounding/load/derive.h"
#include "grounding/load/world_state.h"
#include "parser/plan_reader.h"
#include "parser/step_line.h"
#include "pipeline/apply.h"
#include "pipeline/improvement.h"
#include "support/exhaustive.h"
#include "support/pddl.h"
#include "support/random_pddl.h"

namespace loosen::testing {
namespace {

using grounding::InputPlan;
using grounding::Problem;
using grounding::WorldState;

WorldState after_points(const InputPlan& input, std::size_t count) {
  const Trace trace = grounding::action_plan(input).trace;
  return grounding::state_after(input, std::span(trace).first(count));
}

Problem resumed(const InputPlan& input, const WorldState& state, double time = 0) {
  return input.rules->problem.from_state(state.facts, state.values, to_time(time));
}

InputPlan plan_for(const Problem& problem, const std::string& text) {
  const auto written = parser::read_plans(Source("rest.txt", text), problem.task->syntax());
  return grounding::check_draft(grounding::read_draft(problem, written.front()));
}

std::string fault_for(const Problem& problem, const std::string& text) {
  return message_of<InvalidPlan>([&] { return plan_for(problem, text); });
}

/// Takes a predicate or a function and its objects, such as "at t1 b".
std::vector<std::uint32_t> atom_named(const InputPlan& input, const std::string& text) {
  const parser::Syntax& syntax = input.ground.syntax();
  const std::vector<std::string_view> words = parser::words_of(text);
  const auto predicate = syntax.predicate_names.find(words[0]);
  std::vector<std::uint32_t> atom{predicate ? *predicate : syntax.function_names.find(words[0]).value()};
  for (const std::string_view word : std::span(words).subspan(1))
    atom.push_back(syntax.object_names.find(word).value());
  return atom;
}

Metrics metrics_by(const std::string& method, const InputPlan& input) {
  return pipeline::apply(*find_method(method), input, patient()).with_ordered_pairs();
}

Metrics improved_for(Objective objective, const InputPlan& input) {
  const Method& method = *find_method(objective == Objective::cost ? "improve-cost" : "improve");
  return pipeline::improve(method, input, {.minimize = objective}, patient()).metrics;
}

const std::string trucks_rest = "(unload c1 t1 b) (load c2 t2 a) (drive t2 a c) (unload c2 t2 c)";

}  // namespace

TEST_CASE("the rest of a classical plan is solved from the state in its middle") {
  const InputPlan whole = load(trucks_domain, trucks_problem, trucks_plan);
  const WorldState state = after_points(whole, 2);
  CHECK(state.facts.contains(atom_named(whole, "in c1 t1")));
  CHECK_FALSE(state.facts.contains(atom_named(whole, "at t1 a")));
  CHECK(state.values.at(atom_named(whole, "total-cost")).to_double() == 4);

  const std::string detour =
      "(unload c1 t1 b) (load c2 t2 a) (drive t2 a b) (drive t2 b a) (drive t2 a c) (unload c2 t2 c)";
  check_has(fault_for(whole.rules->problem, detour), {"step 1 (unload c1 t1 b) has unmet conditions"});
  const InputPlan rest = plan_for(resumed(whole, state), detour);
  CHECK(metrics_by("prf", rest).makespan == to_time(5));
  const Metrics best = improved_for(Objective::cost, rest);
  CHECK(best.cost == 1 + 2.5 + 1);
  CHECK(best.metric_after == 4 + best.cost);
}

TEST_CASE("static atoms and values are those of the given state") {
  const InputPlan whole = load(trucks_domain, trucks_problem, trucks_plan);
  WorldState state = after_points(whole, 2);
  state.facts.erase(atom_named(whole, "road a c"));
  state.facts.insert(atom_named(whole, "road b c"));
  state.values[atom_named(whole, "length b c")] = grounding::Number(7, 1);
  const Problem problem = resumed(whole, state);
  check_has(fault_for(problem, trucks_rest), {"(road a c)"});
  CHECK(plan_for(problem, replaced(trucks_rest, "(drive t2 a c)", "(drive t2 a b) (drive t2 b c)"))
            .history.metrics.cost == 1 + 4 + 7 + 1);
  CHECK(fault_for(whole.rules->problem, trucks_plan).empty());
}

TEST_CASE("the rest of a numeric plan starts from exact values") {
  const InputPlan whole = load_bodies(R"((:predicates (served)) (:functions (level))
      (:action share :effect (scale-down (level) 3)) (:action triple :effect (scale-up (level) 3))
      (:action serve :precondition (= (level) 1) :effect (served)))",
                                      "(:init (= (level) 1)) (:goal (served))", "(share) (triple) (serve)");
  const std::string text = "(share) (triple) (triple) (serve)";
  check_has(fault_for(whole.rules->problem, text), {"step 4 (serve) has unmet conditions"});
  const InputPlan rest = plan_for(resumed(whole, after_points(whole, 1)), text);
  CHECK(metrics_by("prf", rest).cost == 4);
  CHECK(improved_for(Objective::cost, rest).cost == 2);
}

TEST_CASE("the rest of a temporal plan meets the timed literals that are still to come") {
  const InputPlan whole = load_bodies(R"((:predicates (open) (lit) (packed) (sent))
      (:durative-action pack :duration (= ?duration 4) :effect (at end (packed)))
      (:durative-action walk :duration (= ?duration 6)
        :condition (and (at start (packed)) (at start (lit)) (over all (open))) :effect (at end (sent)))
      (:durative-action ride :duration (= ?duration 2)
        :condition (and (at start (packed)) (at start (lit)) (over all (open))) :effect (at end (sent))))",
                                      "(:init (at 1 (lit)) (at 10 (open)) (at 20 (not (open)))) (:goal (sent))",
                                      "0: (pack) [4]\n12: (walk) [6]");
  // The start of the first step, the light and the step's end. From time 5, the gate is open from 5 to 15.
  WorldState state = after_points(whole, 3);
  CHECK(state.facts == grounding::Facts{atom_named(whole, "lit"), atom_named(whole, "packed")});
  const Problem problem = resumed(whole, state, 5);
  check_has(fault_for(whole.rules->problem, "12: (walk) [6]"), {"(packed)"});
  check_has(fault_for(problem, "4: (walk) [6]"), {"(open)"});
  check_has(fault_for(problem, "12: (walk) [6]"), {"(open)"});
  const InputPlan rest = plan_for(problem, "7: (walk) [6]");
  CHECK(to_units(metrics_by("prf", rest).makespan) == doctest::Approx(5 + 6).epsilon(0.001));
  CHECK(to_units(improved_for(Objective::makespan, rest).makespan) == doctest::Approx(5 + 2).epsilon(0.001));

  CHECK(resumed(whole, state, 10).task->syntax().timed_effects.size() == 2);
  // A timed literal that is past does not overrule what has been seen since.
  state.facts.erase(atom_named(whole, "lit"));
  check_has(fault_for(resumed(whole, state, 5), "7: (walk) [6]"), {"(lit)"});
}

TEST_CASE("a problem stays temporal when its timed literals are past") {
  const InputPlan whole = load_bodies("(:predicates (day)) (:action wake :precondition (day))",
                                      "(:init (at 1 (day))) (:goal (and))", "2: (wake)");
  CHECK(plan_for(resumed(whole, after_points(whole, 1), 2), "(wake)").temporal() != nullptr);
}

TEST_CASE("release times and deadlines keep their distance") {
  const InputPlan whole = load(
      trucks_domain, trucks_problem, trucks_plan,
      {.constraints = Source("rules.txt", "release unload 9\nrelease (unload c1 t1 b) 1\ndeadline (drive t2 a c) 6")});
  const WorldState state = after_points(whole, 2);
  const InputPlan rest = plan_for(resumed(whole, state, 2), trucks_rest);
  const std::vector<Step>& steps = rest.task().steps;
  CHECK(steps[0].release == 0);
  CHECK(steps[2].deadline == to_time(4));
  CHECK(steps[3].release == to_time(7));
  CHECK(metrics_by("reorder", rest).makespan == to_time(8));
  CHECK_THROWS_AS(metrics_by("reorder", plan_for(resumed(whole, state, 7), trucks_rest)), NoSchedule);
}

TEST_CASE("from the middle of a random ADL and numeric plan, the rest leads to the same state") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const RandomPddl task(seed, {.numbers = seed % 2 == 0});
    const InputPlan whole = task.load(task.plan());
    const std::size_t size = whole.ground.size();
    if (size < 2) continue;
    const std::size_t cut = 1 + seed % (size - 1);
    std::string text;
    for (std::size_t step = cut; step < size; ++step) text += whole.ground.name(StepId(step));
    const WorldState end = after_points(plan_for(resumed(whole, after_points(whole, cut)), text), size - cut);
    const WorldState expected = after_points(whole, size);
    CHECK(end.facts == expected.facts);
    CHECK(std::ranges::equal(end.values, expected.values, [](const auto& one, const auto& other) {
      return one.first == other.first && std::is_eq(one.second.compare(other.second));
    }));
  }
}

}  // namespace loosen::testing
