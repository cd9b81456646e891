#pragma once

#include "loosen/core/contexts.h"
#include "loosen/postprocess/search_options.h"

namespace loosen::contexts {

/// Goes on from MLD's result in one context until no ordering can go in any. Each order is tested
/// by the full rules, which may take exponential time, so this is for short plans. If the looser
/// order has no schedule within the deadlines, the solution comes back as it is.
[[nodiscard]] Solution minimal_in_all_contexts(Solution solution, const Contexts& contexts,
                                               const SearchOptions& options);

}  // namespace loosen::contexts
