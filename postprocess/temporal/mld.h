#pragma once

#include "core/bits.h"
#include "postprocess/search/random.h"
#include "postprocess/search_options.h"
#include "postprocess/temporal/instance.h"

namespace loosen {

/// Interacting pairs are held, and listed in a result, one by one; so they stay below a million.
inline constexpr std::size_t temporal_mld_max_steps = 1400;

/// Goes on from `deorder_temporal`, and lets steps run in either order where they only must not
/// overlap. The schedule stays the same. Throws NoSchedule, and LimitExceeded past
/// `temporal_mld_max_steps`.
[[nodiscard]] TemporalSolution deorder_temporal_mld(const TemporalPlan& plan,
                                                    const SearchOptions& options = {});

namespace temporal {

void check_mld_size(const TemporalPlan& plan);

struct Loosened {
  std::vector<Link> links;
  std::vector<Apart> apart;
  /// By step: those that end before it starts.
  BitMatrix earlier_steps;
  std::int64_t ordered_pairs = 0;
};

/// Takes orderings out of `definite`, the schedule that the linker gives for `run`.
///
/// Two steps *interact* if points of theirs conflict, one writes what the other needs `over all`,
/// or they share a rule or a resource. First every such pair of points gets a link of its own, so
/// that none rests on a chain through a third step. Then a pair of steps of which one ends before
/// the other starts may be *freed*: it loses all its links, and the two are kept apart instead.
/// swaps.h says when every schedule then stays valid. Steps are taken as they start, and each
/// against the earlier ones from the latest back, passing over those that the kept links imply.
/// With `random`, that order is shaken. Once `stop` says so, which it must go on doing, the
/// links come back as they were. `is_candidate`, if set, says which pairs to try.
[[nodiscard]] Loosened loosen_pairs(const Instance& instance, const Run& run,
                                    const TemporalSolution& definite, search::Random* random,
                                    const std::function<bool()>& stop,
                                    const std::function<bool(Arc)>& is_candidate = {});

}  // namespace temporal
}  // namespace loosen
