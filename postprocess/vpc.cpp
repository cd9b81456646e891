#include "postprocess/vpc.h"

#include "core/block_tree.h"
#include "postprocess/causal_links.h"

namespace loosen {

ParallelPlan deorder_vpc(const ParallelPlan& plan) {
  plan.check();
  return plan.with(link_sequence(*plan.task, linearise(plan), Supplier::latest));
}

}  // namespace loosen
