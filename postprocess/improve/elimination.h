#pragma once

#include "postprocess/improve/worker.h"

namespace loosen::improving {

/// Two passes over a valid plan, in linear time. The first drops the steps from which no causal
/// links lead to the goal, and the second those between two visits of one state. They overlook
/// numbers and equal hashes, so the plan stays as it is unless theirs is valid and better.
void drop_loops(Sequence& plan, Worker& worker);

/// Action elimination (Nakhost and Müller 2010): drops a step, and every later one that then does
/// not apply, if the goals that held at the end still do and neither the prices nor the distance
/// rise. The steps must apply; the goal need not hold. That takes quadratic time, so in a long plan
/// it looks only where that differs from an `original` which has been through this.
void eliminate(Sequence& plan, Worker& worker, const Sequence* original = nullptr);

}  // namespace loosen::improving
