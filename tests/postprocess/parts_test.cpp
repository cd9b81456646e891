#include "postprocess/analysis/parts.h"

#include "core/execution.h"
#include "core/validity.h"
#include "postprocess/analysis/cuts.h"
#include "postprocess/analysis/subtask.h"
#include "postprocess/fewest_orderings.h"
#include "postprocess/orderings/prover.h"
#include "postprocess/reorder_makespan.h"
#include "postprocess/search/by_parts.h"
#include "support/exhaustive.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

using analysis::Part;

/// Makes one step wait for another, in one of the ways that a plan can.
void chain(Dice& dice, Task& task, std::size_t before, std::size_t after) {
  const std::size_t way = dice.below(3);
  const Literal link = positive(task.add_atom("(link)", way == 1));
  if (way == 0) {
    task.steps[before].produces.push_back(link);
    task.steps[after].consumes.push_back(link);
  } else if (way == 1) {
    task.steps[before].consumes.push_back(link);
    task.steps[after].threatens.push_back(link);
  } else {
    task.steps[before].threatens.push_back(link);
    task.steps[after].produces.push_back(link);
    task.goal.push_back(link);
  }
}

/// A random task in which nearly all steps before some points are chained to those after them.
Task staged_task(Dice& dice, std::size_t size) {
  Task task = random_task(dice, size, 1 + dice.below(4));
  for (std::size_t points = 1 + dice.below(2); points > 0; --points) {
    const std::size_t point = 1 + dice.below(size - 1);
    for (std::size_t before = 0; before < point; ++before) {
      for (std::size_t after = point; after < size; ++after) {
        if (!dice.one_in(20)) chain(dice, task, before, after);
      }
    }
  }
  task.normalise();
  return task;
}

/// Adds the steps of `other`, on atoms of their own.
void put_beside(Task& task, const Task& other) {
  const std::size_t first = task.atoms.size();
  for (const Atom atom : Ids<Atom>(other.atoms.size())) task.add_atom("(other)", other.initial[positive(atom)]);
  const auto moved = [&](std::vector<Literal> literals) {
    for (Literal& literal : literals) literal = literal_of(Atom(first + atom_of(literal)), is_positive(literal));
    return literals;
  };
  for (const Step& step : other.steps) {
    task.add_step({step.action, moved(step.consumes), moved(step.produces), moved(step.threatens), {}, step.duration});
  }
  for (const Literal literal : moved(other.goal)) task.goal.push_back(literal);
}

Task task_with_parts(Dice& dice) {
  Task task = staged_task(dice, 2 + dice.below(4));
  if (dice.one_in(2)) put_beside(task, staged_task(dice, 2));
  return task;
}

std::size_t count_parts(const Part& part, Part::Kind kind) {
  std::size_t count = part.kind == kind ? 1 : 0;
  for (const Part& smaller : part.parts) count += count_parts(smaller, kind);
  return count;
}

/// Whether the steps meet `goal` from `state`, which they change.
bool runs_from(const Task& task, std::vector<bool>& state, std::span<const StepId> steps,
               const std::vector<Literal>& goal) {
  const auto holds = [&](Literal literal) { return static_cast<bool>(state[literal]); };
  bool is_valid = true;
  for (const StepId id : steps) {
    is_valid = is_valid && std::ranges::all_of(task.steps[id].consumes, holds);
    for (const Literal literal : task.steps[id].threatens) state[literal] = false;
    for (const Literal literal : task.steps[id].produces) state[literal] = true;
  }
  return is_valid && std::ranges::all_of(goal, holds);
}

}  // namespace

TEST_CASE("a sequence is valid exactly if it keeps the cuts and is valid on each stretch") {
  std::size_t cuts = 0;
  for (unsigned seed = 0; seed < 3000; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Task task = staged_task(dice, 3 + dice.below(4));
    const auto stretches = analysis::stretches_between_cuts(task, first_ids<StepId>(task.size()));
    cuts += stretches.size() - 1;
    bool always_agrees = true;
    for_each_linearisation(Order(task.size(), {}), {}, [&](const Sequence& sequence) {
      bool is_valid_by_stretches = true;
      std::vector<bool> state = task.initial;
      std::span<const StepId> rest = sequence;
      for (const analysis::Stretch& stretch : stretches) {
        const std::span<const StepId> steps = rest.first(stretch.steps.size());
        rest = rest.subspan(steps.size());
        std::vector<bool> own = state;
        is_valid_by_stretches = is_valid_by_stretches && std::ranges::is_permutation(steps, stretch.steps) &&
                                runs_from(task, own, steps, stretch.goal);
        runs_from(task, state, stretch.steps, {});
      }
      always_agrees = always_agrees && is_valid_by_stretches == runs(task, sequence);
    });
    CHECK(always_agrees);
  }
  CHECK(cuts > 2000);
}

TEST_CASE("a search by parts has the optimum of the whole") {
  std::size_t independent = 0;
  std::size_t consecutive = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    Task task = task_with_parts(dice);
    randomise_times(dice, task);
    if (dice.one_in(5)) task.steps.back().release = 2 * time_unit;
    const ParallelPlan plan = sequential_plan(task);
    const SearchOptions options = patient(seed, 1 + seed % 2);
    const Task simple = analysis::simplified(task);
    const Part root = analysis::split_into_parts(simple, plan.order.linearisation(), Objective::makespan, options).root;
    independent += count_parts(root, Part::Kind::independent);
    consecutive += count_parts(root, Part::Kind::consecutive);

    const Solution shortest = reorder_makespan(plan, options);
    CHECK(is_execution(shortest.plan, shortest.schedule));
    CHECK(makespan(task, shortest.schedule) == shortest_reordering(task));
    CHECK(shortest.optimality->proved);

    for (const bool is_deordering : {false, true}) {
      orderings::Best whole(Objective::orderings, options);
      whole.offer(static_cast<std::int64_t>(plan.order.ordered_pairs()), 0, [&] { return plan.order; });
      orderings::prove(simple, is_deordering ? std::optional(plan.order) : std::nullopt, plan.order.linearisation(),
                       whole, [&](std::size_t) { return !whole.met(); });
      const Solution fewest = (is_deordering ? deorder_orderings : reorder_orderings)(plan, options);
      CHECK(every_linearisation_runs(fewest.plan));
      CHECK((!is_deordering || plan.order.contains(fewest.plan.order)));
      CHECK(fewest.optimality->proved);
      CHECK(fewest.optimality->lower_bound == whole.lower());
    }
  }
  CHECK(independent > 100);
  CHECK(consecutive > 100);
}

TEST_CASE("proofs go on past 3,000 steps where the parts are small") {
  const Task car = *toy_car().classical()->plan.task;
  constexpr std::size_t cars = 340;
  Task side_by_side;
  for (std::size_t i = 0; i < cars; ++i) put_beside(side_by_side, car);
  Task in_turn = side_by_side;
  Dice dice(0);
  for (std::size_t step = car.size(); step < in_turn.size(); ++step)
    chain(dice, in_turn, step - step % car.size() - 1, step);
  in_turn.normalise();

  const auto proved = [](const Solution& solution) {
    CHECK(is_valid(solution.plan));
    CHECK(solution.optimality->proved);
    return static_cast<std::size_t>(solution.optimality->lower_bound);
  };
  CHECK(proved(reorder_makespan(sequential_plan(side_by_side), patient())) == 18 * time_unit);
  CHECK(proved(reorder_makespan(sequential_plan(in_turn), patient())) == cars * 18 * time_unit);
  CHECK(proved(reorder_orderings(sequential_plan(side_by_side), patient())) == cars * 22);
  CHECK(proved(reorder_orderings(sequential_plan(in_turn), patient())) ==
        cars * 22 + Order::pair_count(cars) * car.size() * car.size());
}

TEST_CASE("reorder does not need the orderings of a deordering to fit in memory") {
  constexpr std::size_t crowd = 5000;
  Task task;
  const Literal needed = positive(task.add_atom("(needed)"));
  for (std::size_t i = 0; i < crowd; ++i) task.add_step({.action = "(spoil)", .threatens = {needed}});
  task.add_step({.action = "(mend)", .produces = {needed}});
  for (std::size_t i = 0; i < crowd; ++i) task.add_step({.action = "(use)", .consumes = {needed}});
  task.add_step({.action = "(wait)", .duration = 9 * time_unit});
  CHECK(reorder_makespan(sequential_plan(task), patient()).optimality->lower_bound == 9 * time_unit);
}

TEST_CASE("a hard piece does not starve the others, and one that cannot matter is left alone") {
  const auto piece = [](std::size_t place) { return Part{.size = 1, .piece = place}; };
  const Part root{Part::Kind::independent, 3, {piece(0), {Part::Kind::consecutive, 2, {piece(1), piece(2)}}}};
  const std::vector<search::Range> ranges{{1, 5}, {10, 30}, {10, 30}};
  std::vector<std::size_t> searched;
  std::vector<std::int64_t> shown;
  SearchOptions options = patient();
  options.on_progress = [&](const Progress& progress) { shown.push_back(progress.best); };
  const auto search_piece = [&](std::size_t place, search::Range range, std::int64_t, const SearchOptions& limits) {
    searched.push_back(place);
    for (int turns = place == 1 ? 1000 : 1; turns > 0; --turns) {
      if (limits.expired()) return range;
      limits.on_progress({Objective::makespan, range.upper, range.lower});
    }
    return search::Range{12, 12};
  };
  const search::Range whole = search::search_by_parts(root, Objective::makespan, ranges, search_piece, options);
  CHECK((whole.lower == 24 && whole.upper == 24));
  CHECK(searched == std::vector<std::size_t>{1, 2, 1});
  CHECK((shown.front() == 60 && shown.back() == 42));
}

}  // namespace loosen::testing
