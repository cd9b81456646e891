#include <fmt/format.h>

#include "core/concurrency.h"
#include "loosen/loosen.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

/// The text for each number below `count`, which stands for {0}; {1} is two more.
std::string for_each_number(std::size_t count, const std::string& text) {
  std::string all;
  for (std::size_t i = 0; i < count; ++i) all += fmt::format(fmt::runtime(text), i, i + 2) + "\n";
  return all;
}

/// One robot after another comes, picks and reports. No pick may overlap a report.
Result fleet_result(Result (*command)(Inputs, const Options&), std::size_t robots, Options options) {
  options.time_limit = Seconds(0);
  options.non_concurrent = Source("rules.txt", "pick report");
  return command(inputs_of("(:predicates (here ?r) (holds ?r) (reported ?r))"
                           "(:action come :parameters (?r) :effect (here ?r))"
                           "(:action pick :parameters (?r) :precondition (here ?r) :effect (holds ?r))"
                           "(:action report :parameters (?r) :precondition (holds ?r) :effect (reported ?r))",
                           "(:objects " + for_each_number(robots, "r{0}") + ") (:goal (forall (?r) (reported ?r)))",
                           for_each_number(robots, "(come r{0})\n(pick r{0})\n(report r{0})")),
                 options);
}

constexpr std::size_t job_count = 300;

/// Two interleaved chains of jobs, and one step that stands apart. A job depends on one other, but mentions all.
std::string jobs_domain(const std::string& run) {
  return "(:predicates (first ?j) (next ?j ?k) (done ?j) (ready ?j) (noted))"
         "(:derived (ready ?j) (or (first ?j) (exists (?k) (and (next ?k ?j) (done ?k)))))"
         "(:action note :effect (noted)) (:action skip :parameters (?j) :effect (done ?j))" +
         run;
}

std::string jobs_problem() {
  return "(:objects " + for_each_number(job_count + 2, "j{0}") + ") (:init (first j0) (first j1) " +
         for_each_number(job_count, "(next j{0} j{1})") + ") (:goal (done j299))";
}

}  // namespace

TEST_CASE("without any time, every search of a fleet is as short as the result of kk") {
  CHECK(fleet_result(deorder, 50, {}).metrics.makespan > to_time(50));
  CHECK(fleet_result(deorder, 50, {.method = "kk"}).metrics.makespan == to_time(3));
  CHECK(fleet_result(deorder, 50, {.minimize = Objective::makespan}).metrics.makespan == to_time(3));
  CHECK(fleet_result(improve, 50, {}).metrics.makespan == to_time(3));
  CHECK(fleet_result(improve, 50, {.minimize = Objective::orderings}).metrics.ordered_pairs == 3 * 50);
  const Result reordered = fleet_result(reorder, 50, {});
  CHECK(reordered.metrics.makespan == to_time(3));
  CHECK(!reordered.has_unordered_conflicts);
}

TEST_CASE("reorder leaves conflicts to the schedule where ordering them takes a great many arcs") {
  const Result result = fleet_result(reorder, 600, {});
  CHECK(result.metrics.makespan == to_time(3));
  CHECK(result.orderings.size() == 2 * 600);
  CHECK(result.has_unordered_conflicts);
}

TEST_CASE("steps that mention hundreds of atoms keep their conflicts, with few accesses") {
  const std::string jobs = for_each_number(job_count, "(run j{0})");
  for (const std::string condition : {"(ready ?j)", "(forall (?k) (imply (next ?k ?j) (done ?k)))"}) {
    CAPTURE(condition);
    const std::string domain =
        jobs_domain("(:action run :parameters (?j) :precondition " + condition + " :effect (done ?j))");
    const std::string plan = jobs + "(skip j300)\n(skip j301)\n(note)";
    const grounding::InputPlan loaded = load_bodies(domain, jobs_problem(), plan);
    const Task& task = *loaded.classical()->plan.task;
    for (const StepId one : task.step_ids()) {
      CHECK(task.steps[one].accesses.size() <= 3);
      for (const StepId other : Ids<StepId>(one))
        REQUIRE(non_concurrent(task, one, other) == (other < job_count && one < job_count + 2));
    }
    const Inputs inputs = inputs_of(domain, jobs_problem(), plan);
    const Result linked = deorder(inputs, {.method = "kk"});
    CHECK(linked.orderings.size() == job_count - 2);
    CHECK(linked.metrics.makespan == to_time(job_count + 1));
    CHECK(deorder(inputs, {.prune = true}).steps.size() == job_count / 2);
  }
}

TEST_CASE("durative steps that mention hundreds of atoms keep what they depend on") {
  const std::string domain = jobs_domain(
      "(:durative-action run :parameters (?j) :duration (= ?duration 1)"
      " :condition (at start (ready ?j)) :effect (at end (done ?j)))");
  const Inputs inputs = inputs_of(domain, jobs_problem(), for_each_number(job_count, "{0}0: (run j{0}) [1]"));
  CHECK(deorder(inputs).metrics.ordered_pairs == Order::pair_count(job_count));
  CHECK(deorder(inputs, {.method = "mld"}).metrics.ordered_pairs == 2 * Order::pair_count(job_count / 2));
  const std::string clash = for_each_number(job_count, "{0}0: (run j{0}) [1]") + "20: (skip j301)";
  check_has(message_of<InvalidPlan>([&] { return validate(inputs_of(domain, jobs_problem(), clash)); }),
            {"conflict over (done *)"});
}

TEST_CASE("past the size of mld, a temporal search for the fewest orderings keeps the result of prf") {
  const Inputs inputs = inputs_of(
      "(:predicates (done ?j)) (:durative-action run :parameters (?j) :duration (= ?duration 1)"
      " :effect (at end (done ?j)))",
      "(:objects " + for_each_number(1500, "j{0}") + ") (:goal (done j0))",
      for_each_number(1500, "{0}0: (run j{0}) [1]"));
  CHECK(deorder(inputs, {.minimize = Objective::orderings}).metrics.ordered_pairs == 0);
  CHECK(reorder(inputs, {.minimize = Objective::orderings}).metrics.ordered_pairs == 0);
}

TEST_CASE("pruning without any time keeps every step, and claims no proof") {
  const Result result = fleet_result(deorder, 5, {.prune = true});
  CHECK(result.steps.size() == 15);
  CHECK(result.pruning_proved == false);
}

}  // namespace loosen::testing
