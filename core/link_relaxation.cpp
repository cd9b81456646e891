#include "core/link_relaxation.h"

#include <queue>

namespace loosen {
namespace {

/// Which step has last pushed which.
class PushForest {
 public:
  explicit PushForest(std::size_t steps) : parents_(steps), children_(steps), is_stale_(steps) {}

  /// True if the step is about to move again.
  [[nodiscard]] bool is_stale(StepId step) const { return is_stale_[step]; }

  /// False if that closes a cycle.
  bool add(Arc push) {
    for (std::vector<StepId> open{push.after}; !open.empty();) {
      const StepId step = open.back();
      open.pop_back();
      if (step == push.before) return false;
      for (const StepId child : children_[step]) {
        // Another step may have pushed it since.
        if (parents_[child] != step) continue;
        parents_[child].reset();
        is_stale_[child] = true;
        open.push_back(child);
      }
      children_[step].clear();
    }
    is_stale_[push.after] = false;
    parents_[push.after] = push.before;
    children_[push.before].push_back(push.after);
    return true;
  }

 private:
  std::vector<std::optional<StepId>> parents_;
  std::vector<std::vector<StepId>> children_;
  std::vector<bool> is_stale_;
};

}  // namespace

bool relax_until_settled(std::size_t steps, const std::vector<Arc>& arcs,
                         const std::function<bool(std::size_t)>& relax) {
  const Lists<std::size_t> outgoing(steps, [&](const auto& emit) {
    for (std::size_t i = 0; i < arcs.size(); ++i) emit(arcs[i].before, i);
  });
  std::queue<StepId> queue;
  std::vector<bool> is_queued(steps);
  const auto enqueue = [&](StepId step) {
    if (!is_queued[step]) queue.push(step);
    is_queued[step] = true;
  };
  for (const Arc arc : arcs) enqueue(arc.before);
  for (PushForest pushes(steps); !queue.empty(); queue.pop()) {
    const StepId step = queue.front();
    is_queued[step] = false;
    if (pushes.is_stale(step)) continue;
    for (const std::size_t i : outgoing[step]) {
      if (!relax(i)) continue;
      if (!pushes.add(arcs[i])) return false;
      enqueue(arcs[i].after);
    }
  }
  return true;
}

}  // namespace loosen
