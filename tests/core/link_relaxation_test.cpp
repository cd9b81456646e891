#include "core/link_relaxation.h"

#include <doctest/doctest.h>

#include "core/point_network.h"
#include "support/small_plans.h"

namespace loosen::testing {
namespace {

struct WeightedArcs {
  std::vector<Arc> arcs;
  std::vector<Time> lengths;
  std::vector<Time> times;
  std::size_t tries = 0;

  bool relax(std::size_t i) {
    ++tries;
    const Time time = times[arcs[i].before] + lengths[i];
    if (time <= times[arcs[i].after]) return false;
    times[arcs[i].after] = time;
    return true;
  }
  bool settle() {
    return relax_until_settled(times.size(), arcs, [&](std::size_t i) { return relax(i); });
  }
  bool settle_by_passes() {
    bool moved = true;
    for (std::size_t pass = 0; pass <= times.size(); ++pass) {
      moved = false;
      for (std::size_t i = 0; i < arcs.size(); ++i) moved |= relax(i);
    }
    return !moved;
  }
};

}  // namespace

TEST_CASE("relaxing links gives the longest paths, or finds a positive cycle") {
  std::size_t cycles = 0;
  for (unsigned seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    WeightedArcs graph{.times = std::vector<Time>(2 + dice.below(20))};
    for (std::size_t left = dice.below(3 * graph.times.size()); left > 0; --left) {
      graph.arcs.push_back({StepId(dice.below(graph.times.size())), StepId(dice.below(graph.times.size()))});
      graph.lengths.push_back(static_cast<Time>(dice.below(12)) - 7);
    }
    WeightedArcs plain = graph;
    const bool settles = plain.settle_by_passes();
    REQUIRE(graph.settle() == settles);
    if (settles) CHECK(graph.times == plain.times);
    cycles += settles ? 0 : 1;
  }
  CHECK(cycles > 50);
  CHECK(cycles < 450);
}

TEST_CASE("a chain whose links come against the order of time takes few tries a link") {
  constexpr std::size_t steps = 2000;
  WeightedArcs chain{.lengths = std::vector<Time>(steps - 1, 1), .times = std::vector<Time>(steps)};
  for (std::size_t step = steps - 1; step > 0; --step) chain.arcs.push_back({StepId(step - 1), StepId(step)});
  REQUIRE(chain.settle());
  CHECK(chain.times.back() == steps - 1);
  CHECK(chain.tries < 4 * steps);
}

TEST_CASE("a network in which each end pulls its start later has its earliest and latest times") {
  constexpr std::size_t steps = 100;
  const std::vector<Time> durations(steps, 2);
  std::vector<Link> links;
  std::vector<Time> times{0, 2};
  for (std::size_t step = steps - 1; step > 0; --step) {
    links.push_back({start_of(StepId(step - 1)), end_of(StepId(step)), 5});
    times.insert(times.end(), {0, 2});
  }
  const PointNetwork network(links, durations);
  std::vector<Point> causes;
  REQUIRE(network.find_earliest(times, causes));
  std::vector<Time> latest;
  for (const StepId step : Ids<StepId>(steps)) {
    CHECK(times[start_of(step)] == 3 * static_cast<Time>(step));
    latest.insert(latest.end(), {times.back() - 2, times.back()});
  }
  network.find_latest(latest);
  CHECK(latest == times);
}

}  // namespace loosen::testing
