#pragma once

#include "postprocess/improve/worker.h"

namespace loosen::improving {

/// Action elimination (Nakhost and Müller 2010): drops a step, and every later one that then does
/// not apply, if the goals that held at the end still do and the prices sum to no more. The steps
/// must apply; the goal need not hold. That takes quadratic time, so in a long plan it looks only
/// where that differs from an `original` which has been through this.
void eliminate(Sequence& plan, Worker& worker, const Sequence* original = nullptr);

}  // namespace loosen::improving
