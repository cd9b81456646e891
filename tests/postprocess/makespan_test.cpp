#include "constructions.h"
#include "core/concurrency.h"
#include "core/execution.h"
#include "core/validity.h"
#include "postprocess/analysis/subtask.h"
#include "postprocess/deorder_makespan.h"
#include "postprocess/dppl.h"
#include "postprocess/makespan/local_search.h"
#include "postprocess/makespan/probes.h"
#include "postprocess/prf.h"
#include "postprocess/reorder_makespan.h"
#include "postprocess/schedule.h"
#include "support/exhaustive.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

Time proved_length(const Solution& solution) {
  const Time length = makespan(*solution.plan.task, solution.schedule);
  CHECK(is_valid(solution.plan));
  CHECK(is_execution(solution.plan, solution.schedule));
  CHECK(solution.optimality->proved);
  CHECK(solution.optimality->lower_bound == length);
  return length;
}

/// `never` if the search proves that there is no schedule.
Time outcome(Solution (*search)(const ParallelPlan&, const SearchOptions&), const ParallelPlan& plan,
             const SearchOptions& options) {
  try {
    const Solution solution = search(plan, options);
    CHECK(every_linearisation_runs(solution.plan));
    CHECK((search == reorder_makespan ? is_definite(solution.plan) : plan.order.contains(solution.plan.order)));
    return proved_length(solution);
  } catch (const NoSchedule& error) {
    check_has(error.what(), {"this is proved"});
    return never;
  }
}

Task timed_task(Dice& dice, std::size_t size, bool constrained) {
  Task task = random_task(dice, size, 2 + dice.below(5));
  randomise_times(dice, task);
  if (!constrained) return task;
  task.resources = {{"r", 1 + dice.below(2)}, {"s", 2}};
  const auto some_time = [&] { return task.steps[dice.below(size)].duration * static_cast<Time>(dice.below(4)); };
  for (Step& step : task.steps) {
    if (dice.one_in(4)) step.release = some_time();
    if (dice.one_in(4)) step.deadline = step.release + step.duration + some_time();
    for (const std::uint32_t resource : {0U, 1U}) {
      if (dice.one_in(2)) step.resources.push_back(resource);
    }
  }
  return task;
}

}  // namespace

TEST_CASE("the three searches match exhaustive search, with and without scheduling constraints") {
  std::size_t reordering_gains = 0;
  std::size_t deordering_gains = 0;
  std::size_t infeasible = 0;
  for (unsigned seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const ParallelPlan total = sequential_plan(timed_task(dice, 2 + dice.below(6), seed % 3 == 0));
    const ParallelPlan plan = dice.one_in(2) ? total : loosened(dice, total);
    const SearchOptions options = patient(seed, 1 + seed % 2);
    const Time reordered = outcome(reorder_makespan, plan, options);
    const Time deordered = outcome(deorder_makespan, plan, options);
    CHECK(reordered == shortest_reordering(*plan.task));
    CHECK(deordered == shortest_deordering(plan));
    CHECK(outcome(shortest_schedule, plan, options) == shortest_execution(plan));
    if (plan.order.size() <= 5) {
      Time by_definition = never;
      for_each_deordering(
          plan, [&](const ParallelPlan& part) { by_definition = std::min(by_definition, shortest_execution(part)); });
      CHECK(deordered == by_definition);
    }
    reordering_gains += reordered < deordered ? 1 : 0;
    deordering_gains += deordered < makespan(*plan.task, schedule_dppl(deorder_prf(plan))) ? 1 : 0;
    infeasible += reordered == never ? 1 : 0;
  }
  CHECK(reordering_gains > 10);
  CHECK(deordering_gains > 10);
  CHECK(infeasible > 10);
}

// In a whole search the annealer often finds the optimum first, and would hide a prover that cuts it off.
TEST_CASE("no bound passes the optimum, and each encoding alone puts it in the right place") {
  using namespace sequencing;
  for (unsigned seed = 0; seed < 1200; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Task original = timed_task(dice, 3 + dice.below(5), seed % 3 == 0);
    const Time optimum = shortest_reordering(original);
    const Task task = analysis::simplified(original);
    const Sequence start = first_ids<StepId>(task.size());
    CHECK(quick_bound(task, start) <= optimum);
    const SearchOptions options = patient(seed);
    Best unsolved(Objective::makespan, options);
    LowerBounds bounds(task, start, unsolved);
    bounds.tighten([](std::size_t) { return true; });
    CHECK(unsolved.lower() <= optimum);
    for (const Time limit :
         {std::min(optimum, bounds.horizon()), std::min(optimum, bounds.horizon()) - bounds.quantum()}) {
      Best best(Objective::makespan, options);
      best.offer(0, never, [&] { return start; });
      const std::unique_ptr<Probe> probe = ordering_probe(bounds, limit, best);
      REQUIRE(probe);
      Probe::Verdict verdict = Probe::Verdict::open;
      while (verdict == Probe::Verdict::open) verdict = probe->advance();
      CHECK(verdict == (limit < optimum ? Probe::Verdict::none_exists : Probe::Verdict::found));
      CHECK((limit < optimum ? best.upper() >= optimum : best.upper() == optimum));
      CHECK(runs(original, best.best()));
    }
  }
}

TEST_CASE("the toy car, and the durations of section 8.3") {
  CHECK(proved_length(reorder_makespan(toy_car().classical()->plan, patient())) == 18 * time_unit);
  CHECK(proved_length(deorder_makespan(toy_car().classical()->plan, patient())) == 25 * time_unit);
  const std::string table = example("toy-car/durations.csv");
  CHECK(proved_length(reorder_makespan(toy_car(replaced(table, "mtt,7", "mtt,2")).classical()->plan, patient())) ==
        16 * time_unit);
  const auto changed = toy_car(replaced(replaced(table, "pac,5", "pac,2"), "mvt1,1", "mvt1,8"));
  CHECK(proved_length(reorder_makespan(changed.classical()->plan, patient())) == 22 * time_unit);
  const Order top_first = reorder_makespan(toy_car().classical()->plan, patient()).plan.order;
  CHECK(proved_length(shortest_schedule(changed.classical()->plan.with(top_first), patient())) == 24 * time_unit);
}

TEST_CASE("Theorem 7.10") {
  const auto length = [](const std::vector<std::array<int, 3>>& clauses) {
    return proved_length(reorder_makespan(sequential_plan(constructions::three_sat(3, clauses)), patient())) /
           time_unit;
  };
  const auto all = constructions::all_clauses();
  CHECK(constructions::three_sat(3, all).size() == 84);
  CHECK(length(all) == 9);
  CHECK(length({all.begin(), all.end() - 1}) == 8);
  CHECK(length({all.begin() + 1, all.end()}) == 7);
}

TEST_CASE("Theorem 7.11") {
  for (const auto& known : {std::array{1, 4, 12, 3}, {2, 3, 33, 5}, {3, 3, 105, 7}}) {
    const ParallelPlan plan = sequential_plan(constructions::reordering_gap(known[0], known[1]));
    CHECK(proved_length(deorder_makespan(plan, patient())) == known[2] * time_unit);
    CHECK(proved_length(reorder_makespan(plan, patient())) == known[3] * time_unit);
  }
}

TEST_CASE("Theorem 5.8: the shortest execution is the chromatic number") {
  using Edges = std::vector<std::array<std::size_t, 2>>;
  const auto colours = [](std::size_t vertices, const Edges& edges) {
    const Task task = constructions::colouring(vertices, edges);
    const Time length = proved_length(shortest_schedule(partial_order_plan(task, {}), patient()));
    CHECK(proved_length(deorder_makespan(sequential_plan(task), patient())) == length);
    return length / time_unit;
  };
  // Mycielski's construction adds a colour and no triangle: an edge, the 5-cycle, the Grötzsch graph, and one more.
  Edges edges{{0, 1}};
  std::size_t vertices = 2;
  for (Time chromatic = 2; chromatic <= 5; ++chromatic) {
    CHECK(colours(vertices, edges) == chromatic);
    for (const auto& [one, other] : Edges(edges))
      edges.insert(edges.end(), {{one + vertices, other}, {one, other + vertices}});
    for (std::size_t vertex = 0; vertex < vertices; ++vertex) edges.push_back({vertex + vertices, 2 * vertices});
    vertices = 2 * vertices + 1;
  }
}

TEST_CASE("one thread and one seed give one result") {
  const ParallelPlan plan = sequential_plan(constructions::three_sat(3, constructions::all_clauses()));
  CHECK(reorder_makespan(plan, patient(7)).schedule == reorder_makespan(plan, patient(7)).schedule);
}

TEST_CASE("an interrupted search returns the polynomial result and claims no proof") {
  const std::atomic<bool> stop{true};
  const Solution solution = reorder_makespan(toy_car().classical()->plan, {.interrupt = &stop});
  CHECK(makespan(*solution.plan.task, solution.schedule) == 25 * time_unit);
  CHECK_FALSE(solution.optimality->proved);
  CHECK(solution.optimality->lower_bound <= 18 * time_unit);
}

TEST_CASE("a long plan is improved window by window") {
  const Task task = analysis::simplified(constructions::reordering_gap(1, 1400));
  const SearchOptions options = patient();
  sequencing::Best best(Objective::makespan, options);
  sequencing::offer(task, first_ids<StepId>(task.size()), best);
  const search::Improver improve = sequencing::make_local_search(task, best, 0);
  for (int slice = 0; slice < 200; ++slice) improve();
  CHECK(best.upper() < 1400 * time_unit);
  CHECK(is_valid_sequence(task, best.best()));
}

}  // namespace loosen::testing
