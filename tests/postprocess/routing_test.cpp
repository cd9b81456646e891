// The moves of `improve` for long plans, against optima that are worked out by other means.
#include <random>

#include <fmt/format.h>

#include "grounding/load/derive.h"
#include "grounding/space/pddl_action_space.h"
#include "loosen/loosen.h"
#include "postprocess/planning/navigator.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

const std::string ferry_domain = R"((:types boat car port) (:functions (total-cost) (length ?a ?b - port))
  (:predicates (moored ?f - boat ?p - port) (at ?c - car ?p - port) (on ?c - car ?f - boat) (empty ?f - boat))
  (:action sail :parameters (?f - boat ?a ?b - port) :precondition (moored ?f ?a)
    :effect (and (not (moored ?f ?a)) (moored ?f ?b) (increase (total-cost) (length ?a ?b))))
  (:action board :parameters (?c - car ?f - boat ?p - port) :precondition (and (at ?c ?p) (moored ?f ?p) (empty ?f))
    :effect (and (not (at ?c ?p)) (not (empty ?f)) (on ?c ?f) (increase (total-cost) 1)))
  (:action land :parameters (?c - car ?f - boat ?p - port) :precondition (and (on ?c ?f) (moored ?f ?p))
    :effect (and (not (on ?c ?f)) (empty ?f) (at ?c ?p) (increase (total-cost) 1))))";

/// Ferries that hold one car each, and start at the ports p0, p1 and so on. The plan has the first take the cars in
/// turn, by direct crossings.
struct Ferries {
  Ferries(unsigned seed, std::size_t ports, std::size_t cars, std::size_t given_boats = 1) : boats(given_boats) {
    std::mt19937 random(seed);
    lengths.assign(ports, std::vector<int>(ports));
    for (std::size_t from = 0; from < ports; ++from) {
      for (std::size_t to = 0; to < ports; ++to)
        lengths[from][to] = from == to ? 0 : 1 + static_cast<int>(random() % 20);
    }
    for (std::size_t car = 0; car < cars; ++car) {
      const std::size_t from = random() % ports;
      trips.emplace_back(from, (from + 1 + random() % (ports - 1)) % ports);
    }
  }

  [[nodiscard]] std::string problem() const {
    std::string objects;
    std::string facts;
    std::string goals;
    for (std::size_t boat = 0; boat < boats; ++boat) {
      objects += fmt::format(" f{} - boat", boat);
      facts += fmt::format(" (moored f{0} p{0}) (empty f{0})", boat);
    }
    for (std::size_t from = 0; from < lengths.size(); ++from) {
      objects += fmt::format(" p{} - port", from);
      for (std::size_t to = 0; to < lengths.size(); ++to)
        facts += fmt::format(" (= (length p{} p{}) {})", from, to, lengths[from][to]);
    }
    for (std::size_t car = 0; car < trips.size(); ++car) {
      objects += fmt::format(" c{} - car", car);
      facts += fmt::format(" (at c{} p{})", car, trips[car].first);
      goals += fmt::format(" (at c{} p{})", car, trips[car].second);
    }
    return fmt::format("(:objects{}) (:init{}) (:goal (and{}))", objects, facts, goals);
  }

  [[nodiscard]] std::string plan() const {
    std::string steps;
    std::size_t here = 0;
    for (std::size_t car = 0; car < trips.size(); ++car) {
      const auto [from, to] = trips[car];
      if (here != from) steps += fmt::format("(sail f0 p{} p{})\n", here, from);
      steps += fmt::format("(board c{0} f0 p{1})\n(sail f0 p{1} p{2})\n(land c{0} f0 p{2})\n", car, from, to);
      here = to;
    }
    return steps;
  }

  /// By Floyd and Warshall.
  [[nodiscard]] std::vector<std::vector<int>> distances() const {
    std::vector<std::vector<int>> found = lengths;
    for (std::size_t via = 0; via < found.size(); ++via) {
      for (std::vector<int>& row : found) {
        for (std::size_t to = 0; to < found.size(); ++to) row[to] = std::min(row[to], row[via] + found[via][to]);
      }
    }
    return found;
  }

  /// Over all orders of the cars, of which the first so many go with one ferry and the rest with another, if there
  /// are two. No car is set down on the way.
  [[nodiscard]] int least_cost() const {
    const std::vector<std::vector<int>> distance = distances();
    std::vector<std::size_t> order = first_ids<std::size_t>(trips.size());
    int least = std::numeric_limits<int>::max();
    do {
      for (std::size_t change = boats == 1 ? order.size() : 0; change <= order.size(); ++change) {
        int cost = 0;
        for (std::size_t turn = 0, here = 0; turn < order.size(); ++turn) {
          const auto [from, to] = trips[order[turn]];
          cost += distance[turn == change ? 1 : here][from] + distance[from][to] + 2;
          here = to;
        }
        least = std::min(least, cost);
      }
    } while (std::ranges::next_permutation(order).found);
    return least;
  }

  [[nodiscard]] Result improved_by(const std::set<std::string>& moves, std::uint64_t work) const {
    Options options{
        .minimize = Objective::cost, .time_limit = std::chrono::hours(1), .work_limit = work, .stats = true};
    options.without = {"shift",  "reinsert", "substitute", "avoid", "reachieve", "replan",
                       "insert", "reroute",  "exchange",   "zoom",  "restart"};
    std::erase_if(options.without, [&](const std::string& move) { return moves.contains(move); });
    return improve(inputs_of(ferry_domain, problem(), plan()), options);
  }

  std::size_t boats;
  std::vector<std::vector<int>> lengths;
  std::vector<std::pair<std::size_t, std::size_t>> trips;
};

operators::Table table_of(const grounding::InputPlan& input, std::size_t most_unanchored = SIZE_MAX) {
  return grounding::make_action_space(input.ground)
      ->tabulate(grounding::action_plan(input), {.most_operators = 100'000, .most_unanchored = most_unanchored});
}

}  // namespace

TEST_CASE("the navigator's ways are as short as Floyd and Warshall's") {
  const Ferries task(1, 7, 2, 2);
  const grounding::InputPlan input = load_bodies(ferry_domain, task.problem(), task.plan());
  const operators::Table table = table_of(input);
  const planning::OperatorIndex index(table);
  const planning::RoadMap map(index);
  REQUIRE(map.vehicle_count() == 2);
  REQUIRE(map.place_count() == 14);
  planning::Simulator simulator(table);
  const planning::Pricing pricing({.of_cost = 1}, simulator);
  // So little memory that it forgets its trees all the time.
  planning::Navigator navigator(map, simulator, pricing, 1e-3, 100);
  std::multiset<double> found;
  for (planning::Place from = 0; from < map.end_place(0); ++from) {
    for (planning::Place to = 0; to < map.end_place(0); ++to) {
      planning::Sequence way;
      REQUIRE(navigator.find_way(from, to, simulator.initial(), way));
      double cost = 0;
      for (const operators::OperatorId op : way) cost += table[op].cost;
      CHECK(std::round(navigator.distance(from, to)) == cost);
      found.insert(cost);
    }
  }
  std::multiset<double> expected;
  for (const std::vector<int>& row : task.distances()) expected.insert(row.begin(), row.end());
  CHECK(found == expected);
}

TEST_CASE("each move on tours finds the best order of the cars by itself") {
  for (unsigned seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    const Ferries one(seed, 8, 6);
    CHECK(one.improved_by({"exchange"}, 10).metrics.cost == one.least_cost());
    const Ferries two(seed, 8, 6, 2);
    CHECK(two.improved_by({"reroute"}, 20).metrics.cost <= two.least_cost());
  }
}

TEST_CASE("a zoom improves a long plan window by window") {
  const Result result = Ferries(3, 6, 50).improved_by({"zoom", "replan"}, 30);
  CHECK(result.metrics.cost < 0.95 * result.metrics.input_cost.value());
  CHECK(std::ranges::any_of(result.stats.value(),
                            [](const TechniqueStats& one) { return one.technique == "zoom" && one.gains > 0; }));
}

TEST_CASE("an anchored table lands cars only where the plan does") {
  const Ferries task(2, 9, 5, 2);
  const grounding::InputPlan input = load_bodies(ferry_domain, task.problem(), task.plan());
  const std::size_t crossings = std::size_t{2} * 9 * 9;
  const operators::Table whole = table_of(input, 1000);
  CHECK_FALSE(whole.is_anchored);
  CHECK(whole.operators.size() == crossings + std::size_t{2} * 5 * (9 + 9));
  const operators::Table anchored = table_of(input, 100);
  CHECK(anchored.is_anchored);
  CHECK(anchored.is_complete);
  CHECK(anchored.operators.size() == crossings + std::size_t{2} * 5 * (2 + 1));
}

}  // namespace loosen::testing
