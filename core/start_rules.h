#pragma once

#include "core/block_tree.h"
#include "core/report.h"
#include "core/simulation.h"
#include "core/uses.h"

/// A result as an executor sees it: a graph that says when each step may start.
namespace loosen {

/// `to` comes at least `gap` after `from`.
struct Wait {
  Point from;
  Point to;
  Time gap = 0;
  /// False if `to` may still happen when `from` never does.
  bool is_needed = true;
};

/// The point has to happen by this time.
struct PointLimit {
  Point point;
  Time latest = 0;
  /// False for a deadline of the user's. Missing that breaks no condition.
  bool is_timed_literal = false;
};

/// One of the result's `conflicts`.
struct Rivalry {
  /// Each step once, by planned start.
  std::vector<Accessor> rivals;
  bool is_of_domain = true;
  /// The waits that keep the rivals in their planned turns.
  std::vector<Wait> turns;
  /// True if they may go in any order. Otherwise the turns are among the rules' `waits`.
  bool is_open = true;
};

/// After the steps' own points come the *origin*, which is time 0, and *junctions*, which happen as
/// soon as all their waits are over. A junction stands between two turns of a rivalry, or opens a
/// block.
struct StartRules {
  /// By point: times that keep every wait, turn, demand and limit.
  std::vector<Time> planned;
  Point origin;
  /// What an executor can keep by starting a step later. None leads to an end.
  std::vector<Wait> waits;
  /// The orderings that it cannot keep so.
  std::vector<Wait> demands;
  std::vector<PointLimit> limits;
  std::vector<Rivalry> rivalries;
  /// If blocks may change places: their tree, and by block the junction that opens it.
  std::optional<BlockTree> blocks;
  std::vector<Point> openings;
  /// All points by planned time. Every wait and every turn leads forward in it.
  std::vector<Point> order;

  [[nodiscard]] std::size_t steps() const { return origin / 2; }
  [[nodiscard]] bool is_of_step(Point point) const { return point < origin; }
  [[nodiscard]] bool starts_step(Point point) const { return is_of_step(point) && is_start(point); }
  [[nodiscard]] bool ends_step(Point point) const { return is_of_step(point) && !is_start(point); }
  [[nodiscard]] Time duration(StepId step) const {
    return planned[end_of(step)] - planned[start_of(step)];
  }
  /// The start of a step, or the opening of a block.
  [[nodiscard]] Point beginning_of(BlockTree::Node node) const {
    return node < steps() ? start_of(StepId(node)) : openings[node - steps()];
  }
};

enum class Turns : std::uint8_t { open, as_planned };

/// How long after its end a step still keeps its rivals from starting.
[[nodiscard]] Time rival_gap(const Report& report, StepId step);

/// The rules that the result states, without their `order`; delay.h completes them. Throws
/// InvalidPlan if the result's own times break them.
[[nodiscard]] StartRules stated_rules(const Report& report, Turns turns);

/// Sets `order`. Starts that must coincide wait for each other in a circle; the waits that then
/// lead backward become demands.
void order_points(StartRules& rules);

/// Plans points later until all waits, turns and demands hold again, after some were added. False,
/// with times that mean nothing, if there are no such times within the limits.
[[nodiscard]] bool postpone(StartRules& rules);

/// Adds the result's `implied_orderings` to rules that have their order. They bind nothing until a
/// step is ruled out.
void add_implied_waits(const Report& report, StartRules& rules);

/// Makes the rivals keep their planned turns.
void close_rivalry(Rivalry& rivalry, StartRules& rules);

}  // namespace loosen
