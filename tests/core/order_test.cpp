#include "core/order.h"

#include <doctest/doctest.h>

#include "core/bits.h"
#include "core/linearisations.h"
#include "support/small_plans.h"

namespace loosen::testing {

TEST_CASE("closure and reduction agree with Warshall's algorithm") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const std::size_t size = 1 + dice.below(seed < 50 ? 40 : 400);
    std::vector<Arc> arcs = random_arcs(dice, size, 1 + dice.below(size));
    if (seed % 2 == 0) {
      for (Arc& arc : arcs) std::swap(arc.before, arc.after);
    }
    BitMatrix later = empty_matrix(size);
    for (const Arc arc : arcs) later[arc.before].set(arc.after);
    for (std::size_t middle = 0; middle < size; ++middle) {
      for (Bits& row : later) {
        if (row[middle]) row |= later[middle];
      }
    }
    const Order order(size, arcs);
    const std::vector<std::uint32_t> position = positions_in(order.linearisation());
    std::vector<Arc> reduction;
    std::uint64_t pairs = 0;
    bool agrees = true;
    for (const StepId step : Ids<StepId>(size)) {
      Bits direct = later[step];
      later[step].for_each([&](std::size_t middle) { direct -= later[middle]; });
      direct.for_each([&](std::size_t next) { reduction.push_back({step, StepId(next)}); });
      pairs += later[step].count();
      for (const StepId other : Ids<StepId>(size)) {
        agrees = agrees && order.before(step, other) == later[step][other] &&
                 (!later[step][other] || position[step] < position[other]);
      }
    }
    CHECK(agrees);
    CHECK(order.ordered_pairs() == pairs);
    CHECK(order.arcs() == reduction);
  }
}

TEST_CASE("a cycle is reported in its direction") {
  try {
    const Order order(4,
                      {{StepId(0), StepId(1)}, {StepId(1), StepId(2)}, {StepId(2), StepId(0)}, {StepId(2), StepId(3)}});
    FAIL("no cycle was found");
  } catch (const CyclicOrder& error) {
    REQUIRE(error.cycle.size() == 3);
    CHECK((error.cycle[0] + 1) % 3 == error.cycle[1]);
  }
}

TEST_CASE("ordering one chain before another keeps one arc") {
  const std::vector<StepId> steps = first_ids<StepId>(2000);
  OrderBuilder builder(steps.size());
  for (std::size_t i = 1; i < steps.size(); ++i) {
    if (i != 1000) builder.add(steps[i - 1], steps[i]);
  }
  builder.add_all(std::span(steps).first(1000), std::span(steps).last(1000));
  CHECK(builder.build().arcs() == Order::total(steps).arcs());
}

TEST_CASE("linearisations are counted exactly, or not at all") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const std::size_t size = dice.below(8);
    const Order order(size, random_arcs(dice, size, 2 + dice.below(3)));
    std::size_t count = 0;
    for_each_linearisation(order, {}, [&](const Sequence&) { ++count; });
    CHECK(count_linearisations(order) == std::to_string(count));
  }
  CHECK(count_linearisations(Order(25, {})) == "15511210043330985984000000");
  Dice dice(1);
  CHECK_FALSE(count_linearisations(Order(200, random_arcs(dice, 200, 30))));
}

TEST_CASE("a copy of a row of ancestors outlasts the original") {
  const std::vector<AncestorSet> roots(1000);
  for (std::vector<std::uint32_t> parents : {std::vector<std::uint32_t>{}, {5}, {5, 7, 900}}) {
    AncestorSet assigned;
    {
      const AncestorSet original(parents, roots);
      assigned = original;
    }
    const AncestorSet moved = std::move(assigned);
    CHECK(moved.count() == parents.size());
    CHECK(moved.contains(5) == !parents.empty());
    CHECK(!moved.contains(6));
  }
}

}  // namespace loosen::testing
