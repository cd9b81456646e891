// Valid partial orders of ADL and numeric steps, against an exhaustive search in the PDDL task itself.
#include "core/lists.h"
#include "support/exhaustive.h"
#include "support/pddl.h"
#include "support/random_pddl.h"
#include "support/random_results.h"

namespace loosen::testing {
namespace {

/// A random task with durations, a random valid partial order of its steps, and what is best for that order.
class Trial {
 public:
  Trial(unsigned seed, RandomPddl::Features features) : task_(seed, features) {
    for_each_linearisation(Order(task_.size(), {}), {}, [&](const Sequence& sequence) {
      if (auto footprints = task_.run(sequence)) valid_runs_.emplace(sequence, std::move(*footprints));
    });
    const std::vector<Order> orders = valid_parts(Order::total(task_.size()));
    order_ = orders[Dice(seed).below(orders.size())];
    input_ = task_.load(task_.plan(order_), {.durations = parser::Source("d.csv", "act0,1\nact1,1\nact2,2\nact3,3")});
  }

  [[nodiscard]] const Order& order() const { return order_; }
  [[nodiscard]] const grounding::InputPlan& input() const { return input_.value(); }

  /// Fails the test unless the result is valid, and its times keep its order and PDDL's mutex rule.
  [[nodiscard]] Report checked(const std::string& method) const {
    CAPTURE(method);
    Report report = report_of(*find_method(method), input(), patient());
    const Order order = order_of(report);
    CHECK(task_.always_solves(order, report.blocks));
    Sequence by_time = report.sequence;
    stable_sort_by(by_time, [&](StepId step) { return report.steps[step].start; });
    REQUIRE(valid_runs_.contains(by_time));
    const std::vector<Footprint>& footprints = valid_runs_.at(by_time);
    for (std::size_t later = 0; later < task_.size(); ++later) {
      const StepId second = by_time[later];
      for (const StepId first : std::span(by_time).first(later)) {
        CHECK_FALSE(order.before(second, first));
        if (order.before(first, second) || footprints[first].conflicts_with(footprints[second]))
          CHECK(report.steps[first].start + duration(first) <= report.steps[second].start);
      }
    }
    return report;
  }

  [[nodiscard]] static Order order_of(const Report& report) {
    std::vector<Arc> arcs;
    for (const Ordering& ordering : report.orderings) arcs.push_back({ordering.before, ordering.after});
    return {report.steps.size(), arcs};
  }

  /// The orders within `whole` all of whose linearisations are valid.
  [[nodiscard]] std::vector<Order> valid_parts(const Order& whole) const {
    const auto blank = std::make_shared<Task>();
    blank->steps.resize(task_.size());
    std::vector<Order> parts;
    for_each_deordering({blank, whole}, [&](const ParallelPlan& part) {
      bool valid = true;
      for_each_linearisation(part.order, {},
                             [&](const Sequence& sequence) { valid = valid && valid_runs_.contains(sequence); });
      if (valid) parts.push_back(part.order);
    });
    return parts;
  }

  [[nodiscard]] Time shortest_schedule(const Order& order) const {
    Time best = never;
    for_each_linearisation(order, {}, [&](const Sequence& sequence) {
      if (valid_runs_.contains(sequence)) best = std::min(best, length(order, sequence));
    });
    return best;
  }

 private:
  [[nodiscard]] Time duration(StepId step) const { return input().classical()->plan.task->steps[step].duration; }

  /// Each step waits for the earlier ones that the order or a conflict puts before it.
  [[nodiscard]] Time length(const Order& order, const Sequence& sequence) const {
    const std::vector<Footprint>& footprints = valid_runs_.at(sequence);
    std::vector<Time> ends(sequence.size());
    Time longest = 0;
    for (std::size_t later = 0; later < sequence.size(); ++later) {
      const StepId second = sequence[later];
      Time start = 0;
      for (const StepId first : std::span(sequence).first(later)) {
        if (order.before(first, second) || footprints[first].conflicts_with(footprints[second]))
          start = std::max(start, ends[first]);
      }
      ends[second] = start + duration(second);
      longest = std::max(longest, ends[second]);
    }
    return longest;
  }

  RandomPddl task_;
  std::map<Sequence, std::vector<Footprint>> valid_runs_;
  Order order_;
  std::optional<grounding::InputPlan> input_;
};

/// In turn: ADL, ADL with numbers, and numbers alone.
RandomPddl::Features features_for(unsigned seed) {
  return {.static_atoms = false, .numbers = seed % 3 != 0, .depth = seed % 3 == 2 ? 0U : 1 + seed % 2};
}

/// "Proved optimal" must be the optimum, and nothing may be below it. Returns whether the report says so.
template <class Value>
bool check_claim(const Report& report, Value value, Value optimum) {
  REQUIRE(report.optimality.has_value());
  CHECK(report.optimality.value().proved);
  CHECK(value >= optimum);
  CHECK(report.exact != report.choices.any());
  if (report.exact) CHECK(value == optimum);
  return report.exact;
}

const unsigned trials = seeds(240);

}  // namespace

TEST_CASE("schedule keeps a valid partial order as it is, and finds its shortest execution") {
  std::size_t exact = 0;
  std::size_t pinned = 0;
  for (unsigned seed = 0; seed < trials; ++seed) {
    CAPTURE(seed);
    const Trial trial(seed, features_for(seed));
    const Report report = trial.checked("schedule");
    CHECK(Trial::order_of(report).arcs() == trial.order().arcs());
    CHECK(report.metrics.input_ordered_pairs == trial.order().ordered_pairs());
    CHECK(report.metrics.makespan == shortest_execution(trial.input().classical()->plan));
    exact += check_claim(report, report.metrics.makespan, trial.shortest_schedule(trial.order())) ? 1 : 0;
    pinned += trial.input().classical()->unpinned ? 1 : 0;
  }
  CHECK(exact > trials * 3 / 4);
  // These are valid only for different reasons in different linearisations.
  CHECK(pinned > trials / 8);
}

TEST_CASE("deordering a valid partial order only removes orderings, and its claims hold") {
  std::size_t exact = 0;
  for (unsigned seed = 0; seed < trials; ++seed) {
    CAPTURE(seed);
    const Trial trial(seed, features_for(seed));
    for (const char* method : {"kk", "mld", "deorder-orderings", "deorder-makespan"})
      CHECK(trial.order().contains(Trial::order_of(trial.checked(method))));
    // These two order steps that conflict, as they must, and say so.
    for (const char* method : {"prf", "vpc"}) {
      const Report report = trial.checked(method);
      const bool warns =
          !report.warnings.empty() && has(report.warnings.back(), "orderings that the input leaves open");
      CHECK(trial.order().contains(Trial::order_of(report)) != warns);
    }
    CHECK(trial.checked("blocks").metrics.ordered_pairs <= trial.order().ordered_pairs());

    std::uint64_t fewest = trial.order().ordered_pairs();
    Time shortest = never;
    for (const Order& part : trial.valid_parts(trial.order())) {
      fewest = std::min(fewest, part.ordered_pairs());
      shortest = std::min(shortest, trial.shortest_schedule(part));
    }
    const Report loosest = trial.checked("deorder-orderings");
    const Report quickest = trial.checked("deorder-makespan");
    exact += check_claim(loosest, loosest.metrics.ordered_pairs, fewest) ? 1 : 0;
    check_claim(quickest, quickest.metrics.makespan, shortest);

    // Other contexts only add to what the input's own allows.
    std::uint64_t fewest_as_fixed = trial.order().ordered_pairs();
    for_each_deordering(trial.input().classical()->plan, [&](const ParallelPlan& part) {
      fewest_as_fixed = std::min(fewest_as_fixed, part.order.ordered_pairs());
    });
    CHECK(loosest.metrics.ordered_pairs <= fewest_as_fixed);
    CHECK(quickest.metrics.makespan <= shortest_execution(trial.input().classical()->plan));
  }
  CHECK(exact == trials);
}

TEST_CASE("reordering a valid partial order loses nothing, and its claims hold") {
  for (unsigned seed = 0; seed < trials; ++seed) {
    CAPTURE(seed);
    const Trial trial(seed, features_for(seed));
    const Report report = trial.checked("reorder");
    CHECK(report.metrics.makespan <= shortest_execution(trial.input().classical()->plan));
    check_claim(report, report.metrics.makespan, trial.shortest_schedule(Order(trial.order().size(), {})));
    CHECK(trial.checked("reorder-orderings").metrics.ordered_pairs <= trial.order().ordered_pairs());
  }
}

}  // namespace loosen::testing
