#include "postprocess/prune.h"

#include "grounding/load/derive.h"
#include "grounding/space/pddl_action_space.h"
#include "output/formats.h"
#include "postprocess/temporal/deorder.h"
#include "support/exhaustive.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

Pruning pruning_of(const grounding::InputPlan& input, const Task* exact = nullptr) {
  const ActionPlan plan = grounding::action_plan(input);
  const auto simulation = grounding::make_action_space(input.ground)->simulate(plan);
  return prune(*simulation, plan.trace, plan.actions.size(), exact, patient());
}

grounding::InputPlan pruned(const grounding::InputPlan& input, bool by_max_sat = false) {
  const auto [kept, proved] = pruning_of(input, by_max_sat ? &input.task() : nullptr);
  CHECK(proved);
  return grounding::pruned_input(input, subplan(grounding::action_plan(input), kept), kept, proved);
}

/// Each step becomes an action of its own.
grounding::InputPlan as_pddl(const Task& task) {
  const auto all = [&](const std::vector<Literal>& literals) {
    std::string text;
    for (const Literal literal : literals) text += task.name(literal);
    return text;
  };
  std::string domain = "(:predicates (p0) (p1) (p2) (p3)) (:functions (total-cost))";
  std::string plan;
  for (const Step& step : task.steps) {
    const std::string name = "s" + std::to_string(step.number);
    domain += "(:action " + name + " :precondition (and " + all(step.consumes) + ") :effect (and " +
              all(step.produces) + "(increase (total-cost) " + std::to_string(step.cost) + ")))";
    plan += "(" + name + ")\n";
  }
  std::string init;
  for (const Literal literal : task.literals()) init += task.initial[literal] ? task.name(literal) : "";
  return load_bodies(domain, "(:init " + init + ") (:goal (and " + all(task.goal) + "))", plan);
}

}  // namespace

TEST_CASE("both searches find the cheapest subsequence") {
  std::size_t kept_some = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    Task task = random_task(dice, 2 + dice.below(9));
    for (Step& step : task.steps) step.cost = 0.5 * static_cast<double>(dice.below(6));
    std::pair<double, std::size_t> cheapest{HUGE_VAL, 0};
    for (unsigned subset = 0; subset < 1U << task.size(); ++subset) {
      Sequence sequence;
      double cost = 0;
      for (const StepId step : task.step_ids()) {
        if ((subset >> step & 1U) == 0) continue;
        sequence.push_back(step);
        cost += task.steps[step].cost;
      }
      if (runs(task, sequence)) cheapest = std::min(cheapest, {cost, sequence.size()});
    }
    for (const bool by_max_sat : {false, true}) {
      const Report report = solve(pruned(as_pddl(task), by_max_sat), "prf");
      CHECK(std::pair(report.metrics.cost, report.steps.size()) == cheapest);
      CHECK(report.steps.size() + report.removed.size() == task.size());
    }
    kept_some += cheapest.second > 1 ? 1 : 0;
  }
  CHECK(kept_some > 20);
}

TEST_CASE("a detour is removed and listed, and the other steps keep their ids") {
  const auto input = load(trucks_domain, trucks_problem, "(drive t1 a b)\n(drive t1 b a)\n" + trucks_plan);
  CHECK(solve(input, "prf").removed.empty());
  const Report report = solve(pruned(input, true), "kk");
  CHECK(report.steps.front().number == 3);
  CHECK(report.metrics.metric_before == 16.5);
  CHECK(report.metrics.metric_after == 8.5);
  check_has(output::to_timed_plan(report), {"saves a cost of 8", "; removed #2 (drive t1 b a)"});
  CHECK(load(trucks_domain, trucks_problem, output::to_json(report)).classical()->plan.order.ordered_pairs() == 6);
}

TEST_CASE("conditional and numeric effects are simulated") {
  const std::string domain = R"((:predicates (on) (done)) (:functions (n))
    (:action flip :effect (and (when (on) (not (on))) (when (not (on)) (on))))
    (:action count :effect (increase (n) 1))
    (:action finish :precondition (and (on) (>= (n) 2)) :effect (done)))";
  const auto input =
      load_bodies(domain, "(:init (= (n) 0)) (:goal (done))", "(flip)(count)(flip)(count)(flip)(count)(finish)");
  CHECK(solve(pruned(input), "prf").steps.size() == 4);
}

TEST_CASE("pruning a temporal plan leaves it temporal, and makes no conflict") {
  const std::string domain = R"((:predicates (off) (p) (q) (g)) (:durative-action idle :duration (= ?duration 1))
    (:action block :effect (off)) (:action one :effect (and (q) (when (not (off)) (p)))) (:action two :effect (and (g) (not (p))))
    (:action three :precondition (q) :effect (g)))";
  CHECK(pruned(load_bodies(domain, "(:goal (g))", "0: (idle) [1]\n1: (one)\n2: (three)")).temporal()->steps.size() ==
        2);
  const auto input = load_bodies(domain, "(:goal (and (q) (g)))", "0: (idle) [1]\n0: (block)\n1: (one)\n1: (two)");
  CHECK(pruning_of(input).kept == std::vector{false, true, true, true});
}

TEST_CASE("a temporal plan keeps what an over all condition needs") {
  const std::string domain = R"((:predicates (lit) (done))
    (:durative-action burn :duration (= ?duration 5) :effect (and (at start (lit)) (at end (not (lit)))))
    (:durative-action mend :duration (= ?duration 2) :condition (over all (lit)) :effect (at end (done))))";
  const auto input = pruned(load_bodies(domain, "(:goal (done))", "0: (burn) [5]\n6: (burn) [5]\n7: (mend) [2]"));
  const Report report = checked(input, deorder_temporal(*input.temporal()), "prf");
  REQUIRE(report.removed.size() == 1);
  CHECK(report.removed[0].number == 1);
  CHECK(report.metrics.makespan == 5 * time_unit);
}

}  // namespace loosen::testing
