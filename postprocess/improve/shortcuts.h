#pragma once

#include "postprocess/improve/windows.h"

namespace loosen::improving {

/// Grows a graph breadth first around the states of the window (Nakhost and Müller 2010). A state
/// in it is a shortcut if the plan can go on from there at some later step, which then is reached
/// for less. Gives the plan with the best set of shortcuts, which may need repair; nothing if there
/// is none.
[[nodiscard]] std::optional<Sequence> with_shortcuts(const Window& window,
                                                     const ObjectFilter& filter,
                                                     std::uint64_t most_work, Worker& worker);

}  // namespace loosen::improving
