#pragma once

#include "postprocess/improve/moves.h"
#include "postprocess/improve/windows.h"

namespace loosen::improving {

/// Improves a window as a small task of its own: from the state before it, to what the rest of the
/// plan needs, with the window's objects and a few more. The whole search runs on that, and each of
/// its moves costs only as much as the window. Gives the whole plan, if that has become cheaper.
[[nodiscard]] std::optional<Sequence> zoom(const Window& window, const Move& move, Worker& worker);

}  // namespace loosen::improving
