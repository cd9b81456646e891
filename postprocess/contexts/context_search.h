#pragma once

#include "core/contexts.h"
#include "postprocess/methods.h"

/// Takes a search beyond the choices that grounding made for the input.
///
/// The method first solves the input's own context, so the result is never worse than that. A small
/// plan is then searched in all contexts at once (exhaustion.h). For a larger one, the method
/// solves the relaxed task for a bound, and then the contexts that short walks suggest (walks.h).
/// Each of these stages has a fixed amount of work.
///
/// Only the first two give bounds that hold in every context. A result that meets one is *exact*.
/// Any other keeps the bound that the method found for the result's own task.
namespace loosen::contexts {

struct Found {
  Solution solution;
  /// True if the solution's optimality holds in every context, whatever its task says.
  bool is_exact = false;
};

using OwnSearch = std::function<Solution(const SearchOptions&)>;

/// `method` is a search that deorders or reorders, and `in_own_context` runs it on `input`. Throws
/// NoSchedule.
[[nodiscard]] Found search_contexts(const Method& method, const Contexts& contexts,
                                    const ParallelPlan& input, const OwnSearch& in_own_context,
                                    const SearchOptions& options);

}  // namespace loosen::contexts
