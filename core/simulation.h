#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/task.h"

namespace loosen {

/// An instant of a plan: a step's start or end or, after those, a timed literal.
/// An instantaneous step happens at its start.
using Point = Id<struct PointTag>;

constexpr Point start_of(StepId step) {
  return Point(2 * step);
}
constexpr Point end_of(StepId step) {
  return Point(2 * step + 1);
}
constexpr StepId step_of(Point point) {
  return StepId(point / 2);
}
constexpr bool is_start(Point point) {
  return point % 2 == 0;
}

struct Event {
  Point point;
  /// False if the next event happens at the same time.
  bool ends_happening = true;
};

/// The points of a plan in the order in which they happen.
using Trace = std::vector<Event>;

/// Runs a plan's points in any order by the full rules of its source language, which a PCT plan
/// fixes to one context. It lets an algorithm try other orders and subsets of steps without knowing
/// that language.
///
/// A *happening* is a set of points at one time. A simulation owns what it needs, holds one current
/// state, and belongs to one thread; each thread may have its own. To test a trace:
///
///     simulation.reset();
///     for (const Event event : trace) {
///       if (simulation.apply(event) == nullptr) return false;
///     }
///     return simulation.reaches_goal();
class Simulation {
 public:
  virtual ~Simulation() = default;

  /// Back to the initial state.
  virtual void reset() = 0;
  /// The point's *footprint*: what it produced, threatened and accessed; null, with nothing
  /// changed, if it cannot happen now. The `over all` conditions of running steps are checked when
  /// a happening ends.
  virtual const Step* apply(Event event) = 0;
  /// Ends a happening whose events did not. False if an `over all` condition fails.
  virtual bool end_happening() = 0;
  [[nodiscard]] virtual bool reaches_goal() = 0;
  /// False only if no part of `rest` can reach the goal from here.
  [[nodiscard]] virtual bool may_reach_goal(std::span<const Event> rest) = 0;
  /// As worked out when the step last started.
  [[nodiscard]] virtual Time duration(StepId step) const = 0;
  /// Of the steps so far.
  [[nodiscard]] virtual double cost() const = 0;

  /// The current state as bytes, for `restore` or as a key in a table of states. It leaves out the
  /// cost, and whatever no step or goal reads, so two states with equal bytes allow exactly the
  /// same continuations.
  [[nodiscard]] virtual std::string save() const = 0;
  virtual void restore(const std::string& state, double cost) = 0;
};

}  // namespace loosen
