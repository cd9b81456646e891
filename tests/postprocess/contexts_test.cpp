// The searches on ADL and numeric plans, against trying every partial order with the tests' own interpreter.
#include <bitset>

#include "core/validity.h"
#include "grounding/check/input_times.h"
#include "grounding/load/pddl_contexts.h"
#include "output/formats.h"
#include "postprocess/mld.h"
#include "support/exhaustive.h"
#include "support/pddl.h"
#include "support/random_pddl.h"

namespace loosen::testing {
namespace {

constexpr std::size_t most_steps_to_exhaust = 6;
/// A bit for each ordered pair of steps, and one for each of their 720 permutations.
using PairSet = std::bitset<most_steps_to_exhaust * most_steps_to_exhaust>;
using PermutationSet = std::bitset<720>;

std::size_t pair_bit(std::size_t before, std::size_t after) {
  return before * most_steps_to_exhaust + after;
}

/// All the partial orders of some steps.
class Posets {
 public:
  struct Poset {
    PairSet pairs;
    PermutationSet linearisations;
  };

  static const Posets& of(std::size_t size) {
    static std::map<std::size_t, Posets> known;
    return known.try_emplace(size, size).first->second;
  }

  explicit Posets(std::size_t size) : size_(size) {
    PermutationSet every;
    for_each_linearisation(Order(size, {}), {}, [&](const Sequence& sequence) {
      for (std::size_t late = 0; late < size; ++late) {
        for (const StepId early : std::span(sequence).first(late))
          keeping_[pair_bit(early, sequence[late])].set(permutations.size());
      }
      every.set(permutations.size());
      permutations.push_back(sequence);
    });
    decide(0, 1, {{}, every});
  }

  std::vector<Sequence> permutations;
  std::vector<Poset> all;

 private:
  static bool is_transitive_on(const PairSet& pairs, std::array<std::size_t, 3> steps) {
    do {
      const auto [a, b, c] = steps;
      if (pairs[pair_bit(a, b)] && pairs[pair_bit(b, c)] && !pairs[pair_bit(a, c)]) return false;
    } while (std::next_permutation(steps.begin(), steps.end()));
    return true;
  }

  void decide(std::size_t low, std::size_t high, const Poset& poset) {
    if (high >= size_) return all.push_back(poset);
    if (low == high) return decide(0, high + 1, poset);
    const auto with = [&](std::size_t bit) {
      return Poset{PairSet(poset.pairs).set(bit), poset.linearisations & keeping_[bit]};
    };
    for (const Poset& next : {poset, with(pair_bit(low, high)), with(pair_bit(high, low))}) {
      bool is_transitive = true;
      for (std::size_t third = 0; third < low; ++third)
        is_transitive = is_transitive && is_transitive_on(next.pairs, {third, low, high});
      if (is_transitive) decide(low + 1, high, next);
    }
  }

  std::size_t size_;
  /// By pair: the permutations that have it.
  std::array<PermutationSet, PairSet().size()> keeping_;
};

/// A random task, and the optimum of each search. Some have a deadline, and some a partial order as input.
class Exhausted {
 public:
  explicit Exhausted(unsigned seed)
      : task(seed, {.static_atoms = false,
                    .numbers = seed % 3 != 0,
                    .depth = seed % 3 == 2 ? 0U : 1 + seed % 2,
                    .most_steps = most_steps_to_exhaust}),
        posets_(Posets::of(task.size())) {
    for (std::size_t i = 0; i < posets_.permutations.size(); ++i) note_run(i);
    Dice dice(seed);
    order = Order(task.size(), random_arcs(dice, task.size(), 2));
    if (seed % 4 != 0 || !is_valid(order)) order = Order::total(task.size());
    input_pairs_ = pairs_of(order);
    grounding::LoadOptions options{.durations = parser::Source("d.csv", "act0,1\nact1,1\nact2,2\nact3,3")};
    if (seed % 5 == 0) options.constraints = parser::Source("c.txt", "deadline act1 3");
    input_ = task.load(task.plan(order), options);
  }

  [[nodiscard]] const grounding::InputPlan& input() const { return input_.value(); }

  [[nodiscard]] bool is_valid(const Order& candidate) const {
    const auto poset = std::ranges::find(posets_.all, pairs_of(candidate), &Posets::Poset::pairs);
    return (poset->linearisations & ~valid_).none();
  }

  /// Of a valid order: whether a step touches other atoms in one linearisation than in another.
  [[nodiscard]] bool has_varying_effects(const Order& valid) const {
    const auto is_alike = [](const Footprint& one, const Footprint& other) {
      const auto fluent = [](const auto& update) { return update.first; };
      return one.adds == other.adds && one.deletes == other.deletes &&
             std::ranges::equal(one.increases, other.increases, {}, fluent, fluent) &&
             std::ranges::equal(one.assignments, other.assignments, {}, fluent, fluent);
    };
    const std::vector<Footprint> first = task.run(valid.linearisation()).value();
    bool varies = false;
    for_each_linearisation(valid, {}, [&](const Sequence& sequence) {
      varies = varies || !std::ranges::equal(first, task.run(sequence).value(), is_alike);
    });
    return varies;
  }

  /// `never` if nothing meets the deadlines.
  [[nodiscard]] std::int64_t optimum(const Method& method) const {
    if (method.name == "reorder") return shortest({{}, valid_});
    std::int64_t best = never;
    for (const Posets::Poset& poset : posets_.all) {
      if (method.command == "deorder" && (poset.pairs & ~input_pairs_).any()) continue;
      const auto pairs = static_cast<std::int64_t>(poset.pairs.count());
      const bool counts_pairs = method.minimizes == Objective::orderings;
      if ((counts_pairs && pairs >= best) || (poset.linearisations & ~valid_).any()) continue;
      const Time length = shortest(poset);
      if (length != never) best = std::min(best, counts_pairs ? pairs : length);
    }
    return best;
  }

  RandomPddl task;
  Order order;

 private:
  void note_run(std::size_t permutation) {
    const auto footprints = task.run(posets_.permutations[permutation]);
    valid_[permutation] = footprints.has_value();
    PairSet& conflicts = conflicts_.emplace_back();
    for (std::size_t one = 0; footprints && one < task.size(); ++one) {
      for (std::size_t other = 0; other < task.size(); ++other)
        conflicts[pair_bit(one, other)] = (*footprints)[one].conflicts_with((*footprints)[other]);
    }
  }

  [[nodiscard]] static PairSet pairs_of(const Order& of) {
    PairSet pairs;
    for (const StepId before : Ids<StepId>(of.size())) {
      for (const StepId after : Ids<StepId>(of.size())) pairs[pair_bit(before, after)] = of.before(before, after);
    }
    return pairs;
  }

  [[nodiscard]] Time shortest(const Posets::Poset& poset) const {
    Time best = never;
    for (std::size_t i = 0; i < posets_.permutations.size(); ++i) {
      if (poset.linearisations[i]) best = std::min(best, length(posets_.permutations[i], poset.pairs | conflicts_[i]));
    }
    return best;
  }

  /// Each step waits for the earlier ones that it is paired with.
  [[nodiscard]] Time length(const Sequence& sequence, const PairSet& waits) const {
    std::array<Time, most_steps_to_exhaust> ends{};
    for (std::size_t late = 0; late < sequence.size(); ++late) {
      const StepId id = sequence[late];
      for (std::size_t early = 0; early < late; ++early) {
        if (waits[pair_bit(sequence[early], id)]) ends[late] = std::max(ends[late], ends[early]);
      }
      ends[late] += input().task().steps[id].duration;
      if (ends[late] > input().task().steps[id].deadline) return never;
    }
    return std::ranges::max(ends);
  }

  const Posets& posets_;
  PermutationSet valid_;
  /// By permutation.
  std::vector<PairSet> conflicts_;
  PairSet input_pairs_;
  std::optional<grounding::InputPlan> input_;
};

constexpr std::array context_searches{"reorder", "reorder-orderings", "deorder-makespan", "deorder-orderings"};

Order reported_order(const Report& report) {
  std::vector<Arc> arcs;
  for (const Ordering& ordering : report.orderings) arcs.push_back({ordering.before, ordering.after});
  return {report.steps.size(), arcs};
}

Report searched(const grounding::InputPlan& input, const std::string& method) {
  return report_of(*find_method(method), input, patient());
}

struct Tally {
  std::int64_t values = 0;
  std::int64_t optima = 0;
  unsigned inexact = 0;
};

void check_search(const Exhausted& trial, const Method& method, Tally& tally) {
  const std::int64_t optimum = trial.optimum(method);
  Report report;
  const std::string refusal = message_of<NoSchedule>([&] { report = report_of(method, trial.input(), patient()); });
  CHECK(refusal.empty() == (optimum != never));
  if (!refusal.empty() || optimum == never) return;

  const Order order = reported_order(report);
  CHECK(trial.is_valid(order));
  CHECK((method.command == "reorder" || trial.order.contains(order)));
  const auto again = trial.task.load(output::to_json(report), {grounding::LoadOptions::Durations::as_written});
  CHECK_NOTHROW(grounding::check_input_times(again));

  const bool counts_pairs = method.minimizes == Objective::orderings;
  const std::int64_t value = counts_pairs ? static_cast<std::int64_t>(order.ordered_pairs()) : report.metrics.makespan;
  CHECK(value >= optimum);
  CHECK(report.exact == (value == optimum));
  if (report.exact) CHECK(report.optimality.value().lower_bound == optimum);
  tally.values += value;
  tally.optima += optimum;
  tally.inexact += report.exact ? 0 : 1;

  // Larger plans have only this bound.
  const ParallelPlan relaxed{grounding::make_contexts(trial.input())->relaxed(), trial.order};
  CHECK(method.run(relaxed, patient()).optimality.value().lower_bound <= optimum);
}

}  // namespace

TEST_CASE("the partial orders that the oracle tries are all there are") {
  // OEIS A001035.
  CHECK(Posets::of(4).all.size() == 219);
  CHECK(Posets::of(6).all.size() == 130023);
}

TEST_CASE("the searches find the optimum over all contexts of a small plan, and say so") {
  constexpr unsigned tasks = 50;
  std::map<std::string, Tally> tallies;
  for (unsigned seed = 0; seed < tasks; ++seed) {
    CAPTURE(seed);
    const Exhausted trial(seed);
    for (const std::string name : context_searches) {
      CAPTURE(name);
      check_search(trial, *find_method(name), tallies[name]);
    }
  }
  for (const auto& [name, tally] : tallies) {
    // The oracle lets steps overlap that conflict only in other linearisations, and a result does not.
    CHECK(100 * tally.values <= 101 * tally.optima);
    CHECK(tally.inexact <= tasks / 10);
  }
}

TEST_CASE("MLD leaves a small plan no ordering that can go in any context, unless effects then vary") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    // The others have a deadline.
    if (seed % 5 == 0) continue;
    CAPTURE(seed);
    const Exhausted trial(seed);
    const Order order = reported_order(report_of(*find_method("mld"), trial.input(), patient()));
    CHECK(trial.is_valid(order));
    CHECK(trial.order.contains(order));
    for (const Arc dropped : order.arcs()) {
      std::vector<Arc> rest;
      for (const StepId before : Ids<StepId>(order.size())) {
        for (const StepId after : Ids<StepId>(order.size())) {
          if (order.before(before, after) && Arc{before, after} != dropped) rest.push_back({before, after});
        }
      }
      const Order looser(order.size(), rest);
      CHECK((!trial.is_valid(looser) || trial.has_varying_effects(looser)));
    }
  }
}

TEST_CASE("no other context is tried if it might change the metric") {
  const std::string domain = R"((:predicates (cheap) (done)) (:functions (total-cost))
    (:action prepare :effect (cheap))
    (:action work :effect (and (done) (when (not (cheap)) (increase (total-cost) 1000)))))";
  const auto input = load_bodies(domain, "(:goal (done)) (:metric minimize (total-cost))", "(prepare)\n(work)");
  for (const char* method : {"mld", "reorder-orderings"}) CHECK(searched(input, method).metrics.ordered_pairs == 1);
  CHECK(!searched(input, "reorder-orderings").exact);
}

TEST_CASE("MLD ends on a plan whose every order has a state of its own") {
  const std::string domain = R"((:functions (x) (w ?s))
    (:action grow :parameters (?s) :precondition (>= (x) 0) :effect (assign (x) (+ (* (x) 2) (w ?s)))))";
  std::string objects;
  std::string weights;
  std::string plan;
  for (int step = 1; step <= 12; ++step) {
    const std::string name = "s" + std::to_string(step);
    objects += " " + name;
    weights += "(= (w " + name + ") " + std::to_string(step * step * step) + ")";
    plan += "(grow " + name + ")\n";
  }
  const auto input =
      load_bodies(domain, "(:objects" + objects + ") (:init (= (x) 1)" + weights + ") (:goal (and))", plan);
  CHECK(searched(input, "mld").steps.size() == 12);
}

TEST_CASE("every variant of a task has only valid orders, and they read back without a search") {
  std::size_t different = 0;
  for (unsigned seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const RandomPddl task(seed, {.numbers = seed % 3 != 0, .depth = seed % 3 == 2 ? 0U : 2U});
    const auto input = grounding::with_freed_updates(task.load(task.plan()));
    const auto contexts = grounding::make_contexts(input);
    Dice dice(seed);
    std::vector<Variant> variants(task.size() + 1);
    for (Variant& variant : variants) variant = static_cast<Variant>(dice.below(1000));
    const Order usual = deorder_mld(input.classical()->plan).order;
    const Order varied =
        deorder_mld({contexts->near(input.classical()->plan.order, variants), input.classical()->plan.order}).order;
    for (const Order& order : {usual, varied}) {
      CHECK(task.always_solves(order, {}));
      CHECK(is_valid({contexts->near(order, {}), order}));
    }
    different += usual.arcs() != varied.arcs() ? 1 : 0;
  }
  CHECK(different > 1);
}

TEST_CASE("a plan too large to exhaust still gets other disjuncts, proofs and orders of updates") {
  const std::string domain = R"((:predicates (p ?x) (q ?x) (r ?x) (ready ?x)) (:functions (level ?x))
    (:derived (ready ?x) (or (p ?x) (q ?x)))
    (:action set-r :parameters (?x) :effect (r ?x))
    (:action set-p :parameters (?x) :precondition (r ?x) :effect (p ?x))
    (:action set-q :parameters (?x) :effect (q ?x))
    (:action use :parameters (?x) :precondition (ready ?x))
    (:action fill :parameters (?x) :effect (assign (level ?x) 3))
    (:action look :parameters (?x) :precondition (not (= (level ?x) 1))))";
  const auto plan_for = [&](const std::vector<std::string>& actions, const std::string& objects) {
    std::string problem = "(:objects";
    std::string init;
    std::string plan;
    for (const char object : objects) {
      problem += std::string(" ") + object;
      init += std::string("(= (level ") + object + ") 0)";
      for (const std::string& action : actions) plan += "(" + action + " " + object + ")";
    }
    return load_bodies(domain, problem + ") (:init " + init + ") (:goal (and))", plan);
  };
  // With (q), the use waits for one step and not for two.
  const auto proofs = plan_for({"set-r", "set-p", "set-q", "use"}, "abcdef");
  CHECK(solve(proofs, "deorder-orderings").metrics.ordered_pairs == 6 * 3);
  CHECK(searched(proofs, "deorder-orderings").metrics.ordered_pairs == 6 * 2);

  // Both looks can go on one side of the fill.
  const auto updates = plan_for({"look", "fill", "look"}, "abcdefgh");
  CHECK(solve(updates, "reorder").metrics.makespan == 3 * time_unit);
  const Report report = searched(updates, "reorder");
  CHECK(report.metrics.makespan == 2 * time_unit);
  CHECK(report.exact);
}

TEST_CASE("a step that lasts as long as it costs gets the duration of its new context") {
  const auto input =
      load_bodies(R"((:predicates (oiled)) (:functions (total-cost))
      (:action oil :effect (and (oiled) (increase (total-cost) 1)))
      (:action turn :effect (and (increase (total-cost) 1) (when (not (oiled)) (increase (total-cost) 5)))))",
                  "(:init (= (total-cost) 0)) (:goal (and))", "(turn)(oil)", {grounding::LoadOptions::Durations::cost});
  const Report quickest = searched(input, "reorder");
  CHECK(quickest.metrics.makespan == 2 * time_unit);
  CHECK(quickest.metrics.cost == 2);
  CHECK(quickest.exact);
  // Unordered, the two would have no one duration.
  const Report loosest = searched(input, "reorder-orderings");
  CHECK(loosest.metrics.ordered_pairs == 1);
  CHECK_FALSE(loosest.exact);
}

}  // namespace loosen::testing
