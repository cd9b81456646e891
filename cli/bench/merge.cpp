#include "cli/bench/merge.h"

#include <set>

#include <fmt/format.h>

#include "cli/bench/build_id.h"
#include "output/wording.h"

namespace loosen::cli::bench {

void warn_of_other_experiment(const Folder& folder, const Experiment& experiment,
                              Console& console) {
  std::set<std::string> seen;
  for (const Run& run : experiment.runs) seen.insert(run.key);
  std::size_t left_out = 0;
  const Experiment other = folder.load();
  for (const Run& run : other.runs) {
    const bool is_new = seen.insert(run.key).second;
    if (is_new && folder.find(run)) ++left_out;
  }
  if (left_out == 0) return;
  console.warn(fmt::format(
      "{} is of another experiment, with other options, methods or files; the reports leave out {}",
      folder.path().string(), output::counted(left_out, "finished run")));
}

void merge_shard(const Folder& shard, const Experiment& experiment,
                 const std::vector<const Run*>& runs, const Folder& folder) {
  std::vector<const Run*> replaced;
  for (const Run* run : runs) {
    const std::optional<output::RunRow> held = folder.find(*run);
    if (!held || held->build == this_build()) continue;
    const std::optional<output::RunRow> offered = shard.find(*run);
    if (offered && offered->build != held->build) replaced.push_back(run);
  }
  folder.set_aside(experiment, replaced);
  for (const Run* run : runs) folder.adopt(*run, shard);
}

}  // namespace loosen::cli::bench
