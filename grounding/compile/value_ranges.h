#pragma once

#include <functional>
#include <map>

#include "grounding/instantiate/ground_plan.h"

namespace loosen::grounding {

/// The least and the greatest value of something. An end is undefined if it is not known. To
/// `keeps_value`, both are if it may have no value.
struct Range {
  Number low;
  Number high;

  [[nodiscard]] static Range unknown() { return {Number::undefined(), Number::undefined()}; }
  /// The least range that holds them all.
  [[nodiscard]] static Range around(std::initializer_list<Number> values);
  /// Takes in a change that may or may not happen.
  void widen_by(const Number& change);
  [[nodiscard]] bool is_never_negative() const { return std::is_gteq(low.compare(Number())); }
};

using FluentRanges = std::function<Range(Atom)>;

/// `operation` is one of the four of arithmetic.
[[nodiscard]] Range combined(parser::Operation operation, const Range& left, const Range& right);
/// `duration` is the range of ?duration.
[[nodiscard]] Range range_of(const Model& model, Quantity quantity, const FluentRanges& ranges,
                             const Range& duration = Range::unknown());

/// True if the node is a comparison, and has that value wherever its fluents are in their ranges.
/// This is interval arithmetic: it may miss that two parts of an expression move together, and so
/// errs towards false.
[[nodiscard]] bool keeps_value(const Model& model, Node node, bool value,
                               const FluentRanges& ranges);

/// Which comparisons no order of a plan's updates can break.
///
/// Say that a fluent is only ever assigned, increased and decreased by constants. Each point does
/// so at most once. So in every state of every order, the fluent is at least the least value that
/// it starts with or is assigned, with all the decreases, and at most the greatest with all the
/// increases. Of any other fluent it knows nothing.
class ValueRanges {
 public:
  explicit ValueRanges(const GroundPlan& plan);

  /// False if the node is no comparison, or may have the other value.
  [[nodiscard]] bool always_holds(Node node, bool value = true) const;

 private:
  struct Updates {
    /// The initial value, and those that are assigned.
    Range base;
    /// What the increases and decreases can add to that.
    Range shift;
  };

  void widen(const GroundPlan& plan, const Snap& snap);
  [[nodiscard]] Range initial(Atom fluent) const;

  const Model& model_;
  /// For the fluents that change.
  std::map<Atom, Updates> updates_;
};

}  // namespace loosen::grounding
