#pragma once

#include <functional>

#include "postprocess/search_options.h"

namespace loosen {

/// The closure is held as a bit matrix.
inline constexpr std::size_t mld_max_steps = 50'000;

/// A minimal deordering (Bäckström 1998, Figure 7), starting from KK's: no ordering of it can go.
/// Tests each pair at most once, and only the conditions that the two steps share.
/// Throws LimitExceeded past `mld_max_steps`.
[[nodiscard]] ParallelPlan deorder_mld(const ParallelPlan& plan);

/// The same from any valid order. Of two orderings that can replace each other, the one from the
/// later step of `sequence`, a linearisation, goes first. If `stop` says so, it returns `order` as
/// it is.
[[nodiscard]] Order minimal_order(const Task& task, const Order& order,
                                  const std::vector<StepId>& sequence,
                                  const std::function<bool()>& stop = {});

/// What `deorder_mld` makes of KK's order. A small plan gets that even past the time limit. Of a
/// larger one, `order` comes back as it is if the limit ends first, or it is past `mld_max_steps`.
[[nodiscard]] Order minimal_order_if_quick(const Task& task, const Order& order,
                                           const SearchOptions& options);

/// MLD in the axiomatic framework of section 3.1: `is_valid` says whether every linearisation of an
/// order is valid. It is called at most once for each ordered pair.
[[nodiscard]] Order deorder_mld(const Order& order,
                                const std::function<bool(const Order&)>& is_valid);

}  // namespace loosen
