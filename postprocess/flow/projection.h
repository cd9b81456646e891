#pragma once

#include <optional>

#include "postprocess/flow/kinds.h"
#include "postprocess/flow/pattern.h"

namespace loosen::flow {

/// The task as seen through a pattern, with each step free to run any number of times. A state has
/// each tracked literal as true, false or unknown, and a slot is a set of steps that may run side
/// by side in it.
///
/// Every execution that is a row of slots is a path in this graph from state 0 to a goal state. By
/// induction, what a state on that path knows is true of the execution. And a slot is left out only
/// if two of its steps are disjoint, or if the state contradicts what is sure around one (kinds.h).
struct Projection {
  struct Slot {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    /// Sorted, with a kind once for each of its steps.
    std::vector<KindId> kinds;
  };

  [[nodiscard]] std::size_t states() const { return first_slot.size() - 1; }

  /// Sorted by `from`.
  std::vector<Slot> slots;
  /// By state, and one more for the end.
  std::vector<std::size_t> first_slot;
  std::vector<std::uint32_t> goal_states;
};

/// Nothing if it would have too many slots for its states.
[[nodiscard]] std::optional<Projection> project(const Kinds& kinds, const Pattern& pattern,
                                                std::size_t most_slots_a_state);

/// The states of that projection, or some number above `most`.
[[nodiscard]] std::size_t count_states(const Kinds& kinds, const Pattern& pattern,
                                       std::size_t most);

}  // namespace loosen::flow
