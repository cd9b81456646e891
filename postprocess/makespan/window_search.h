#pragma once

#include "postprocess/makespan/sequencing.h"
#include "postprocess/search/portfolio.h"

namespace loosen::sequencing {

/// Sweeps over a long sequence, and anneals one window of it in each slice.
///
/// A window is a task of its own. The steps before it give its initial state and release times. Its
/// goal is each literal that it changes and that is consumed next after it, so any valid order of
/// the window keeps the whole sequence valid. The steps after it also give its tails, which only
/// steer the search.
[[nodiscard]] search::Improver make_window_search(const Task& task, Best& best, std::uint64_t seed);

}  // namespace loosen::sequencing
