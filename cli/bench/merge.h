#pragma once

#include "cli/bench/experiment.h"
#include "cli/console.h"

namespace loosen::cli::bench {

/// Warns if the folder has finished runs that are no part of `experiment`, and so will be in none
/// of its reports.
void warn_of_other_experiment(const Folder& folder, const Experiment& experiment, Console& console);

/// Copies what the shard has of these runs into `folder`. Where both have a run, the folder's stays
/// if it is by this build or by the shard's. Otherwise it is taken to be left from an earlier
/// merge, and is set aside.
void merge_shard(const Folder& shard, const Experiment& experiment,
                 const std::vector<const Run*>& runs, const Folder& folder);

}  // namespace loosen::cli::bench
