#pragma once

#include "postprocess/bounds/delete_free_task.h"
#include "postprocess/bounds/symmetries.h"

namespace loosen::bounds {

/// All that the searches share. Nothing changes it while they run.
struct SearchTask {
  /// Costs are rounded down to whole grains.
  SearchTask(relaxed::Task simplified, std::int64_t grain)
      : task(std::move(simplified)), space(task), delete_free(task) {
    for (const relaxed::Operator& op : task.operators)
      costs.push_back(static_cast<Cost>(std::min<std::int64_t>(op.cost / grain, endless)));
    costs.push_back(0);
  }
  SearchTask(const SearchTask&) = delete;
  SearchTask& operator=(const SearchTask&) = delete;

  relaxed::Task task;
  StateSpace space;
  DeleteFreeTask delete_free;
  /// By operator, and a last 0 for the free one of `delete_free`.
  std::vector<Cost> costs;
  Symmetries symmetries;
};

}  // namespace loosen::bounds
