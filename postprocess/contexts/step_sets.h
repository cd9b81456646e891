#pragma once

#include <bit>

#include "core/order.h"

/// Sets and orders of up to 64 steps, which a search can copy at every node.
namespace loosen::contexts {

/// A bit a step.
using StepSet = std::uint64_t;

constexpr StepSet only(StepId step) {
  return StepSet{1} << step;
}
constexpr bool has(StepSet set, StepId step) {
  return (set & only(step)) != 0;
}

/// A set for each step. In an order, those are the steps before it.
using Relation = std::vector<StepSet>;

template <class Visit>
void for_each_in(StepSet set, const Visit& visit) {
  for (; set != 0; set &= set - 1) visit(StepId(std::countr_zero(set)));
}

[[nodiscard]] inline std::int64_t pairs_in(const Relation& relation) {
  std::int64_t pairs = 0;
  for (const StepSet before : relation) pairs += std::popcount(before);
  return pairs;
}

/// Keeps the relation transitive.
[[nodiscard]] inline Relation with_arc(Relation relation, Arc arc) {
  const StepSet earlier = relation[arc.before] | only(arc.before);
  for (const StepId step : Ids<StepId>(relation.size())) {
    if (step == arc.after || has(relation[step], arc.after)) relation[step] |= earlier;
  }
  return relation;
}

[[nodiscard]] inline bool intersect(const Relation& one, const Relation& other) {
  for (std::size_t step = 0; step < one.size(); ++step) {
    if ((one[step] & other[step]) != 0) return true;
  }
  return false;
}

[[nodiscard]] inline Order as_order(const Relation& relation) {
  std::vector<Arc> arcs;
  for (const StepId after : Ids<StepId>(relation.size()))
    for_each_in(relation[after], [&](StepId before) { arcs.push_back({before, after}); });
  return {relation.size(), arcs};
}

}  // namespace loosen::contexts
