#pragma once

#include "postprocess/planning/pricing.h"

namespace loosen::planning {

/// True if `needs` and `effects` say all of the operator.
[[nodiscard]] inline bool is_plain(const Operator& op) {
  return op.stages.empty() && op.bounds.empty() && op.part == operators::Part::whole;
}

/// A table of some plain operators, with only the atoms that those change.
struct Projection {
  /// Each operator costs what it changes under the pricing. It knows nothing of time limits.
  Table table;
  /// By operator of that table: the original. Sorted.
  std::vector<OperatorId> origins;
};

/// `chosen` is sorted. Those that need what can never hold are left out. So are the literals of
/// `goal` that none changes, which must hold at the start.
[[nodiscard]] Projection project(const Table& table, std::span<const OperatorId> chosen,
                                 StateView start, std::span<const Literal> goal,
                                 const Pricing& pricing);

}  // namespace loosen::planning
