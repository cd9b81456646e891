// The bound of `improve` on every plan of the task, against exhaustive search.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "loosen/loosen.h"
#include "output/wording.h"
#include "support/pddl.h"
#include "support/random_costs.h"
#include "support/random_pddl.h"
#include "support/random_results.h"
#include "support/random_temporal.h"

namespace loosen::testing {
namespace {

/// No move is left, so a better plan is the prover's, and the upper bound hides no bound that is too high.
Options prover_alone(Objective objective, std::vector<std::string> without = {}) {
  without.insert(without.end(), {"shift", "reinsert", "substitute", "avoid", "reachieve", "replan", "insert", "reroute",
                                 "exchange", "zoom", "restart", "elimination"});
  // The order of the steps is beside the point.
  without.insert(without.end(), {"annealing", "window-annealing", "effect-annealing", "ordering-sat", "beam-search",
                                 "branch-and-bound"});
  return {.minimize = objective,
          .time_limit = std::chrono::hours(1),
          .work_limit = 300,
          .without = std::move(without),
          .stats = true};
}

Optimality claim_of(const Result& result) {
  REQUIRE_MESSAGE(result.optimality, result.why_no_bound);
  CHECK(result.optimality->covers_task);
  return *result.optimality;
}

std::vector<std::string> sequence_of(const Result& result) {
  std::vector<std::string> names;
  for (const StepId step : result.sequence) names.push_back(result.steps[step].action);
  return names;
}

std::string remarks_on(const Result& result) {
  return fmt::format("{}", fmt::join(output::remarks(result), "\n"));
}

/// A robot with two hands takes balls to the other room. The plan takes one at a time.
Inputs balls(int count) {
  std::string objects;
  std::string init;
  std::string goal;
  std::string plan;
  for (int ball = 0; ball < count; ++ball) {
    objects += fmt::format(" b{}", ball);
    init += fmt::format("(at b{} here)", ball);
    goal += fmt::format("(at b{} there)", ball);
    plan += fmt::format("(pick b{0} here left)\n(go here there)\n(drop b{0} there left)\n(go there here)\n", ball);
  }
  return inputs_of(R"((:types ball room hand) (:predicates (in ?r) (at ?b ?r) (free ?h) (holds ?h ?b))
    (:action go :parameters (?a ?b - room) :precondition (in ?a) :effect (and (not (in ?a)) (in ?b)))
    (:action pick :parameters (?b - ball ?r - room ?h - hand) :precondition (and (in ?r) (at ?b ?r) (free ?h))
      :effect (and (not (at ?b ?r)) (not (free ?h)) (holds ?h ?b)))
    (:action drop :parameters (?b - ball ?r - room ?h - hand) :precondition (and (in ?r) (holds ?h ?b))
      :effect (and (at ?b ?r) (free ?h) (not (holds ?h ?b)))))",
                   "(:objects here there - room left right - hand" + objects +
                       " - ball) (:init (in here) (free left) (free right) " + init + ") (:goal (and " + goal + "))",
                   plan);
}

/// The short way needs fuel that cannot be had. `more` goes into the problem.
Inputs shortcut(const std::string& more) {
  return inputs_of(R"((:predicates (home) (halfway) (there)) (:functions (fuel) (spent) (score))
    (:action fly :precondition (and (home) (>= (fuel) 10)) :effect (and (not (home)) (there) (increase (spent) 1)))
    (:action walk :precondition (home) :effect (and (not (home)) (halfway) (increase (spent) 2) (decrease (fuel) 1)))
    (:action walk-on :precondition (halfway) :effect (and (not (halfway)) (there) (increase (spent) 3)))
    (:action spill :precondition (home) :effect (decrease (fuel) 1))
    (:action play :precondition (and (home) (< (score) 0)) :effect (increase (score) 1)))",
                   "(:init (home) (= (fuel) 5) (= (spent) 10) (= (score) 0)) (:goal (there)) " + more,
                   "(walk)\n(walk-on)");
}

}  // namespace

TEST_CASE("each way to prove finds and proves the optimum of random tasks with costs") {
  const std::vector<std::vector<std::string>> switches{{},
                                                       {"potential-search", "operator-counting"},
                                                       {"landmark-cut"},
                                                       {"landmark-cut", "operator-counting", "mutex-pruning"},
                                                       {"mutex-pruning", "symmetries"}};
  std::size_t improved = 0;
  for (unsigned seed = 0; seed < seeds(150); ++seed) {
    CAPTURE(seed);
    const bool rewards = seed % 4 == 3;
    const RandomCosts task(seed, seed % 3 == 2, rewards);
    const double optimum = task.least_cost();
    for (const std::vector<std::string>& without : switches) {
      Options options = prover_alone(rewards ? Objective::metric : Objective::cost, without);
      options.threads = 1 + seed % 2;
      const Result result = improve(task.inputs(), options);
      const Optimality claim = claim_of(result);
      CHECK(claim.proved);
      CHECK(to_units(rewards ? -claim.upper_bound.value() : claim.lower_bound) == optimum);
      CHECK(task.cost_of(sequence_of(result)) == optimum);
      improved += result.metrics.cost < result.metrics.input_cost ? 1 : 0;
    }
  }
  CHECK(improved > seeds(300));
}

TEST_CASE("no bound from the schemas, from the linear program or on the makespan is above the optimum") {
  std::array<std::size_t, 3> tight{};
  for (unsigned seed = 0; seed < seeds(150); ++seed) {
    CAPTURE(seed);
    const RandomCosts task(seed, seed % 3 == 2, false);
    const auto check = [&](const Options& options, double optimum, std::size_t& count) {
      const double bound = to_units(claim_of(improve(task.inputs(), options)).lower_bound);
      CHECK(bound <= optimum);
      count += bound == optimum && bound > 0 ? 1 : 0;
    };
    check(prover_alone(Objective::cost, {"relaxed-task"}), task.least_cost(), tight[0]);
    check(prover_alone(Objective::cost, {"landmark-cut", "potential-search", "lifted-landmarks"}), task.least_cost(),
          tight[1]);
    check(prover_alone(Objective::makespan), static_cast<double>(task.least_makespan()), tight[2]);
  }
  for (const std::size_t count : tight) CHECK(count > seeds(10));
}

TEST_CASE("ADL and derived predicates get a proof, and numbers a bound") {
  std::size_t numeric_proofs = 0;
  for (unsigned seed = 0; seed < seeds(600); ++seed) {
    CAPTURE(seed);
    const bool numbers = seed % 2 == 0;
    const RandomPddl task(seed, {.numbers = numbers, .most_steps = 8});
    const Time optimum = static_cast<Time>(task.fewest_steps()) * time_unit;
    const Result result =
        improve(task.inputs(), prover_alone(Objective::cost, {seed % 4 < 2 ? "landmark-cut" : "potential-search"}));
    const Optimality claim = claim_of(result);
    CHECK(claim.lower_bound <= optimum);
    CHECK((claim.proved || numbers));
    if (claim.proved) CHECK(to_time(result.metrics.cost) == optimum);
    numeric_proofs += numbers && claim.proved && optimum > 0 ? 1 : 0;
  }
  CHECK(numeric_proofs > seeds(15));
}

TEST_CASE("no temporal plan beats the bounds") {
  std::size_t positive = 0;
  for (unsigned seed = 0; seed < seeds(120); ++seed) {
    CAPTURE(seed);
    const RandomTemporal task(seed, 2 + seed % 3, seed % 2 == 0);
    const Inputs inputs = inputs_of(task.domain(), task.problem(), task.plan());
    const Time makespan = claim_of(improve(inputs, prover_alone(Objective::makespan))).lower_bound;
    const Time steps = claim_of(improve(inputs, prover_alone(Objective::cost))).lower_bound;
    for (const RandomTemporal& part : task.subsets()) {
      const Time shortest = part.shortest(100 * time_unit);
      CHECK(makespan <= shortest);
      if (shortest < 100 * time_unit) CHECK(to_units(steps) <= static_cast<double>(part.size()));
    }
    positive += makespan > 0 || steps > 0 ? 1 : 0;
  }
  CHECK(positive > seeds(15));
}

TEST_CASE("symmetries prove what is out of reach without them") {
  Options options = prover_alone(Objective::cost);
  const Result result = improve(balls(16), options);
  CHECK(result.steps.size() == 47);
  check_has(remarks_on(result), {"the cost is 47, proved optimal among all plans of the task"});
  options.without.emplace_back("symmetries");
  const Result open = improve(balls(16), options);
  CHECK(!claim_of(open).proved);
  check_has(remarks_on(open), {"the cost is 64, at most ", "% above the optimum, which is at least "});
}

TEST_CASE("a task that is not ground has a bound from its schemas") {
  const Result result = improve(balls(50), prover_alone(Objective::cost, {"relaxed-task"}));
  // A pick and a drop for each ball, and one way.
  CHECK(claim_of(result).lower_bound == 101 * time_unit);
}

TEST_CASE("a plan of the relaxed task that the numbers reject leaves a bound, and no proof") {
  const Result result =
      improve(shortcut("(:metric minimize (+ 1 (* 2 (spent))))"), {.time_limit = std::chrono::hours(1)});
  CHECK(result.metrics.metric_after == 31);
  CHECK(!claim_of(result).proved);
  CHECK(claim_of(result).lower_bound == 23 * time_unit);
  check_has(remarks_on(result), {"the metric is 31, at most 35% above the optimum, which is at least 23"});
}

TEST_CASE("a plan that is cheapest only in the relaxed task does not push out a better one") {
  const Inputs inputs = inputs_of(R"((:predicates (done) (rainy)) (:functions (total-cost))
    (:action wait :effect (and (rainy) (increase (total-cost) 1)))
    (:action slow :effect (and (done) (increase (total-cost) 100)))
    (:action fair :effect (and (done) (increase (total-cost) 13)))
    (:action gamble :effect (and (done) (increase (total-cost) 1) (when (not (rainy)) (increase (total-cost) 50))))
    (:action dry :precondition (rainy) :effect (not (rainy))))",
                                  "(:init (= (total-cost) 0)) (:goal (done))", "(slow)");
  for (std::uint64_t work = 1; work < 30; ++work) {
    Options options{.minimize = Objective::cost, .time_limit = std::chrono::hours(1), .work_limit = work};
    const double cost = improve(inputs, options).metrics.cost;
    CHECK((cost == 100 || cost <= 13));
  }
}

TEST_CASE("costs that cancel out get a bound, whatever doubles make of their sum") {
  const Inputs inputs = inputs_of(R"((:predicates (owed) (paid) (done)) (:functions (total-cost))
    (:action pay :effect (and (paid) (increase (total-cost) 40000000000.3)))
    (:action refund :precondition (and (paid) (owed)) :effect (and (not (owed)) (done) (decrease (total-cost) 40000000000.1))))",
                                  "(:init (owed) (= (total-cost) 0)) (:goal (done))", "(pay)\n(refund)");
  CHECK(to_units(claim_of(improve(inputs, prover_alone(Objective::cost))).lower_bound) <= 0.2001);
}

TEST_CASE("a goal that only forbidden steps reach is said to be out of reach") {
  const Options options{.constraints = Source("rules.txt", "forbid fly\nforbid walk-on")};
  CHECK(has(message_of<NoSchedule>([&] { return improve(shortcut(""), options); }), "No plan reaches the goal"));
}

TEST_CASE("a forbidden action is no part of the bound") {
  const Options options{.constraints = Source("rules.txt", "forbid fly"), .time_limit = std::chrono::hours(1)};
  CHECK(claim_of(improve(shortcut("(:metric minimize (spent))"), options)).proved);
}

TEST_CASE("a maximised metric gets an upper bound, which is stored") {
  const Result result =
      improve(shortcut("(:metric maximize (- 100 (/ (spent) 2)))"), {.time_limit = std::chrono::hours(1)});
  const std::string json = output::to_json(result);
  check_has(json, {R"("proved": false, "lower_bound": 92.5, "upper_bound": 94.5, "scope": "task")"});
  check_has(remarks_on(result), {"at most 3% below the optimum, which is at most 94.5"});
  CHECK(output::to_json(output::from_json(json)) == json);
}

TEST_CASE("where there is no bound, the result says why") {
  const auto reason = [](const Inputs& inputs, Objective objective = Objective::metric) {
    const Result result = improve(inputs, prover_alone(objective));
    CHECK(!result.optimality);
    CHECK(has(remarks_on(result), "there is no bound on the optimum, since " + result.why_no_bound));
    return output::from_json(output::to_json(result)).why_no_bound;
  };
  CHECK(reason(shortcut("(:metric minimize (* (spent) (spent)))")) == "the metric is not linear");
  CHECK(has(reason(shortcut("(:metric minimize (- (spent) (total-time)))")), "the longer a plan takes"));
  CHECK(has(reason(shortcut("(:metric maximize (score))")), "steps such as (play) may improve the value"));
  CHECK(has(reason(shortcut(""), Objective::orderings), "ordered pairs"));
}

TEST_CASE("steps that conflict count against the makespan") {
  Options options{.time_limit = std::chrono::hours(1)};
  CHECK(claim_of(improve(example_inputs("idle-trucks"), options)).proved);
  options.without = {"planning-graph"};
  CHECK(claim_of(improve(example_inputs("idle-trucks"), options)).lower_bound == 2 * time_unit);
}

TEST_CASE("the makespan's bound follows the user's durations") {
  Options options = prover_alone(Objective::makespan);
  options.durations = Source("durations.csv", "walk,2\nwalk-on,3.5\nfly,4\nspill,2\nplay,1\n");
  CHECK(claim_of(improve(shortcut(""), options)).lower_bound == to_time(5.5));
  CHECK(claim_of(improve(shortcut(""), options)).proved);
}

}  // namespace loosen::testing
