#include <map>
#include <set>

#include "postprocess/analysis/subtask.h"
#include "postprocess/flow/agents.h"
#include "postprocess/flow/pattern_choice.h"
#include "postprocess/flow/sharpening.h"
#include "postprocess/makespan/agent_search.h"
#include "postprocess/makespan/side_prover.h"
#include "postprocess/makespan/slot_search.h"
#include "support/exhaustive.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

Task task_of_any_family(Dice& dice, std::size_t size) {
  Task task = dice.one_in(2) ? moving_agents(dice, size) : shuttle(dice, size);
  if (dice.one_in(3)) task = random_task(dice, size, 2 + dice.below(5));
  // As for `schedule`, and for deorderings.
  if (dice.one_in(4)) task.add_precedences(Order(task.size(), random_arcs(dice, task.size(), 5)));
  return task;
}

/// A task in the hands of a search that has only its given order.
struct FreshSearch {
  FreshSearch(const Task& original, unsigned seed)
      : task(analysis::simplified(original)),
        start(first_ids<StepId>(task.size())),
        options(patient(seed)),
        best(Objective::makespan, options) {}

  sequencing::LowerBounds tightened() {
    sequencing::LowerBounds bounds(task, start, best);
    bounds.tighten([](std::size_t) { return true; });
    return bounds;
  }

  Task task;
  Sequence start;
  SearchOptions options;
  sequencing::Best best;
};

std::set<Sequence> paths_of(const flow::Routes& routes) {
  std::vector<std::set<Sequence>> ending_at(routes.nodes);
  ending_at.front().emplace();
  for (const flow::Routes::Edge edge : routes.edges) {
    for (Sequence path : ending_at[edge.from]) {
      path.push_back(edge.step);
      ending_at[edge.to].insert(path);
    }
  }
  return ending_at.back();
}

std::set<Sequence> valid_sequences_of(const Task& task) {
  std::set<Sequence> valid;
  for_each_linearisation(Order(task.size(), {}), {}, [&](const Sequence& sequence) {
    if (runs(task, sequence)) valid.insert(sequence);
  });
  return valid;
}

std::set<Sequence> all_routes(const analysis::Structure& structure, const Sequence& steps,
                              const search::Bounds& bounds) {
  flow::RouteFinder finder(structure, steps, bounds);
  while (!finder.advance(3)) continue;
  return paths_of(finder.routes());
}

}  // namespace

TEST_CASE("the simplex method solves assignment problems as their targets change") {
  constexpr std::uint32_t size = 5;
  constexpr double beyond_any = 1000;
  const SearchOptions options = patient();
  const search::Bounds bounds(Objective::makespan, options);
  for (unsigned seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    std::vector<double> costs;
    while (costs.size() < size * size) costs.push_back(static_cast<double>(dice.below(9)));
    const auto list_entries = [&](const auto& emit) {
      for (std::uint32_t pair = 0; pair < size * size; ++pair) {
        emit(pair, {pair / size, 1});
        emit(pair, {size + pair % size, 1});
      }
    };
    search::DualSimplex simplex(2 * size, {costs.size(), list_entries}, costs);
    for (std::size_t jobs = 1; jobs <= size; ++jobs) {
      const auto bound_with = [&](std::size_t workers) {
        REQUIRE(simplex.solve(beyond_any, bounds));
        const std::vector<double> prices = simplex.prices();
        for (std::size_t pair = 0; pair < costs.size(); ++pair)
          CHECK(prices[pair / size] + prices[size + pair % size] <= costs[pair] + 1e-6);
        double bound = 0;
        for (std::size_t job = 0; job < jobs; ++job) bound += prices[job];
        for (std::size_t worker = 0; worker < workers; ++worker) bound += prices[size + worker];
        return bound;
      };
      simplex.add_to_target(jobs - 1, 1);
      CHECK(bound_with(jobs - 1) > beyond_any);
      simplex.add_to_target(size + jobs - 1, 1);
      std::vector<std::size_t> workers = first_ids<std::size_t>(jobs);
      double cheapest = beyond_any;
      do {
        double cost = 0;
        for (std::size_t job = 0; job < jobs; ++job) cost += costs[job * size + workers[job]];
        cheapest = std::min(cheapest, cost);
      } while (std::ranges::next_permutation(workers).found);
      CHECK(bound_with(jobs) == doctest::Approx(cheapest));
    }
  }
}

TEST_CASE("the search by slots alone reaches the optimum from both sides, however narrow it starts") {
  std::size_t exact_flow_bounds = 0;
  std::size_t improved = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Task original = task_of_any_family(dice, 3 + dice.below(5));
    if (original.size() > 8) continue;
    const Time optimum = shortest_reordering(original);
    FreshSearch fresh(original, seed);
    const sequencing::LowerBounds bounds = fresh.tightened();
    // Without the other bounds, and with a solution that leaves something to find.
    sequencing::Best best(Objective::makespan, fresh.options);
    best.offer(bounds.horizon() + time_unit, 0, [&] { return fresh.start; });
    REQUIRE(sequencing::SlotSearch::suits(fresh.task));
    sequencing::SlotSearch search(bounds, best, 1 + dice.below(20), 1);
    while (!best.met() && search.take_turn()) REQUIRE(best.lower() <= optimum);
    if (!best.met()) continue;
    CHECK(best.upper() == optimum);
    CHECK(runs(original, best.best()));
    exact_flow_bounds += search.bound() == optimum ? 1 : 0;
    improved += optimum < bounds.horizon() ? 1 : 0;
  }
  CHECK(exact_flow_bounds > 200);
  CHECK(improved > 200);
}

TEST_CASE("what is sure before a kind holds in every valid sequence") {
  std::size_t beyond_conditions = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const FreshSearch fresh(task_of_any_family(dice, 3 + dice.below(4)), seed);
    const Task& task = fresh.task;
    if (task.size() > 7) continue;
    analysis::Structure structure(task, fresh.start, fresh.best);
    structure.propagate();
    const flow::Kinds kinds(structure, structure.always_ordered, flow::identical_steps(task, fresh.start));
    for (const Sequence& sequence : valid_sequences_of(task)) {
      Bits state(task.literal_count());
      for (const Literal literal : task.literals()) {
        if (task.initial[literal]) state.set(literal);
      }
      for (const StepId step : sequence) {
        CHECK_FALSE((kinds.true_before[kinds.of_step[step]] - state).any());
        CHECK_FALSE(kinds.false_before[kinds.of_step[step]].intersects(state));
        for (const Literal literal : task.steps[step].threatens) state.reset(literal);
        for (const Literal literal : task.steps[step].produces) state.set(literal);
      }
    }
    for (const flow::KindId kind : kinds.ids())
      beyond_conditions += kinds.true_before[kind].count() > kinds.step(kind).consumes.size() ? 1 : 0;
  }
  CHECK(beyond_conditions > 100);
}

TEST_CASE("a sharpened pattern can have a higher flow bound, and never one above the optimum") {
  std::size_t raised = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Task original = task_of_any_family(dice, 5 + dice.below(3));
    if (original.size() > 8) continue;
    FreshSearch fresh(original, seed);
    const sequencing::LowerBounds bounds = fresh.tightened();
    const search::Bounds open(Objective::makespan, fresh.options);
    const flow::Kinds kinds(bounds.structure, bounds.disjoint, flow::identical_steps(fresh.task, fresh.start));
    const flow::Pattern first = flow::extended(kinds, {}, 2 + dice.below(6), open);
    const std::int64_t before = flow::slots_for(flow::worth_of_plan(kinds, first, open));
    const std::int64_t after = flow::slots_for(flow::worth_of_plan(kinds, flow::sharpened(kinds, first, open), open));
    CHECK(before <= after);
    CHECK(after * time_unit <= shortest_reordering(original));
    raised += before < after ? 1 : 0;
  }
  CHECK(raised > 3);
}

TEST_CASE("the search by slots declines steps of different lengths, and constraints") {
  Dice dice(0);
  const Task task = moving_agents(dice, 6);
  const auto suits_with = [&](Time Step::*field, Time value) {
    Task changed = task;
    changed.steps.back().*field = value;
    return sequencing::SlotSearch::suits(changed);
  };
  CHECK(suits_with(&Step::duration, time_unit));
  CHECK_FALSE(suits_with(&Step::duration, 2 * time_unit));
  CHECK_FALSE(suits_with(&Step::release, time_unit));
  CHECK_FALSE(suits_with(&Step::deadline, 9 * time_unit));
}

TEST_CASE("the routes of all steps are the valid sequences, and those of some lose none") {
  for (unsigned seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const FreshSearch fresh(task_of_any_family(dice, 3 + dice.below(4)), seed);
    if (fresh.task.size() > 7) continue;
    const std::set<Sequence> valid = valid_sequences_of(fresh.task);
    analysis::Structure structure(fresh.task, fresh.start, fresh.best);
    if (dice.one_in(2)) structure.propagate();
    CHECK(all_routes(structure, fresh.start, fresh.best) == valid);

    Sequence some = fresh.start;
    std::erase_if(some, [&](StepId step) { return step > 0 && dice.one_in(3); });
    const std::set<Sequence> routes = all_routes(structure, some, fresh.best);
    flow::Agents agents(structure, fresh.start, fresh.best, 2);
    while (agents.take_turn()) continue;
    for (Sequence sequence : valid) {
      Bits done(sequence.size());
      for (const StepId step : sequence) {
        CHECK_FALSE((structure.earlier[step] - done).any());
        done.set(step);
      }
      std::erase_if(sequence, [&](StepId step) { return !contains_sorted(some, step); });
      CHECK(routes.contains(sequence));
    }
  }
}

TEST_CASE("the probe by agents never refutes a limit that can be kept, nor finds one that cannot") {
  using sequencing::Probe;
  std::map<Probe::Verdict, std::size_t> verdicts;
  for (unsigned seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    Task original = task_of_any_family(dice, 4 + dice.below(4));
    if (original.size() > 8) continue;
    randomise_times(dice, original);
    for (Step& step : original.steps) step.release = dice.one_in(4) ? 2 * original.steps.front().duration : 0;
    const Time optimum = shortest_reordering(original);
    FreshSearch fresh(original, seed);
    sequencing::LowerBounds bounds(fresh.task, fresh.start, fresh.best);
    flow::Agents agents(bounds.structure, fresh.start, fresh.best, 2);
    while (agents.take_turn()) continue;
    for (const Time limit : {optimum, optimum - bounds.quantum()}) {
      sequencing::Best best(Objective::makespan, fresh.options);
      const std::unique_ptr<Probe> probe = sequencing::agent_probe(bounds, agents.routes(), limit, best);
      Probe::Verdict verdict = Probe::Verdict::open;
      while (verdict == Probe::Verdict::open) verdict = probe->advance();
      CHECK(verdict != (limit < optimum ? Probe::Verdict::found : Probe::Verdict::none_exists));
      ++verdicts[verdict];
    }
  }
  CHECK(verdicts[Probe::Verdict::found] > 150);
  CHECK(verdicts[Probe::Verdict::none_exists] > 150);
}

TEST_CASE("on plans too long to try every order of, the side prover agrees with SAT") {
  std::size_t proved = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    Task original = dice.one_in(2) ? moving_agents(dice, 16) : shuttle(dice, 16);
    // These go to the agents, and the others to the slots.
    if (seed % 2 == 0) original.steps.front().duration *= 2;
    FreshSearch fresh(original, seed);
    sequencing::offer(fresh.task, fresh.start, fresh.best);
    const search::Improver take_turn = sequencing::make_side_prover(fresh.task, fresh.start, fresh.best);
    for (int turn = 0; turn < 20 && take_turn();) ++turn;

    FreshSearch by_sat(original, seed);
    const sequencing::LowerBounds bounds = by_sat.tightened();
    // A guide, and no solution that could end the search.
    by_sat.best.offer(0, never, [&] { return by_sat.start; });
    const auto probe = sequencing::ordering_probe(bounds, fresh.best.lower() - time_unit, by_sat.best);
    auto verdict = sequencing::Probe::Verdict::open;
    while (verdict == sequencing::Probe::Verdict::open && !by_sat.best.met()) verdict = probe->advance();
    // On its way the probe may come across an optimum, which ends its search.
    CHECK((verdict == sequencing::Probe::Verdict::none_exists || by_sat.best.met()));
    CHECK(by_sat.best.upper() >= fresh.best.lower());
    CHECK(runs(original, fresh.best.best()));
    proved += fresh.best.met() ? 1 : 0;
  }
  CHECK(proved > 30);
}

TEST_CASE("a portfolio gives its side prover turns on any number of threads, until that is done") {
  for (const std::size_t threads : {1, 2, 3}) {
    const SearchOptions options = patient(0, threads);
    search::Bounds bounds(Objective::makespan, options);
    std::atomic<std::size_t> turns = 0;
    std::atomic<std::size_t> later_slices = 0;
    const search::Improver improve = [&] {
      if (turns >= 2 && ++later_slices > 100) bounds.abandon();
      return true;
    };
    search::run_portfolio(
        bounds, [](const search::Yield&) {}, [&](std::uint64_t) { return improve; }, [&] { return ++turns < 2; });
    CHECK(turns == 2);
  }
}

}  // namespace loosen::testing
