#pragma once

#include "core/errors.h"
#include "grounding/load/draft.h"
#include "postprocess/search_options.h"

namespace loosen::pipeline {

/// The verdict after a search has found no repair. It spends the time that is left on proving that
/// the task has no plan. `obstacle` is what kept the search from some plans, as a clause, and
/// `rejection` is why a plan that it found has failed the check; either may be empty.
[[nodiscard]] NoRepair no_repair(const grounding::Draft& broken, const std::string& obstacle,
                                 const std::string& rejection, const SearchOptions& limits);

}  // namespace loosen::pipeline
