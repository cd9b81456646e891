#include "postprocess/prf.h"

#include "core/block_tree.h"
#include "core/concurrency.h"

namespace loosen {

ParallelPlan deorder_prf(const ParallelPlan& plan) {
  plan.check();
  return plan.with(order_conflicts(*plan.task, linearise(plan)));
}

}  // namespace loosen
