#include "output/formats.h"
#include "output/wording.h"
#include "postprocess/methods.h"
#include "postprocess/temporal/instance.h"
#include "support/exhaustive.h"
#include "support/pddl.h"
#include "support/random_temporal.h"

namespace loosen::testing {
namespace {

Report run_temporal(const grounding::InputPlan& input, const std::string& method) {
  return checked(input, find_method(method)->run_temporal(*input.temporal(), patient()), method);
}

Time without_gaps(Time time) {
  return time / time_unit * time_unit;
}

void check_drawn_schedules(const RandomTemporal& task, const Report& report, unsigned seed) {
  Dice dice(seed);
  for (int draw = 0; draw < 30; ++draw) {
    if (const std::optional<Schedule> starts = draw_schedule(report, dice)) REQUIRE(task.is_valid(report, *starts));
  }
}

/// Four jobs, one after another, that last 3, 3, 2 and 2. Each holds (r) as the three texts say.
grounding::InputPlan four_jobs(const std::string& condition, const std::string& effect, const std::string& init,
                               const std::string& plan = "(job a)\n(job b)\n(job c)\n(job d)") {
  const std::string domain =
      "(:predicates (free) (busy) (done ?x)) (:functions (r) (length ?x))"
      "(:durative-action job :parameters (?x) :duration (= ?duration (length ?x))"
      ":condition (and " +
      condition + ") :effect (and (at end (done ?x))" + effect + "))";
  const std::string problem =
      "(:objects a b c d) (:init (= (length a) 3) (= (length b) 3) (= (length c) 2) (= (length d) 2)" + init +
      ") (:goal (and (done a) (done b) (done c) (done d)))";
  return load_bodies(domain, problem, plan);
}

const std::string take_and_give = "(at start (decrease (r) 2)) (at end (increase (r) 2))";

}  // namespace

TEST_CASE("a resource is recognised however it is written") {
  struct Writing {
    std::string condition;
    std::string effect;
    std::string init;
    Level capacity;
  };
  const std::vector<Writing> writings{
      {"(at start (free))", "(at start (not (free))) (at end (free))", "(free)", 1},
      {"(at start (not (busy)))", "(at start (busy)) (at end (not (busy)))", "", 1},
      {"(at start (>= (r) 2))", take_and_give, "(= (r) 5)", 2},
      {"(at start (> (r) 2))", take_and_give, "(= (r) 4)", 1},
      {"(at start (not (< (* 2 (r)) 4)))", take_and_give, "(= (r) 4)", 2},
      {"(over all (>= (r) 0))", take_and_give, "(= (r) 4)", 2},
      {"(at start (<= 0 (r))) (at end (<= 0 (r)))", take_and_give, "(= (r) 4)", 2},
      {"(at start (<= (+ (r) 0.5) 1))", "(at start (increase (r) 0.5)) (at end (decrease (r) 0.5))", "(= (r) 0)", 2},
  };
  for (const Writing& writing : writings) {
    CAPTURE(writing.condition);
    const auto input = four_jobs(writing.condition, writing.effect, writing.init);
    const temporal::Instance problem(*input.temporal(), {});
    CHECK(std::ranges::count(problem.resources, writing.capacity, &temporal::Cumulative::capacity) == 1);

    const Report shortest = run_temporal(input, "reorder");
    CHECK(without_gaps(shortest.metrics.makespan) == 10 * time_unit / writing.capacity);
    CHECK(shortest.optimality->lower_bound == 10 * time_unit / writing.capacity);
    CHECK(shortest.exact);

    const Report loose = run_temporal(input, "mld");
    CHECK(loose.metrics.ordered_pairs == 0);
    CHECK(loose.non_concurrent.size() == 6);
  }
}

TEST_CASE("what is not all given back is no resource") {
  const auto input =
      four_jobs("(at start (>= (r) 2))", "(at start (decrease (r) 2)) (at end (increase (r) 1))", "(= (r) 5)");
  CHECK(temporal::Instance(*input.temporal(), {}).resources.empty());
}

TEST_CASE("a gap of epsilons alone is named so, and reads back") {
  const Report report =
      run_temporal(four_jobs("(at start (free))", "(at start (not (free))) (at end (free))", "(free)"), "reorder");
  CHECK(report.metrics.makespan == 10 * time_unit + 3 * default_epsilon);
  CHECK(!report.optimality->proved);
  CHECK(output::remarks(report).front() ==
        "only epsilon gaps lie between the makespan and its lower bound of 10 among all orders of these steps");
  const Report read = output::from_json(output::to_json(report));
  CHECK(read.optimality->within_epsilon_gaps);
  CHECK(read.exact);
  CHECK(!read.choices.any());
}

TEST_CASE("a duration within bounds is a choice") {
  const auto input = load_bodies("(:durative-action a :duration (and (>= ?duration 1) (<= ?duration 3)))",
                                 "(:goal (and))", "0: (a) [2]");
  const Report report = run_temporal(input, "reorder");
  CHECK(report.optimality->proved);
  CHECK(report.choices == Choices{.durations = true});

  const auto needing =
      load_bodies(R"((:predicates (p)) (:durative-action a :duration (= ?duration 2) :effect (at end (p)))
    (:durative-action b :duration (<= ?duration 5) :condition (at start (p))))",
                  "(:goal (and))", "0: (a) [2]\n3: (b) [5]");
  CHECK(run_temporal(needing, "reorder-orderings").choices == Choices{.durations = true});
}

TEST_CASE("steps that must coincide move as one") {
  const std::string domain = R"((:predicates (l) (r) (m) (x))
    (:durative-action lift-left :duration (= ?duration 9) :condition (and (at start (m)) (over all (r)))
      :effect (and (at start (l)) (at end (not (l))) (at start (not (m))) (at end (m))))
    (:durative-action lift-right :duration (= ?duration 9) :condition (over all (l))
      :effect (and (at start (r)) (at end (not (r)))))
    (:durative-action prepare :duration (= ?duration 10) :effect (at end (x)))
    (:durative-action short :duration (= ?duration 1) :condition (and (at start (x)) (at start (m)))
      :effect (and (at start (not (m))) (at end (m)))))";
  const auto input = load_bodies(domain, "(:init (m)) (:goal (and))",
                                 "0: (prepare) [10]\n10.1: (short) [1]\n12: (lift-left) [9]\n12: (lift-right) [9]");
  CHECK(run_temporal(input, "reorder").metrics.makespan == to_time(11.002));
}

TEST_CASE("a deadline that a lock rules out is proved so") {
  const std::string domain = R"((:predicates (free)) (:durative-action job :parameters (?x) :duration (= ?duration 2)
    :condition (at start (free)) :effect (and (at start (not (free))) (at end (free)))))";
  const auto input = load_bodies(domain, "(:objects a b c) (:init (free)) (:goal (and))", "(job a)\n(job b)\n(job c)",
                                 {.constraints = parser::Source("constraints.txt", "deadline job 6")});
  check_has(message_of<NoSchedule>([&] { return run_temporal(input, "reorder"); }),
            {"this is proved", "after its deadline of 6"});
}

TEST_CASE("a freed temporal result reads back with its pairs") {
  const auto input = four_jobs("(at start (>= (r) 2))", take_and_give, "(= (r) 4)");
  const std::string json = output::to_json(run_temporal(input, "mld"));
  check_has(json, {R"("definite": false)", R"("exclusive": [1, 2, 3, 4])"});
  CHECK(output::to_json(output::from_json(json)) == json);
  check_has(output::to_timed_plan(output::from_json(json)), {"must not overlap are at least 0.001 apart"});

  // The pairs describe that result, and are no rule that binds a reordering.
  const auto again = [&](const std::string& plan) {
    return four_jobs("(at start (>= (r) 2))", take_and_give, "(= (r) 4)", plan);
  };
  CHECK(without_gaps(run_temporal(again(json), "reorder").metrics.makespan) == 5 * time_unit);
  std::string untimed = json;
  for (const std::string start : {"0", "3.001", "6.002", "8.003"})
    untimed = replaced(untimed, R"("start": )" + start + ", ", "");
  CHECK(again(untimed).history.metrics.makespan == 10 * time_unit + 3 * default_epsilon);
  check_has(message_of<InvalidPlan>([&] { return again(replaced(json, R"("start": 3.001)", R"("start": 1)")); }),
            {"(job b) must not overlap", "(job a)"});
}

TEST_CASE("a timed literal keeps two steps apart without an ordering") {
  const std::string domain = R"((:predicates (p) (q))
    (:durative-action early :duration (= ?duration 1) :condition (at end (not (p))) :effect (at end (q)))
    (:durative-action late :duration (= ?duration 1) :condition (at start (p)) :effect (at start (not (p)))))";
  const auto input = load_bodies(domain, "(:init (at 5 (p))) (:goal (and (q)))", "0: (early) [1]\n6: (late) [1]");
  for (const char* method : {"prf", "mld", "deorder-orderings", "reorder-orderings"})
    CHECK(run_temporal(input, method).metrics.ordered_pairs == 0);
}

TEST_CASE("writes to different atoms of one watched condition keep their order") {
  const std::string domain = R"((:predicates (p) (q))
    (:durative-action watch :duration (= ?duration 9) :condition (over all (or (p) (q))))
    (:durative-action borrow-p :duration (= ?duration 1) :effect (and (at start (not (p))) (at end (p))))
    (:durative-action drop-q :duration (= ?duration 1) :effect (at start (not (q)))))";
  const auto input =
      load_bodies(domain, "(:init (p) (q)) (:goal (and))", "0: (watch) [9]\n1: (borrow-p) [1]\n3: (drop-q) [1]");
  CHECK(run_temporal(input, "mld").non_concurrent.empty());
}

TEST_CASE("a duration that is no whole number of millionths is a choice") {
  const auto input = load_bodies("(:durative-action a :duration (= ?duration (/ 2 3)))", "(:goal (and))", "(a)");
  CHECK(run_temporal(input, "reorder").choices == Choices{.durations = true});
}

TEST_CASE("temporal reordering agrees with exhaustive search") {
  std::size_t closed = 0;
  constexpr unsigned tasks = 60;
  for (unsigned seed = 0; seed < tasks; ++seed) {
    CAPTURE(seed);
    const RandomTemporal task(seed, 3 + seed % 2, seed % 3 != 0);
    const Report report = run_temporal(task.load(), "reorder");
    const Time bare = without_gaps(report.metrics.makespan);
    CHECK(task.shortest(bare + time_unit) == bare);
    const Time bound = report.optimality->lower_bound;
    CHECK((report.exact ? bound : without_gaps(bound)) <= bare);
    closed += without_gaps(bound) == bare ? 1 : 0;
    check_drawn_schedules(task, report, seed);
  }
  CHECK(closed >= tasks * 4 / 5);
}

TEST_CASE("every schedule of a freed temporal plan is valid") {
  std::map<std::string, std::uint64_t> totals;
  for (unsigned seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const RandomTemporal task(seed, 3 + seed % 4, seed % 3 != 0);
    const auto input = task.load();
    std::uint64_t most = UINT64_MAX;
    for (const std::string method : {"prf", "mld", "deorder-orderings", "reorder-orderings"}) {
      CAPTURE(method);
      if (method == "reorder-orderings" && seed % 5 != 0) continue;
      const Report report = run_temporal(input, method);
      check_drawn_schedules(task, report, seed);
      CHECK(report.metrics.ordered_pairs <= most);
      if (!report.optimality) most = report.metrics.ordered_pairs;
      totals[method] += report.metrics.ordered_pairs;
    }
  }
  CHECK(totals["mld"] < totals["prf"] * 3 / 4);
}

}  // namespace loosen::testing
