// What a result may say of itself.
#include "loosen/loosen.h"
#include "output/formats.h"
#include "output/wording.h"
#include "pipeline/pruning.h"
#include "support/exhaustive.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

using grounding::InputPlan;

InputPlan tank(const std::string& plan, const std::string& constraints = "") {
  return load_bodies(
      "(:functions (level)) (:action look :precondition (not (= (level) 2))) (:action fill :effect (increase (level) "
      "1))",
      "(:init (= (level) 0)) (:goal (and))", plan, {.constraints = parser::Source("constraints.txt", constraints)});
}

Report result(const InputPlan& input, const std::string& method) {
  return report_of(*find_method(method), input, patient());
}

Report pruned(const InputPlan& input, const std::string& method = "kk") {
  return report_of(*find_method(method), pipeline::without_redundant_steps(input, patient()), patient());
}

}  // namespace

TEST_CASE("'proved optimal' is kept for what holds of the PDDL plan") {
  check_has(output::remarks(result(toy_car(), "reorder")).at(0), {"the makespan is proved optimal"});
  const InputPlan input = tank("(look)(fill)(fill)(fill)(look)");
  const Report in_any_context = result(input, "reorder");
  CHECK(in_any_context.metrics.makespan == 2 * time_unit);
  check_has(output::remarks(in_any_context).at(0), {"the makespan is proved optimal"});

  // The method alone keeps the looks on their sides of the fills.
  const Report report = solve(input, "reorder");
  CHECK(report.metrics.makespan == 3 * time_unit);
  check_has(output::remarks(report).at(0), {"is best for these choices: the order of each fluent's reads and updates"});
  for (const output::Format& format : output::formats()) CHECK_FALSE(has(format.write(report), "proved optimal"));
  check_has(output::to_json(report), {R"("proved": true)", R"("scope": "fixed-context", "choices": ["the order)"});
}

TEST_CASE("the choices that are named are those that were made") {
  const std::string domain = R"((:predicates (p) (q) (r)) (:action set-p :effect (p)) (:action set-q :effect (q))
    (:action either :precondition (or (p) (q))) (:action copy :effect (when (p) (r))))";
  const auto choices = [&](const std::string& plan) {
    return solve(load_bodies(domain, "(:goal (and))", plan), "reorder").choices;
  };
  CHECK(choices("(set-p)(set-q)") == Choices{});
  CHECK(choices("(set-p)(set-q)(either)") == Choices{.disjuncts = true});
  CHECK(choices("(set-p)(copy)") == Choices{.effects = true});
}

TEST_CASE("that no schedule exists is said only with a proof") {
  const auto refusal = [](const InputPlan& input) {
    return message_of<NoSchedule>([&] { return result(input, "reorder"); });
  };
  check_has(refusal(toy_car("", "deadline mvs 17")), {"this is proved", "(mvs) ends at 18"});
  check_has(refusal(tank("(look)(fill)(fill)", "deadline fill 1")), {"this is proved"});

  // Three fills and then the look meet the deadline, in another context.
  const InputPlan input = tank("(look)(fill)(fill)(fill)", "deadline fill 1");
  CHECK(result(input, "reorder").steps.at(0).start == time_unit);
  const std::string numeric = message_of<NoSchedule>([&] { return solve(input, "reorder"); });
  check_has(numeric, {"one may still exist", "the order of each fluent's reads and updates"});
  CHECK_FALSE(has(numeric, "proved"));
}

TEST_CASE("a loaded sequence has its updates freed for the methods that gain from it") {
  const std::string domain = R"((:functions (level))
      (:action look :precondition (>= (level) 1)) (:action fill :effect (increase (level) 1)))";
  const std::string problem = "(:init (= (level) 0)) (:goal (and))";
  const Plan plan = Plan::load(inputs_of(domain, problem, "(fill)(fill)(fill)(look)"));
  CHECK(plan.run(*find_method("prf")).metrics.ordered_pairs == 3);
  for (const char* method : {"kk", "mld", "blocks"}) CHECK(plan.run(*find_method(method)).metrics.ordered_pairs == 1);
}

TEST_CASE("pruning heeds a numeric goal") {
  const Report report =
      pruned(load_bodies(R"((:functions (n) (total-cost))
      (:action small :effect (and (increase (n) 1) (increase (total-cost) 1)))
      (:action big :effect (and (increase (n) 2) (increase (total-cost) 10))))",
                         "(:init (= (n) 0) (= (total-cost) 0)) (:goal (>= (n) 2))", "(small)(small)(big)"));
  CHECK(report.metrics.cost == 2);
  CHECK(report.pruning_proved == true);
}

TEST_CASE("pruning claims no proof for the linearisations that it did not try") {
  // With (second) before (first), (repair) is not needed.
  const std::string domain = R"((:predicates (p) (a) (b)) (:action first :effect (and (a) (p)))
    (:action second :effect (and (b) (not (p)))) (:action repair :effect (p)))";
  const std::string problem = "(:goal (and (p) (a) (b)))";
  const Report open = pruned(load_bodies(domain, problem, R"json({"steps": [{"id": 1, "action": "(first)"},
      {"id": 2, "action": "(second)"}, {"id": 3, "action": "(repair)"}], "orderings": [{"before": 2, "after": 3}]})json"));
  CHECK((open.steps.size() == 2 || open.pruning_proved == false));
  const Report sequence = pruned(load_bodies(domain, problem, "(first)(second)(repair)"));
  CHECK(sequence.steps.size() == 3);
  CHECK(sequence.pruning_proved == true);
}

TEST_CASE("steps of a timed plan that overlap are not ordered") {
  const auto input =
      load_bodies("(:predicates (q)) (:action slow) (:action make :effect (q)) (:action use :precondition (q))",
                  "(:goal (and))", "0.0: (slow) [5]\n0.0: (make) [1]\n1.0: (use) [1]\n5.0: (slow) [1]",
                  {.durations = grounding::LoadOptions::Durations::as_written});
  const Report report = result(input, "schedule");
  CHECK(report.metrics.makespan == 6 * time_unit);
  CHECK(report.metrics.ordered_pairs == 4);
}

TEST_CASE("a search for the fewest orderings without any time is no worse than mld, which tries other contexts") {
  const Inputs inputs =
      inputs_of(R"((:predicates (p) (q) (g)) (:action set :effect (p)) (:action reset :effect (not (p)))
      (:action look :effect (when (p) (q))) (:action finish :effect (g)))",
                "(:goal (g))", "(set) (look) (reset) (finish)");
  const Options hurried{.minimize = Objective::orderings, .time_limit = Seconds(0)};
  REQUIRE(deorder(inputs, {.method = "kk"}).metrics.ordered_pairs > 0);
  REQUIRE(deorder(inputs, {.method = "mld"}).metrics.ordered_pairs == 0);
  CHECK(deorder(inputs, hurried).metrics.ordered_pairs == 0);
  CHECK(reorder(inputs, hurried).metrics.ordered_pairs == 0);
}

TEST_CASE("pruning does not leave a plan that can no longer meet its deadline") {
  const auto input = load_bodies(R"((:predicates (p) (q) (g)) (:functions (total-cost))
      (:action walk :effect (p)) (:action arrive :precondition (p) :effect (q))
      (:action fly :effect (and (q) (increase (total-cost) 5))) (:action finish :precondition (q) :effect (g)))",
                                 "(:goal (g))", "(walk)(arrive)(fly)(finish)",
                                 {.constraints = parser::Source("c.txt", "deadline finish 2")});
  CHECK(result(input, "reorder").steps.at(3).start == time_unit);
  CHECK(pruned(input, "reorder").steps.back().start == time_unit);
}

TEST_CASE("pruning tells the smallest costs apart") {
  const std::string domain = R"((:predicates (g)) (:functions (total-cost))
      (:action dear :effect (and (g) (increase (total-cost) 0.00000000002)))
      (:action cheap :effect (and (g) (increase (total-cost) 0.00000000001))))";
  for (const char* plan : {"(dear)(cheap)", "(cheap)(dear)"})
    CHECK(pruned(load_bodies(domain, "(:goal (g))", plan)).steps.at(0).action == "(cheap)");
}

TEST_CASE("a rounded duration leaves no doubt about a deadline that is far out of reach") {
  const Inputs inputs = inputs_of(
      "(:predicates (there)) (:durative-action move :duration (= ?duration (/ 20 3)) :effect (at end (there)))",
      "(:init) (:goal (there))", "(move)");
  const auto verdict = [&](const std::string& deadline) {
    return message_of<NoSchedule>(
        [&] { return reorder(inputs, {.constraints = Source("c", "deadline move " + deadline)}); });
  };
  check_has(verdict("2"), {"this is proved"});
  check_has(verdict("6.666666"), {"may still exist"});
}

TEST_CASE("a proof names what it covers") {
  const Inputs inputs = example_inputs("toy-car");
  check_has(output::to_timed_plan(reorder(inputs)), {"proved optimal among all orders of these steps"});
  check_has(output::to_timed_plan(schedule(inputs)), {"proved optimal for that order"});
}

TEST_CASE("a step without a time that misses a window takes the blame itself") {
  const Inputs inputs = inputs_of(R"((:predicates (open) (done) (cooled))
    (:durative-action press :duration (= ?duration 50) :condition (at end (open)) :effect (at end (done)))
    (:durative-action cool :duration (= ?duration 1) :condition (at start (done)) :effect (at end (cooled))))",
                                  "(:init (open) (at 40 (not (open)))) (:goal (cooled))", "(press) (cool)");
  check_has(message_of<InvalidPlan>([&] { return validate(inputs); }), {"step 1 (press)", "(open)"});
}

TEST_CASE("improve does not claim to have looked where it has not") {
  // Neither can start before the other.
  const Inputs inputs = inputs_of(R"((:predicates (left) (right) (up))
    (:durative-action lift-left :duration (= ?duration 30) :condition (over all (right))
      :effect (and (at start (left)) (at end (up))))
    (:durative-action lift-right :duration (= ?duration 30) :condition (over all (left)) :effect (at start (right))))",
                                  "(:init) (:goal (up))", "0: (lift-left) [30]\n0: (lift-right) [30]");
  check_has(message_of<NoSchedule>([&] { return improve(inputs, {.constraints = Source("c", "deadline * 20")}); }),
            {"No other steps were tried"});
}

}  // namespace loosen::testing
