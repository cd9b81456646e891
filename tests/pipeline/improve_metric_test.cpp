// `improve` under the problem's own metric.
#include <random>

#include <fmt/format.h>

#include "loosen/loosen.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

Result best_of(const Inputs& inputs, Options options = {}) {
  options.time_limit = std::chrono::hours(1);
  return improve(inputs, options);
}

double metric_of(const Inputs& inputs, const Options& options = {}) {
  return best_of(inputs, options).metrics.metric_after.value();
}

/// A flight burns 100 in one step, and two rides 10.
Inputs journey(const std::string& metric) {
  return inputs_of(R"((:predicates (home) (halfway) (there)) (:functions (fuel) (fare))
    (:action fly :precondition (home) :effect (and (not (home)) (there) (increase (fuel) 100) (increase (fare) 1)))
    (:action ride :precondition (home) :effect (and (not (home)) (halfway) (increase (fuel) 5) (increase (fare) 2)))
    (:action ride-on :precondition (halfway) :effect (and (not (halfway)) (there) (increase (fuel) 5))))",
                   "(:init (home) (= (fuel) 0) (= (fare) 0)) (:goal (there)) " + metric, "(fly)");
}

/// A walk from p0 to the last place, with a toll on each road and a prize at each place.
struct PrizeWalk {
  static constexpr int places = 6;

  explicit PrizeWalk(unsigned seed) {
    std::mt19937 random(seed);
    for (int place = 0; place < places; ++place) {
      prizes.push_back(static_cast<int>(random() % 12));
      std::vector<int>& from_here = tolls.emplace_back();
      for (int other = 0; other < places; ++other) from_here.push_back(1 + static_cast<int>(random() % 15));
    }
  }

  [[nodiscard]] Inputs inputs() const {
    std::string objects;
    std::string facts;
    for (int place = 0; place < places; ++place) {
      objects += fmt::format(" p{}", place);
      facts += fmt::format(" (= (prize p{}) {})", place, prizes[place]);
      for (int other = 0; other < places; ++other)
        facts += fmt::format(" (= (toll p{} p{}) {})", place, other, tolls[place][other]);
    }
    return inputs_of(R"((:predicates (at ?p) (taken ?p)) (:functions (toll ?a ?b) (prize ?p) (won) (paid))
      (:action go :parameters (?a ?b) :precondition (at ?a)
        :effect (and (not (at ?a)) (at ?b) (increase (paid) (toll ?a ?b))))
      (:action take :parameters (?p) :precondition (and (at ?p) (not (taken ?p)))
        :effect (and (taken ?p) (increase (won) (prize ?p)))))",
                     fmt::format("(:objects{}) (:init (at p0) (= (won) 0) (= (paid) 0){}) (:goal (at p{})) "
                                 "(:metric maximize (- (won) (paid)))",
                                 objects, facts, places - 1),
                     fmt::format("(go p0 p{})", places - 1));
  }

  /// By Bellman and Ford, over the place and the set of places seen.
  [[nodiscard]] int best_profit() const {
    std::map<std::pair<int, unsigned>, int> profits{{{0, 1U}, prizes[0]}};
    for (bool has_changed = true; std::exchange(has_changed, false);) {
      for (const auto& [state, profit] : std::map(profits)) {
        for (int next = 0; next < places; ++next) {
          const unsigned seen = state.second | 1U << next;
          const int own = profit - tolls[state.first][next] + (seen == state.second ? 0 : prizes[next]);
          const auto [known, is_new] = profits.try_emplace({next, seen}, own);
          has_changed = has_changed || is_new || own > known->second;
          known->second = std::max(known->second, own);
        }
      }
    }
    int best = std::numeric_limits<int>::min();
    for (const auto& [state, profit] : profits) {
      if (state.first == places - 1) best = std::max(best, profit);
    }
    return best;
  }

  std::vector<int> prizes;
  std::vector<std::vector<int>> tolls;
};

}  // namespace

TEST_CASE("the metric is the default objective, and the cost where there is no total-cost") {
  const Inputs inputs = journey("(:metric minimize (fuel))");
  const Result result = best_of(inputs);
  CHECK(result.method == "improve-metric");
  CHECK(result.metrics.metric_after == 10);
  CHECK(metric_of(inputs, {.minimize = Objective::cost}) == 10);
  CHECK(metric_of(inputs, {.minimize = Objective::cost, .max_cost = 1}) == 10);
  CHECK(metric_of(inputs, {.minimize = Objective::makespan}) == 100);
  CHECK(best_of(journey("")).method == "improve");
  check_has(message_of<NotApplicable>([] { return best_of(journey(""), {.minimize = Objective::metric}); }),
            {"no :metric"});
  CHECK_THROWS_AS(static_cast<void>(reorder(inputs, {.minimize = Objective::metric})), InvalidOption);
}

TEST_CASE("a metric may have any form and direction") {
  CHECK(metric_of(journey("(:metric maximize (- 7 (fuel)))")) == -3);
  CHECK(metric_of(journey("(:metric minimize (* (fuel) (fare)))")) == 20);
  CHECK(metric_of(journey("(:metric maximize (/ (fare) (fuel)))")) == doctest::Approx(0.2));
  CHECK(metric_of(journey("(:metric minimize (+ (fuel) (* 89 (total-time))))")) == 188);
  CHECK(metric_of(journey("(:metric minimize (+ (fuel) (* 91 (total-time))))")) == 191);
}

TEST_CASE("random walks for prizes nearly always reach the profit that exhaustive search finds") {
  int gains = 0;
  int optima = 0;
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    const PrizeWalk walk(seed);
    const Result result = best_of(walk.inputs());
    CHECK(result.metrics.metric_after.value() <= walk.best_profit());
    optima += result.metrics.metric_after == walk.best_profit() ? 1 : 0;
    gains += result.metrics.metric_after > result.metrics.metric_before ? 1 : 0;
  }
  CHECK(gains > 9);
  CHECK(optima >= 10);
}

TEST_CASE("a step is added just to make later ones cheaper, or to an empty plan") {
  const auto shifts = [](int price) {
    return inputs_of(fmt::format(R"((:predicates (done ?j)) (:functions (rate) (energy))
      (:action tune :effect (and (assign (rate) 1) (increase (energy) {})))
      (:action work :parameters (?j) :effect (and (done ?j) (increase (energy) (rate)))))",
                                 price),
                     "(:objects a b c) (:init (= (rate) 4) (= (energy) 0)) (:goal (and (done a) (done b) (done c))) "
                     "(:metric minimize (energy))",
                     "(work a) (work b) (work c)");
  };
  CHECK(metric_of(shifts(8)) == 11);
  CHECK(best_of(shifts(10)).steps.size() == 3);
  CHECK(metric_of(inputs_of("(:predicates (sold)) (:functions (profit)) (:action sell :precondition (not (sold)) "
                            ":effect (and (sold) (increase (profit) 5)))",
                            "(:init (= (profit) 0)) (:goal (and)) (:metric maximize (profit))", "")) == 5);
}

TEST_CASE("a duration is chosen to fit") {
  const auto errand = [](const std::string& bounds, const std::string& metric) {
    return inputs_of(R"((:predicates (docked) (unplugged) (there)) (:functions (charge))
      (:durative-action charge :duration )" +
                         bounds + R"( :condition (and (over all (docked)) (at start (unplugged)))
        :effect (and (at start (not (unplugged))) (at end (unplugged)) (at end (increase (charge) (* 2 ?duration)))))
      (:durative-action drive :duration (= ?duration 1) :condition (and (at start (docked)) (at start (>= (charge) 15)))
        :effect (and (at start (not (docked))) (at end (there)))))",
                     "(:init (docked) (unplugged) (= (charge) 0)) (:goal (there)) (:metric " + metric + ")",
                     "0: (charge) [20]\n20.01: (drive) [1]");
  };
  CHECK(metric_of(errand("(<= ?duration 50)", "minimize (charge)")) == doctest::Approx(15).epsilon(0.001));
  CHECK(metric_of(errand("(>= ?duration 1)", "minimize (+ (charge) (total-time))")) ==
        doctest::Approx(23.5).epsilon(0.001));
  CHECK(metric_of(errand("(<= ?duration (/ (- 90 (charge)) 2))", "maximize (charge)")) == 90);
}

TEST_CASE("a timed literal may change what actions change, and a timed fluent what they read") {
  const auto arrival = [](const std::string& timed) {
    return inputs_of(R"((:predicates (lobby) (ward)) (:functions (queue))
      (:durative-action detour :duration (= ?duration 30) :condition (at start (lobby))
        :effect (and (at start (not (lobby))) (at end (ward))))
      (:durative-action lift :duration (= ?duration 10) :condition (and (at start (lobby)) (at start (< (queue) 3)))
        :effect (and (at start (not (lobby))) (at end (ward)))))",
                     "(:init (at 5 (lobby)) " + timed + ") (:goal (ward))", "5.001: (detour) [30]");
  };
  const auto makespan = [&](const std::string& timed) { return to_units(best_of(arrival(timed)).metrics.makespan); };
  CHECK(makespan("(= (queue) 0)") == doctest::Approx(15).epsilon(0.001));
  CHECK(makespan("(= (queue) 9) (at 12 (= (queue) 1))") == doctest::Approx(22).epsilon(0.001));
  CHECK(makespan("(= (queue) 9) (at 12 (= (queue) 1)) (at 10 (not (lobby)))") == doctest::Approx(35).epsilon(0.001));
}

TEST_CASE("steps that borrow from a fluent are seen to overlap") {
  // One after another, the rushed jobs are the quicker. But only the others fit side by side.
  const Inputs inputs = inputs_of(R"((:predicates (done ?j)) (:functions (power))
    (:durative-action rush :parameters (?j) :duration (= ?duration 4) :condition (at start (>= (power) 6))
      :effect (and (at start (decrease (power) 6)) (at end (increase (power) 6)) (at end (done ?j))))
    (:durative-action run :parameters (?j) :duration (= ?duration 5) :condition (at start (>= (power) 2))
      :effect (and (at start (decrease (power) 2)) (at end (increase (power) 2)) (at end (done ?j)))))",
                                  "(:objects a b c) (:init (= (power) 6)) (:goal (and (done a) (done b) (done c)))",
                                  "0: (rush a) [4]\n5: (rush b) [4]\n10: (rush c) [4]");
  CHECK(to_units(best_of(inputs).metrics.makespan) == doctest::Approx(5).epsilon(0.01));
}

}  // namespace loosen::testing
