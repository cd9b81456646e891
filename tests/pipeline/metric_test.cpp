// The problem's metric is read as VAL reads it, and gets no worse unless the user asks.
#include <fmt/format.h>

#include "loosen/loosen.h"
#include "output/wording.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

/// Two steps that spend 2, where one step would spend 1000, or with the coach `coach`.
Inputs trip(const std::string& fluent, const std::string& metric, int coach = 1000) {
  const std::string domain = fmt::format(
      R"((:predicates (home) (halfway) (there)) (:functions ({0}))
      (:action walk-out :precondition (home) :effect (and (not (home)) (halfway) (increase ({0}) 1)))
      (:action walk-on :precondition (halfway) :effect (and (not (halfway)) (there) (increase ({0}) 1)))
      (:action charter :precondition (home) :effect (and (not (home)) (there) (increase ({0}) 1000)))
      (:action coach :precondition (home) :effect (and (not (home)) (there) (increase ({0}) {1}))))",
      fluent, coach);
  return inputs_of(domain, "(:init (home) (= (" + fluent + ") 0)) (:goal (there)) (:metric " + metric + ")",
                   "(walk-out) (walk-on)");
}

Result improved_at_leisure(const Inputs& inputs, Options options = {}) {
  options.time_limit = std::chrono::hours(1);
  return improve(inputs, options);
}

}  // namespace

TEST_CASE("plain improve shortens the plan only as far as the metric allows") {
  for (const std::string fluent : {"spent", "total-cost"}) {
    const std::string value = "(" + fluent + ")";
    for (const std::string& metric :
         {"minimize " + value, "maximize (- 5 " + value + ")", "minimize (+ (total-time) (* 2 " + value + "))"}) {
      CAPTURE(metric);
      CHECK(improved_at_leisure(trip(fluent, metric)).steps.size() == 2);
      CHECK(improved_at_leisure(trip(fluent, metric), {.minimize = Objective::cost}).steps.size() == 2);
      CHECK(improved_at_leisure(trip(fluent, metric, 2)).steps.at(0).action == "(coach)");
    }
  }
}

TEST_CASE("the metric gives way only when asked, and the summary then leads with that") {
  const Inputs inputs = trip("spent", "minimize (spent)", 3);
  const Result asked = improved_at_leisure(inputs, {.minimize = Objective::makespan});
  CHECK(asked.steps.size() == 1);
  check_has(output::remarks(asked).at(0), {"metric 2 before", "which is worse"});
  CHECK(improved_at_leisure(inputs, {.minimize = Objective::makespan, .keep_metric = true}).steps.size() == 2);
  const auto metric_within = [&](double factor, std::optional<Objective> objective) {
    return improved_at_leisure(inputs, {.minimize = objective, .max_cost = factor}).metrics.metric_after;
  };
  CHECK(metric_within(1.4, Objective::makespan) == 2);
  CHECK(metric_within(1.5, Objective::makespan) == 3);
  CHECK(metric_within(1.5, std::nullopt) == 2);
}

TEST_CASE("pruning and improve keep a step that earns something") {
  const Inputs inputs =
      inputs_of(R"((:predicates (done) (sold) (waved)) (:functions (profit)) (:action work :effect (done))
    (:action wave :effect (waved))
    (:action sell :precondition (not (sold)) :effect (and (sold) (increase (profit) 5))))",
                "(:init (= (profit) 0)) (:goal (done)) (:metric maximize (profit))", "(sell) (wave) (work)");
  for (const Result& result : {deorder(inputs, {.prune = true}), improved_at_leisure(inputs)}) {
    CHECK(result.metrics.metric_after == 5);
    CHECK(result.steps.size() == 2);
  }
}

TEST_CASE("reorder keeps the input's order if a shorter one is dearer") {
  const Inputs inputs =
      inputs_of(R"((:predicates (cheap) (bought) (shipped)) (:functions (price) (paid))
    (:durative-action haggle :duration (= ?duration 5) :effect (and (at end (cheap)) (at end (assign (price) 1))))
    (:durative-action buy :duration (= ?duration 5) :effect (and (at end (bought)) (at start (increase (paid) (price))))))",
                "(:init (= (price) 9) (= (paid) 0)) (:goal (and (cheap) (bought))) (:metric minimize (paid))",
                "0: (haggle) [5]\n5.01: (buy) [5]");
  const Result kept = reorder(inputs);
  CHECK(kept.metrics.metric_after == 1);
  CHECK_FALSE(kept.optimality.value().proved);
  check_has(kept.warnings.at(0), {"metric", "--minimize"});
  CHECK(reorder(inputs, {.minimize = Objective::makespan}).metrics.metric_after == 9);
}

TEST_CASE("the metric is read after the last step, which waits if that pays") {
  const auto market = [](const std::string& prices, const std::string& plan) {
    return inputs_of(
        "(:predicates (sold)) (:functions (price)) (:durative-action sell :duration (= ?duration 5) :effect (at end "
        "(sold)))",
        "(:init " + prices + ") (:goal (sold)) (:metric minimize (price))", plan);
  };
  CHECK(validate(market("(= (price) 1) (at 9 (= (price) 7))", "0: (sell) [5]")).metric == 1);
  const Inputs falling = market("(= (price) 7) (at 9 (= (price) 1))", "6: (sell) [5]");
  for (const Result& result : {deorder(falling), reorder(falling), improved_at_leisure(falling)})
    CHECK(result.metrics.metric_after == 1);
}

TEST_CASE("pruning keeps a step that makes the plan end after a price has fallen") {
  const Inputs inputs = inputs_of(
      "(:predicates (done ?m)) (:functions (price)) (:durative-action wash :parameters (?m) :duration (= ?duration 2) "
      ":effect (at end (done ?m)))",
      "(:objects a b) (:init (= (price) 10) (at 20 (= (price) 1))) (:goal (done a)) (:metric minimize (price))",
      "0: (wash a) [2]\n21: (wash b) [2]");
  CHECK(deorder(inputs, {.prune = true}).metrics.metric_after == 1);
}

TEST_CASE("the default epsilon gives way to the metric as far as plain VAL allows") {
  const Inputs inputs = inputs_of(
      "(:predicates (p) (q)) (:durative-action a :duration (= ?duration 2) :effect (at end (p))) "
      "(:durative-action b :duration (= ?duration 2) :condition (at start (p)) :effect (at end (q)))",
      "(:goal (q)) (:metric minimize (total-time))", "0: (a) [2]\n2.0015: (b) [2]");
  for (const Result& result : {deorder(inputs), reorder(inputs)}) {
    CHECK(result.metrics.makespan == to_time(4.0011));
    CHECK(result.warnings.empty());
  }
}

TEST_CASE("where the input misses a deadline, improve prefers a plan that keeps the metric") {
  const Options options{.durations = Source("t", "*,5\ncoach,4\ncharter,3"),
                        .constraints = Source("c", "deadline * 8")};
  CHECK(improved_at_leisure(trip("spent", "minimize (spent)", 2), options).steps.at(0).action == "(coach)");
  CHECK(improved_at_leisure(trip("spent", "minimize (spent)"), options).steps.size() == 1);
}

TEST_CASE("the method improve keeps the metric in a comparison too") {
  CHECK(compare(trip("spent", "minimize (spent)"), {}, {find_method("improve")}).at(0).result.value().steps.size() ==
        2);
}

TEST_CASE("total-time of instantaneous steps") {
  const auto lamps = [](const std::string& plan) {
    return inputs_of("(:predicates (on ?l)) (:action light :parameters (?l) :effect (on ?l))",
                     "(:objects a b) (:init) (:goal (and (on a) (on b))) (:metric minimize (total-time))", plan);
  };
  CHECK(validate(lamps("0: (light a)\n10: (light b)")).metric == 2);
  const Result result = deorder(lamps("(light a) (light b)"));
  check_has(output::to_sequence(result), {"metric 2 before, 1 after; 2 if the steps run in sequence"});
  CHECK(validate(lamps(output::to_timed_plan(result))).metric == 1);
  CHECK(validate(lamps(output::to_sequence(result))).metric == 2);
}

}  // namespace loosen::testing
