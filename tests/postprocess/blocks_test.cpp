#include "postprocess/blocks.h"

#include <utility>

#include "core/block_tree.h"
#include "core/execution.h"
#include "output/formats.h"
#include "postprocess/dppl.h"
#include "postprocess/kk.h"
#include "postprocess/schedule.h"
#include "support/pddl.h"
#include "support/small_plans.h"

namespace loosen::testing {
namespace {

/// One hand that takes things and puts them down, among steps that do anything.
Task with_a_hand(Dice& dice, std::size_t size) {
  Task task = random_task(dice, size, 3);
  const Literal free = positive(task.add_atom("(free)", true));
  std::vector<Step> steps = std::exchange(task.steps, {});
  for (std::size_t take = 0, put = 0; (put = take + 1 + dice.below(2)) < size; take = put + 1) {
    steps[take].consumes.push_back(free);
    steps[take].threatens.push_back(free);
    steps[put].produces.push_back(free);
  }
  for (const Step& step : steps) task.add_step(step);
  return task;
}

const std::string round_trips =
    "(load c1 t1 a)(drive t1 a b)(unload c1 t1 b)(drive t1 b a)(load c2 t1 a)(drive t1 a b)(unload c2 t1 b)(drive t1 b "
    "a)";

grounding::InputPlan trips(const std::string& plan) {
  return load(trucks_domain, replaced(trucks_problem, "(at c2 c)", "(at c2 b)"), plan);
}

}  // namespace

TEST_CASE("every linearisation of a block plan is valid, and it is never tighter than KK") {
  std::size_t gains = 0;
  for (unsigned seed = 0; seed < 250; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const std::size_t size = 3 + dice.below(5);
    const ParallelPlan plan = sequential_plan(seed % 2 == 0 ? with_a_hand(dice, size) : random_task(dice, size, 3));
    const ParallelPlan result = deorder_blocks(plan);
    CHECK(every_linearisation_runs(result));
    CHECK(order_whole_blocks(result.order, result.blocks).arcs() == result.order.arcs());
    CHECK(result.order.ordered_pairs() <= deorder_kk(plan).order.ordered_pairs());
    CHECK((!result.blocks.empty() || plan.order.contains(result.order)));
    const Schedule schedule = schedule_dppl(result);
    CHECK(is_execution(result, schedule));
    CHECK(runs(*plan.task, by_start(schedule)));
    gains += result.order.ordered_pairs() < deorder_kk(plan).order.ordered_pairs() ? 1 : 0;
  }
  CHECK(gains > 40);
}

TEST_CASE("round trips become unordered blocks, in every format") {
  const Report report = solve(trips(round_trips), "blocks");
  CHECK(report.metrics.ordered_pairs == 12);
  REQUIRE(report.blocks.size() == 2);
  check_has(output::to_timed_plan(report), {"; block #", " #2 #3 #4\n", " #6 #7 #8\n"});
  check_has(output::to_sequence(report), {"; block #", " #2 #3 #4\n"});
  check_has(output::to_dot(report), {"subgraph cluster_2"});
  check_has(output::to_json(report), {R"({"steps": [)", "6, 7, 8]}"});
}

TEST_CASE("two groups whose steps stand among each other become two blocks") {
  const auto input = load_bodies(R"((:predicates (p0) (p1) (p2) (q0) (q1) (q2)) (:functions (f))
      (:action a0 :precondition (and (<= (f) 2) (or (q0) (p0))) :effect (and (not (p2)) (p1)))
      (:action a1 :precondition (or (not (p2)) (p1)) :effect (and (not (p1)) (not (q2)) (assign (f) 1)))
      (:action a2 :precondition (not (q1)) :effect (q2))
      (:action a3 :precondition (p1) :effect (and (not (q1)) (p2) (decrease (f) 2)))
      (:action a4 :precondition (or (p1) (not (p2))) :effect (and (q1) (assign (f) 1)))
      (:action a5 :precondition (q2) :effect (and (not (q0)) (not (p0)))))",
                                 "(:init (= (f) 2) (p1) (q0)) (:goal (and))", "(a2)(a0)(a4)(a3)(a5)(a1)");
  CHECK(solve(input, "blocks").metrics.ordered_pairs <= solve(input, "kk").metrics.ordered_pairs);
}

TEST_CASE("blocks read back and are checked") {
  Report report = solve(trips(round_trips), "blocks");
  const auto again = trips(output::to_json(report));
  CHECK(again.classical()->plan.blocks == report.blocks);
  CHECK(solve(again, "schedule").metrics.makespan <= report.metrics.makespan);
  // It starts from the stored schedule, in which both crates are loaded first.
  CHECK(solve(again, "kk").metrics.ordered_pairs == 27);
  CHECK_FALSE(solve(again, "deorder-orderings").optimality->proved);
  CHECK_FALSE(solve(again, "deorder-makespan").optimality->proved);
  const auto verdict = [&] { return message_of<InvalidPlan>([&] { return trips(output::to_json(report)); }); };
  report.blocks.push_back({StepId(3), StepId(5)});
  check_has(verdict(), {"overlap partly"});
  report.blocks.clear();
  check_has(verdict(), {"in this linearisation"});
}

TEST_CASE("a brief search shortens a schedule that an order with blocks allows to be shorter") {
  // A long step waits for a short one, which the first schedule puts behind a long rival.
  Task task;
  const Literal ready = positive(task.add_atom("(ready)"));
  const StepId rival = task.add_step(gt_step("(rival)", {}, {}, 5 * time_unit));
  const StepId prepare = task.add_step(gt_step("(prepare)", {}, {ready}));
  const StepId work = task.add_step(gt_step("(work)", {ready}, {}, 5 * time_unit));
  task.forbid_overlap(rival, prepare);
  ParallelPlan plan = partial_order_plan(task, {{prepare, work}});
  plan.blocks = {{prepare, work}};
  const Solution slow{plan, {0, 5 * time_unit, 6 * time_unit}};
  CHECK(shortened(slow, 11 * time_unit).schedule == slow.schedule);
  CHECK(shortened(slow, 10 * time_unit).schedule == Schedule{time_unit, 0, time_unit});
}

}  // namespace loosen::testing
