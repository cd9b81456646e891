#include "output/formats.h"
#include "postprocess/temporal/deorder.h"
#include "postprocess/temporal/reorder.h"
#include "support/exhaustive.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

const std::string workshop = R"((:predicates (lit) (free) (done ?x) (open) (dry) (ready ?x) (left) (right))
  (:functions (charge))
  (:durative-action burn :duration (= ?duration 5) :effect (and (at start (lit)) (at end (not (lit)))))
  (:durative-action mend :parameters (?x) :duration (= ?duration 2)
    :condition (and (at start (free)) (over all (lit)))
    :effect (and (at start (not (free))) (at end (and (free) (done ?x)))))
  (:durative-action ship :parameters (?x) :duration (and (>= ?duration 1) (<= ?duration 3))
    :condition (and (over all (open)) (at end (open))) :effect (at end (done ?x)))
  (:durative-action prepare :parameters (?x) :duration (= ?duration 4) :effect (at end (ready ?x)))
  (:durative-action use :parameters (?x) :duration (= ?duration 1)
    :condition (and (at start (ready ?x)) (at start (> (charge) 0)))
    :effect (and (at end (done ?x)) (at start (decrease (charge) 2))))
  (:durative-action recharge :duration (= ?duration (/ (- 10 (charge)) 3))
    :effect (at end (increase (charge) (* ?duration 3))))
  (:durative-action paint :parameters (?x) :duration (= ?duration 2)
    :effect (when (and (at start (free)) (over all (dry))) (at end (done ?x))))
  (:durative-action lift-left :duration (= ?duration 1) :condition (over all (right)) :effect (and (at start (left)) (at end (not (left)))))
  (:durative-action lift-right :duration (= ?duration 1) :condition (over all (left)) :effect (and (at start (right)) (at end (not (right)))))
  (:action spill :effect (not (dry))))";

grounding::InputPlan work(const std::string& plan, const std::string& goal, const std::string& init = "",
                          const std::string& constraints = "") {
  return load_bodies(workshop,
                     "(:objects a b) (:init (free) (dry) (= (charge) 4) " + init + ") (:goal (and " + goal + "))", plan,
                     {.constraints = parser::Source("constraints.txt", constraints)});
}

Report deordered(const grounding::InputPlan& input) {
  return checked(input, deorder_temporal(*input.temporal()), "prf");
}
Report reordered(const grounding::InputPlan& input) {
  return checked(input, reorder_temporal(*input.temporal(), patient()), "reorder");
}

std::string verdict(const std::string& plan, const std::string& goal = "", const std::string& init = "") {
  return message_of<InvalidPlan>([&] { return work(plan, goal, init); });
}

const std::string cellar = "10: (burn) [5]\n10.5: (mend a) [2]\n13: (mend b) [2]";

}  // namespace

TEST_CASE("required concurrency survives, and the result reads back") {
  const Report report = deordered(work(cellar, "(done a) (done b)"));
  check_has(output::to_timed_plan(report), {"\n0.000: (burn) [5.000]", "\n0.002: (mend a)", "\n2.004: (mend b)"});
  check_has(output::to_json(report), {R"("before": 1, "after": 2, "from": "start", "to": "start")",
                                      R"("before": 3, "after": 1, "from": "end", "to": "end")"});
  CHECK(report.metrics.ordered_pairs == 1);
  CHECK(deordered(work(output::to_json(report), "(done b)")).metrics.makespan == 5 * time_unit);
}

TEST_CASE("timed plans are checked as PDDL 2.1 says") {
  check_has(verdict(replaced(cellar, "13:", "13.1:")),
            {"(mend b), running just after 15", "(lit): last destroyed by step 1"});
  check_has(verdict(replaced(cellar, "13:", "12:")), {"(mend b), starting at 12", "(free)"});
  check_has(verdict(replaced(cellar, "[5]", "[6]")), {"lasts 6, but its duration must be 5"});
  check_has(verdict("0: (ship a) [4]", "", "(open)"), {"from 1 to 3"});
  check_has(verdict("0: (burn) [5]\n5: (burn) [5]"), {"both happen at 5", "(lit)"});
  CHECK(verdict("0: (burn) [5]\n0: (mend a) [2]\n2.0002: (mend b) [2.0004]").empty());
}

TEST_CASE("time windows hold, with a smaller epsilon if they must") {
  const Report report = deordered(work("8: (ship a) [2]", "(done a)", "(at 5 (open)) (at 20 (not (open)))"));
  CHECK(report.steps[0].start == 5 * time_unit + report.epsilon);
  check_has(output::to_json(report), {R"("point": "end", "before": 20)"});
  const auto tight = work("5: (ship a) [2]", "(done a)", "(at 5 (open)) (at 7.0003 (not (open)))");
  CHECK(deordered(tight).epsilon == 200);
  check_has(output::to_timed_plan(deordered(tight)), {"; epsilon 0.0002"});
}

TEST_CASE("steps that must start together stay together") {
  const auto input = work("3: (lift-left) [1]\n3: (lift-right) [1]", "");
  CHECK(deordered(input).metrics.makespan == time_unit);
  CHECK(reordered(input).metrics.makespan == time_unit);
}

TEST_CASE("a list without times runs in sequence, and waits for a window") {
  CHECK(deordered(work("(prepare a)\n(prepare b)\n(use a)", "(done a)")).metrics.makespan ==
        5 * time_unit + default_epsilon);
  CHECK(work("0: (prepare a)\n1: (use a)", "(done a)").history.metrics.makespan == 5 * time_unit + default_epsilon);
  CHECK(deordered(work("(ship a)", "(done a)", "(at 5 (open))")).metrics.makespan == 6 * time_unit + default_epsilon);
}

TEST_CASE("reordering works out durations again") {
  const auto input = work("(prepare a)\n(use a)\n(recharge)", "(done a) (>= (charge) 8)");
  CHECK(deordered(input).steps[2].duration == to_time(8.0 / 3));
  const Report report = reordered(input);
  CHECK(report.steps[2].duration == 2 * time_unit);
  CHECK(report.metrics.makespan == 5 * time_unit + default_epsilon);
  CHECK(report.optimality->proved);
}

TEST_CASE("a conditional effect can span its action") {
  CHECK(deordered(work("0: (paint a) [2]\n9: (spill)", "(done a)")).steps[1].start == to_time(2.002));
  check_has(verdict("0: (paint a) [2]\n1: (spill)", "(done a)"), {"(done a)"});
  CHECK(deordered(work("0: (paint a) [2]\n1: (spill)", "(not (done a))")).steps[1].start == to_time(0.002));
}

TEST_CASE("a duration that was rounded up does not raise the bound") {
  const Report report = reordered(work("0: (recharge) [1.67]", "", "(= (charge) 5)"));
  CHECK(report.metrics.makespan == to_time(5.0 / 3));
  const auto fixed =
      load_bodies("(:durative-action a :duration (= ?duration (/ 5 3)))", "(:goal (and))", "0: (a) [1.67]");
  CHECK(reordered(fixed).optimality->lower_bound == to_time(5.0 / 3));
}

TEST_CASE("JSON without times gets the earliest that its orderings allow") {
  const std::string steps =
      R"j({"steps": [{"id": 1, "action": "(burn)"}, {"id": 2, "action": "(mend a)"}], "orderings": [)j";
  const std::string inside = R"({"before": 1, "after": 2, "from": "start"}, {"before": 2, "after": 1, "to": "end"}]})";
  CHECK(work(steps + inside, "(done a)").history.metrics.makespan == 5 * time_unit);
  check_has(verdict(replaced(replaced(steps, "(burn)", "(prepare a)"), "mend", "use") + "]}"),
            {"(ready a)", "no times"});
}

TEST_CASE("a list waits rather than end on a timed literal") {
  CHECK(deordered(work("(prepare a)", "(ready a)", "(at 4 (not (ready a)))")).metrics.makespan ==
        4 * time_unit + default_epsilon);
}

TEST_CASE("a timed fluent is a point in time") {
  const Report report =
      deordered(work("0: (prepare a) [4]\n9: (use a) [1]", "(done a)", "(at 1 (= (charge) 0)) (at 6 (= (charge) 1))"));
  CHECK(report.steps[1].start == 6 * time_unit + report.epsilon);
}

TEST_CASE("scheduling constraints bind temporal plans too") {
  const auto input = work("(prepare a)\n(prepare b)", "", "", "resource bench 1 prepare\ndeadline (prepare b) 5");
  check_has(message_of<NoSchedule>([&] { return deordered(input); }),
            {"#2 (prepare b) ends at 8", "deadline of 5", "#1 (prepare a)"});
  CHECK(reordered(input).steps[0].start == 4 * time_unit + default_epsilon);
}

// The report runs each result through the timed validator, which shares no logic with the linker.
TEST_CASE("random valid timed plans stay valid and get no longer") {
  std::size_t valid = 0;
  for (unsigned seed = 0; valid < 150; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const auto literal = [&] {
      return std::vector<std::string>{"(p)", "(q)", "(r)", "(not (p))", "(not (q))"}[dice.below(5)];
    };
    const auto condition = [&]() -> std::string {
      const std::size_t kind = dice.below(8);
      return kind < 4    ? "(and)"
             : kind < 6  ? literal()
             : kind == 6 ? "(or " + literal() + literal() + ")"
                         : "(>= (f) 0)";
    };
    const auto effect = [&]() -> std::string {
      const std::size_t kind = dice.below(8);
      return kind < 2    ? "(and)"
             : kind < 5  ? literal()
             : kind == 5 ? "(when " + literal() + literal() + ")"
             : kind == 6 ? "(increase (f) 1)"
                         : "(decrease (f) 1)";
    };
    std::string domain = "(:predicates (p) (q) (r)) (:functions (f))";
    std::string plan;
    for (int i = 0; i < 4; ++i) {
      const std::string name = "a" + std::to_string(i);
      const std::string duration = std::to_string(1 + dice.below(4));
      domain += "(:durative-action " + name + " :duration (= ?duration " + duration + ") :condition (and";
      for (const char* phase : {"(at start ", "(over all ", "(at end "}) domain += phase + condition() + ")";
      domain += ") :effect (and (at start " + effect();
      domain += ") (at end " + effect() + ")))";
      plan += std::to_string(dice.below(7)) + ": (" + name + ") [" + duration + "]\n";
    }
    const std::string problem = "(:init (p) (= (f) 0) (at 3.5 " + literal() + ")) (:goal " + condition() + ")";
    if (!message_of<InvalidPlan>([&] { return load_bodies(domain, problem, plan); }).empty()) continue;
    const auto input = load_bodies(domain, problem, plan);
    const Time length = deordered(input).metrics.makespan;
    CHECK(length <= input.history.metrics.makespan + 8 * default_epsilon);
    if (++valid % 10 == 0) CHECK(reordered(input).metrics.makespan <= length);
  }
}

}  // namespace loosen::testing
