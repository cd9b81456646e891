#include "pipeline/shared_rules.h"

#include <filesystem>
#include <set>

#include "grounding/load/rule_files.h"
#include "parser/pddl.h"
#include "pipeline/settings.h"

namespace loosen::pipeline {
namespace {

/// Nothing if the task or a side file cannot be read, which its runs report themselves. A pipe is
/// left to the run that needs it.
std::optional<grounding::UnfitEntries> unfit_for(const parser::ManifestEntry& row,
                                                 const grounding::LoadOptions& options) try {
  if (!std::filesystem::is_regular_file(row.domain) ||
      !std::filesystem::is_regular_file(row.problem))
    return std::nullopt;
  return grounding::unfit_entries(
      parser::read_pddl(Source::read(row.domain), Source::read(row.problem)), options);
} catch (const std::runtime_error&) {
  return std::nullopt;
}

}  // namespace

void require_task_for_each_entry(const std::vector<parser::ManifestEntry>& rows,
                                 const Options& options) {
  const grounding::LoadOptions files = load_options(options, Durations::unit);
  if (!files.has_side_files()) return;
  std::optional<grounding::UnfitEntries> without_task;
  std::set<std::pair<std::filesystem::path, std::filesystem::path>> seen;
  for (const parser::ManifestEntry& row : rows) {
    if (!seen.emplace(row.domain, row.problem).second) continue;
    const std::optional<grounding::UnfitEntries> unfit = unfit_for(row, files);
    if (!unfit) continue;
    if (!without_task) without_task = unfit;
    std::erase_if(*without_task, [&](const auto& entry) { return !unfit->contains(entry.first); });
    if (without_task->empty()) return;
  }
  if (!without_task) return;
  const auto& [entry, fault] = *without_task->begin();
  throw parser::InputError(entry + fault +
                           (seen.size() > 1 ? " (nor does it fit another task)" : ""));
}

}  // namespace loosen::pipeline
