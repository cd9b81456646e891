#pragma once

#include <map>

#include "core/point_rules.h"
#include "grounding/instantiate/ground_plan.h"

namespace loosen::grounding {

/// Finds a temporal plan's counters, and turns comparisons into limits on them.
///
/// A comparison is a limit if the difference of its sides is linear in one counter, once the
/// fluents that the plan never changes are taken as constants. A counter's levels are whole
/// millionths, so a strict comparison is a weak one a millionth further in.
class CounterFinder {
 public:
  /// `points` are all of the plan's, each once.
  CounterFinder(const GroundPlan& plan, std::span<const Point> points);

  /// Takes the limits in a condition's outer conjunction. True if those and its literals are all
  /// that it asks for. Without a point, as for the goal, it only answers.
  bool add_limits(Node condition, std::optional<Point> point, bool over_all = false);
  /// True if every update of the snap is a change of a counter.
  [[nodiscard]] bool counts_all_updates(const Snap& snap) const;
  /// True if the expression has the same value in every state of the plan.
  [[nodiscard]] bool is_constant(Quantity quantity) const;

  [[nodiscard]] std::vector<Counter> take();

 private:
  /// factor * fluent + constant.
  struct Linear {
    Number constant;
    Number factor;
    std::optional<Atom> fluent;
  };

  [[nodiscard]] std::optional<Linear> linear(Quantity quantity) const;
  [[nodiscard]] static std::optional<Linear> combined(parser::Operation operation,
                                                      const Linear& left, const Linear& right);
  [[nodiscard]] std::optional<Level> amount_of(const GroundUpdate& update) const;
  void add_changes(const Snap& snap, Point point);
  bool add_limit(const FormulaNode& comparison, std::optional<Point> point, bool over_all);

  const GroundPlan& plan_;
  const Model& model_;
  /// Empty for a fluent that has turned out to be no counter.
  std::map<Atom, std::optional<Counter>> counters_;
};

}  // namespace loosen::grounding
