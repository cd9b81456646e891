#pragma once

#include "postprocess/improve/worker.h"

namespace loosen::improving {

/// Puts steps into a skeleton where their vehicles make the least detour, as routing puts a stop
/// into a tour. The steps keep their order. Gives the position after the last.
Position insert_cheapest(const Sequence& steps, Sequence& skeleton, Worker& worker);

}  // namespace loosen::improving
