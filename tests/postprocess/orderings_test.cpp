#include <bit>
#include <climits>

#include "constructions.h"
#include "core/execution.h"
#include "core/validity.h"
#include "postprocess/analysis/subtask.h"
#include "postprocess/causal_links.h"
#include "postprocess/dppl.h"
#include "postprocess/fewest_orderings.h"
#include "postprocess/flow/agents.h"
#include "postprocess/kk.h"
#include "postprocess/mld.h"
#include "postprocess/orderings/pair_cliques.h"
#include "postprocess/orderings/pair_counter.h"
#include "postprocess/orderings/prover.h"
#include "postprocess/orderings/route_search.h"
#include "postprocess/prf.h"
#include "postprocess/vpc.h"
#include "support/exhaustive.h"
#include "support/pddl.h"
#include "support/random_results.h"

namespace loosen::testing {
namespace {

/// Steps as "pre>post" over the atoms a to z; a capital is a negation.
ParallelPlan plan_of(const std::vector<std::string>& steps, const std::string& goal) {
  Task task;
  for (char atom = 'a'; atom <= 'z'; ++atom) task.add_atom(std::string(1, atom));
  const auto literals = [](const std::string& text) {
    std::vector<Literal> result;
    for (const char c : text) result.push_back(c >= 'a' ? positive(Atom(c - 'a')) : negative(Atom(c - 'A')));
    return result;
  };
  for (const std::string& step : steps)
    task.add_step(gt_step(step, literals(step.substr(0, step.find('>'))), literals(step.substr(step.find('>') + 1))));
  task.goal = literals(goal);
  return sequential_plan(task);
}

std::uint64_t proved_pairs(const Solution& solution) {
  CHECK(is_valid(solution.plan));
  CHECK(is_execution(solution.plan, solution.schedule));
  CHECK(solution.optimality->proved);
  CHECK(solution.optimality->lower_bound == solution.plan.order.ordered_pairs());
  return solution.plan.order.ordered_pairs();
}

/// True if each condition has one producer that is protected from every threat.
bool has_causal_links(const ParallelPlan& plan) {
  const Task& task = *plan.task;
  const auto linked = [&](Literal literal, std::optional<StepId> consumer) {
    for (std::size_t source = 0; source <= task.size(); ++source) {
      const bool initial = source == task.size();
      bool safe = initial ? task.initial[literal]
                          : contains_sorted(task.steps[source].produces, literal) &&
                                (!consumer || plan.order.before(StepId(source), *consumer));
      for (const StepId threat : task.step_ids()) {
        if (threat == consumer || !contains_sorted(task.steps[threat].threatens, literal)) continue;
        safe = safe && ((!initial && plan.order.before(threat, StepId(source))) ||
                        (consumer && plan.order.before(*consumer, threat)));
      }
      if (safe) return true;
    }
    return false;
  };
  bool all =
      std::all_of(task.goal.begin(), task.goal.end(), [&](Literal literal) { return linked(literal, std::nullopt); });
  for (const StepId step : task.step_ids()) {
    for (const Literal literal : task.steps[step].consumes) all = all && linked(literal, step);
  }
  return all;
}

std::uint64_t fewest_deordered(const ParallelPlan& plan, bool causal_only = false) {
  std::uint64_t fewest = UINT64_MAX;
  for_each_deordering(plan, [&](const ParallelPlan& part) {
    if (part.order.ordered_pairs() < fewest && (!causal_only || has_causal_links(part)))
      fewest = part.order.ordered_pairs();
  });
  return fewest;
}

std::uint64_t fewest_reordered(const Task& task) {
  std::uint64_t fewest = UINT64_MAX;
  for_each_linearisation(Order(task.size(), {}), {}, [&](const Sequence& sequence) {
    if (!runs(task, sequence)) return;
    Task permuted = task;
    for (std::size_t i = 0; i < sequence.size(); ++i) permuted.steps[i] = task.steps[sequence[i]];
    fewest = std::min(fewest, fewest_deordered(sequential_plan(permuted)));
  });
  return fewest;
}

/// Without MLD's start or local search, which could hide a wrong bound.
std::int64_t by_prover_alone(const ParallelPlan& plan, const std::optional<Order>& within, std::size_t plain_turns) {
  const SearchOptions options = patient();
  orderings::Best best(Objective::orderings, options);
  // One more than the input has, so that the bound is not stopped where it might go on too far.
  best.offer(static_cast<std::int64_t>(plan.order.ordered_pairs()) + 1, 0, [&] { return plan.order; });
  orderings::prove(
      analysis::simplified(*plan.task), within, plan.order.linearisation(), best,
      [&](std::size_t) { return !best.met(); }, plain_turns, 0);
  CHECK(best.lower() == best.upper());
  return best.lower();
}

/// By the plain formula and by the strengthened one.
std::int64_t by_prover_alone(const ParallelPlan& plan, const std::optional<Order>& within) {
  const std::int64_t pairs = by_prover_alone(plan, within, SIZE_MAX);
  CHECK(by_prover_alone(plan, within, 0) == pairs);
  return pairs;
}

/// Two threats to (z), each with a repair that needs it, and random steps around them.
ParallelPlan with_knights(Dice& dice) {
  std::vector<std::string> steps{">Za", "a>z", ">Zb", "b>z"};
  const std::vector<std::string> extras{">a", ">b", ">ab", "z>c", ">c", "a>c", ">z"};
  for (std::size_t count = dice.below(3); count > 0; --count) {
    steps.insert(steps.begin() + static_cast<std::ptrdiff_t>(dice.one_in(2) ? 2 : steps.size()),
                 extras[dice.below(extras.size())]);
  }
  const ParallelPlan plan = plan_of(steps, "z");
  return is_valid(plan) ? plan : with_knights(dice);
}

}  // namespace

TEST_CASE("both minima match exhaustive search") {
  std::size_t need_knights = 0;
  std::size_t reordering_gains = 0;
  for (unsigned seed = 0; seed < seeds(260); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const ParallelPlan total =
        seed % 10 == 0 ? with_knights(dice) : sequential_plan(random_task(dice, 3 + dice.below(4), 2 + dice.below(4)));
    const ParallelPlan plan = dice.one_in(2) ? total : loosened(dice, total);
    const Solution deordered = deorder_orderings(plan, patient(seed, 1 + seed % 2));
    const std::uint64_t fewest = fewest_deordered(plan);
    CHECK(proved_pairs(deordered) == fewest);
    CHECK(by_prover_alone(plan, plan.order) == fewest);
    CHECK(plan.order.contains(deordered.plan.order));
    need_knights += fewest < fewest_deordered(total, true) ? 1 : 0;
    if (plan.order.size() > 5) continue;
    const std::uint64_t reordered = fewest_reordered(*plan.task);
    CHECK(proved_pairs(reorder_orderings(plan, patient(seed))) == reordered);
    CHECK(by_prover_alone(plan, std::nullopt) == reordered);
    reordering_gains += reordered < fewest ? 1 : 0;
  }
  CHECK(need_knights > seeds(3));
  CHECK(reordering_gains > seeds(3));
}

TEST_CASE("the strengthened formula has the optimum of the plain one") {
  std::size_t with_rivals = 0;
  std::size_t deepened = 0;
  for (unsigned seed = 0; seed < seeds(300); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const std::size_t size = 9 + dice.below(7);
    const ParallelPlan plan = sequential_plan(seed % 3 == 0   ? random_task(dice, size, 5)
                                              : seed % 3 == 1 ? moving_agents(dice, size)
                                                              : shuttle(dice, size + 1));
    CHECK(by_prover_alone(plan, std::nullopt) <= by_prover_alone(plan, plan.order));

    const SearchOptions options = patient();
    const search::Bounds bounds(Objective::orderings, options);
    analysis::Structure structure(*plan.task, plan.order.linearisation(), bounds);
    structure.propagate();
    const BitMatrix shallow = structure.always_ordered;
    structure.propagate_deeply();
    deepened += structure.always_ordered != shallow ? 1 : 0;
    with_rivals += orderings::pair_cliques(structure, bounds).empty() ? 0 : 1;
  }
  CHECK(with_rivals > seeds(20));
  CHECK(deepened > seeds(10));
}

TEST_CASE("the search of the routes alone never passes the optimum of MaxSAT, and often reaches it") {
  std::size_t proved = 0;
  std::size_t improved = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const std::size_t size = 5 + dice.below(12);
    const ParallelPlan plan = seed % 8 == 0   ? with_knights(dice)
                              : seed % 8 == 1 ? sequential_plan(random_task(dice, size, 5))
                              : seed % 8 == 2 ? sequential_plan(moving_agents(dice, size))
                              : seed % 8 == 3 ? sequential_plan(shuttle(dice, size))
                                              : sequential_plan(lifts(dice, size + 10));
    const std::int64_t fewest = by_prover_alone(plan, std::nullopt, SIZE_MAX);

    const SearchOptions options = patient(seed);
    orderings::Best best(Objective::orderings, options);
    // Half start just above the optimum, where the most is cut off by cost.
    const auto start = dice.one_in(2) ? fewest : static_cast<std::int64_t>(plan.order.ordered_pairs());
    best.offer(start + 1, 0, [&] { return plan.order; });
    const Task task = analysis::simplified(*plan.task);
    const Sequence valid = plan.order.linearisation();
    analysis::Structure structure(task, valid, best);
    structure.propagate();
    flow::Agents agents(structure, valid, best, 1);
    while (agents.take_turn()) continue;
    const search::Improver take_turn = orderings::make_route_search(structure, agents.routes(), best);
    while (take_turn && take_turn()) continue;
    CHECK(best.lower() <= fewest);
    if (!best.met()) continue;
    CHECK(best.upper() == fewest);
    CHECK(is_valid(ParallelPlan{plan.task, best.best()}));
    ++proved;
    improved += fewest < by_prover_alone(plan, plan.order, 0) ? 1 : 0;
  }
  CHECK(proved > 150);
  CHECK(improved > 20);
}

TEST_CASE("what the deep structure and the rivals claim holds in every valid sequence") {
  for (unsigned seed = 0; seed < seeds(400); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Task task = seed % 4 == 0 ? random_task(dice, 6, 4) : moving_agents(dice, 7);
    const SearchOptions options = patient();
    const search::Bounds bounds(Objective::orderings, options);
    analysis::Structure structure(task, first_ids<StepId>(task.size()), bounds);
    structure.propagate();
    structure.propagate_deeply();
    const std::vector<orderings::PairClique> groups = orderings::pair_cliques(structure, bounds);
    orderings::PairCounter counter(task);
    bool holds = true;
    for_each_linearisation(Order(task.size(), {}), {}, [&](const Sequence& sequence) {
      if (!runs(task, sequence)) return;
      const Order linked = link_sequence(task, sequence, Supplier::earliest);
      holds = holds && counter.count(sequence) == static_cast<std::int64_t>(linked.ordered_pairs());
      const Order order = minimal_order(task, linked, sequence);
      for (const StepId one : task.step_ids()) {
        structure.later[one].for_each([&](std::size_t other) { holds = holds && order.before(one, StepId(other)); });
        structure.always_ordered[one].for_each(
            [&](std::size_t other) { holds = holds && !order.unordered(one, StepId(other)); });
      }
      for (const orderings::PairClique& group : groups) {
        const auto is_unordered = [&](StepId other) { return order.unordered(group.step, other); };
        holds = holds && std::ranges::count_if(group.others, is_unordered) <= 1;
      }
    });
    CHECK(holds);
  }
}

TEST_CASE("the polynomial deorderings are valid, and MLD is minimal") {
  for (unsigned seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const ParallelPlan total =
        seed % 10 == 0 ? with_knights(dice) : sequential_plan(random_task(dice, 2 + dice.below(5), 2 + dice.below(4)));
    const ParallelPlan plan = dice.one_in(2) ? total : loosened(dice, total);
    const auto is_sound = [&](const Order& order) { return every_linearisation_runs(plan.with(order)); };
    CHECK(has_causal_links(deorder_vpc(total)));
    CHECK(has_causal_links(deorder_kk(total)));
    CHECK(is_sound(deorder_kk(plan).order));
    CHECK(plan.order.contains(deorder_kk(plan).order));
    CHECK(deorder_kk(plan).order.contains(deorder_mld(plan).order));
    for (const Order& minimal : {deorder_mld(plan).order, deorder_mld(plan.order, is_sound)}) {
      CHECK(is_sound(minimal));
      CHECK(fewest_deordered(plan.with(minimal)) == minimal.ordered_pairs());
    }
    const ParallelPlan loose = deorder_mld(total);
    CHECK(is_execution(loose, schedule_dppl(loose)));
    CHECK(makespan(*plan.task, schedule_dppl(loose)) <= makespan(*plan.task, schedule_dppl(deorder_prf(total))));
  }
}

TEST_CASE("VPC and KK are Figures 11 and 13") {
  for (unsigned seed = 0; seed < seeds(300); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const ParallelPlan plan = sequential_plan(random_task(dice, 1 + dice.below(40), 1 + dice.below(6)));
    const Task& task = *plan.task;
    const std::size_t size = task.size();
    for (const bool earliest : {true, false}) {
      std::vector<Arc> arcs;
      for (std::size_t consumer = 0; consumer <= size; ++consumer) {
        for (const Literal literal : consumer < size ? task.steps[consumer].consumes : task.goal) {
          const auto threatens = [&](std::size_t step) { return contains_sorted(task.steps[step].threatens, literal); };
          std::size_t source = size;
          std::size_t next = consumer;
          for (; next > 0 && !threatens(next - 1) && (earliest || source == size); --next) {
            if (contains_sorted(task.steps[next - 1].produces, literal)) source = next - 1;
          }
          if (earliest && next == 0 && task.initial[literal]) source = size;
          if (source < size && consumer < size) arcs.push_back({StepId(source), StepId(consumer)});
          for (const StepId threat : task.step_ids()) {
            if (threatens(threat) && threat > consumer) arcs.push_back({StepId(consumer), threat});
            if (threatens(threat) && threat < source && source < size) arcs.push_back({threat, StepId(source)});
          }
        }
      }
      CHECK((earliest ? deorder_kk(plan) : deorder_vpc(plan)).order.arcs() == Order(size, arcs).arcs());
    }
  }
}

TEST_CASE("Figure 6: minimal is not minimum") {
  const ParallelPlan plan = plan_of({">p", "p>qr", ">qs", "q>t"}, "rst");
  CHECK(deorder_mld(plan).order.ordered_pairs() == 3);
  CHECK(proved_pairs(deorder_orderings(plan, patient())) == 2);
}

TEST_CASE("Figure 12: VPC is not minimal") {
  CHECK(deorder_vpc(plan_of({">pq", "q>s", "p>qr"}, "rs")).order.ordered_pairs() == 2);
  const ParallelPlan worse = deorder_vpc(plan_of({">pq", "p>qr", "q>s"}, "rs"));
  CHECK(worse.order.ordered_pairs() == 3);
  CHECK(deorder_mld(worse).order.ordered_pairs() == 2);
}

TEST_CASE("Figure 14: KK is not minimal") {
  const ParallelPlan plan = plan_of({">ps", ">pqt", ">qr", "pq>u"}, "rstu");
  CHECK(deorder_kk(plan).order.arcs() == std::vector<Arc>{{StepId(0), StepId(3)}, {StepId(1), StepId(3)}});
  CHECK(deorder_mld(plan).order.arcs() == std::vector<Arc>{{StepId(1), StepId(3)}});
}

TEST_CASE("Theorem 4.8: the fewest orderings are a minimum cover") {
  for (unsigned seed = 0; seed < 30; ++seed) {
    Dice dice(seed);
    constexpr std::size_t elements = 12;
    std::vector<std::vector<std::size_t>> subsets(9);
    std::vector<unsigned> masks(subsets.size());
    for (std::size_t entry = 0; entry < 3 * elements; ++entry) {
      const std::size_t subset = dice.below(subsets.size());
      subsets[subset].push_back(entry % elements);
      masks[subset] |= 1U << entry % elements;
    }
    int smallest = INT_MAX;
    for (unsigned choice = 0; choice < 1U << subsets.size(); ++choice) {
      unsigned covered = 0;
      for (std::size_t i = 0; i < subsets.size(); ++i) covered |= (choice >> i & 1U) * masks[i];
      if (covered + 1 == 1U << elements) smallest = std::min(smallest, std::popcount(choice));
    }
    const ParallelPlan plan = sequential_plan(constructions::set_cover(elements, subsets));
    CHECK(proved_pairs(deorder_orderings(plan, patient())) == smallest);
    CHECK(proved_pairs(reorder_orderings(plan, patient())) == smallest);
  }
}

TEST_CASE("the toy car has 26 ordered pairs by KK and 22 by reordering") {
  CHECK(solve(toy_car(), "kk").metrics.ordered_pairs == 26);
  CHECK(proved_pairs(reorder_orderings(toy_car().classical()->plan, patient())) == 22);
}

TEST_CASE("a non-definite result lists its open conflicts") {
  const Report report = describe(deorder_orderings(plan_of({">ap", ">bP", ">c"}, "abc"), patient()), "any");
  CHECK(report.non_concurrent == std::vector<Arc>{{StepId(0), StepId(1)}});
  CHECK(report.metrics.makespan == 2 * time_unit);
  CHECK(*report.metrics.overlap_share == doctest::Approx(2.0 / 3));
  CHECK(report.metrics.linearisations == "6");
}

}  // namespace loosen::testing
