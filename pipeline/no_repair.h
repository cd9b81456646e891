#pragma once

#include "core/errors.h"
#include "grounding/load/draft.h"
#include "postprocess/search_options.h"

namespace loosen::pipeline {

/// How a search has failed to find a repair.
struct FailedSearch {
  /// What has kept it from some plans, as a clause. It may be empty, as may the next.
  std::string obstacle;
  /// Why a valid plan that it has found has no schedule.
  std::string broken_rule;
  bool is_out_of_time = false;
};

/// The verdict. It spends the time that is left on proving that the task has no plan.
[[nodiscard]] NoRepair no_repair(const grounding::Draft& broken, const FailedSearch& search,
                                 const SearchOptions& limits);

}  // namespace loosen::pipeline
