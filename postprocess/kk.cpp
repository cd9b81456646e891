#include "postprocess/kk.h"

#include "core/block_tree.h"
#include "postprocess/causal_links.h"

namespace loosen {

ParallelPlan deorder_kk(const ParallelPlan& plan) {
  plan.check();
  const std::vector<StepId> sequence = linearise(plan);
  const Order linked = link_sequence(*plan.task, sequence, Supplier::earliest);
  if (!plan.blocks.empty() || plan.order.contains(linked)) return plan.with(linked);
  return plan.with(link_within(*plan.task, sequence, [&](StepId one, StepId other) {
    return plan.order.before(one, other);
  }));
}

}  // namespace loosen
