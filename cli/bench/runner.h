#pragma once

#include "cli/bench/experiment.h"
#include "cli/console.h"

namespace loosen::cli::bench {

/// Runs each as a `Job`, `jobs` at once, and stores each outcome as it arrives.
void run_locally(const std::vector<const Run*>& runs, const Limits& limits, std::size_t jobs,
                 const Folder& folder, Console& console);

/// Submits the folder's experiment, which has this many distinct runs, as a Slurm job array and
/// waits for it.
void run_on_slurm(const Limits& limits, std::size_t runs, const Folder& folder, Console& console);

}  // namespace loosen::cli::bench
