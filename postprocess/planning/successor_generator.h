#pragma once

#include "core/lists.h"
#include "postprocess/planning/simulator.h"

namespace loosen::planning {

/// Finds the operators that may apply in a state. Each watches one atom of its precondition, and
/// is tested only where that holds. Threads share it.
class SuccessorGenerator {
 public:
  explicit SuccessorGenerator(const Table& table);

  /// Sets `found` to the operators whose `needs` hold. Gives the number that it tested.
  std::size_t applicable(StateView state, std::vector<OperatorId>& found) const;

 private:
  const Table& table_;
  /// By atom. The last list is for the operators that need no atom to be true.
  Lists<OperatorId> watchers_;
};

}  // namespace loosen::planning
