// The runs of a Downward Lab experiment.
#include <algorithm>
#include <cmath>
#include <fstream>
#include <map>
#include <set>
#include <system_error>
#include <tuple>

#include <nlohmann/json.hpp>

#include "parser/encoding.h"
#include "parser/manifest.h"
#include "parser/words.h"

namespace loosen::parser {
namespace {

namespace fs = std::filesystem;

/// Of the files that state their costs. A top-k planner may write thousands.
constexpr std::size_t most_priced_plans = 10;
/// How far into a file its definition is looked for. A run's other files may be huge.
constexpr std::size_t most_opening_bytes = 1U << 16U;

bool has_entry(const fs::path& run, const fs::path& name) {
  std::error_code error;
  return fs::exists(fs::symlink_status(run / name, error));
}

/// `kind` is "domain" or "problem".
bool defines(const fs::path& path, const std::string& kind) {
  std::string opening(most_opening_bytes, ' ');
  std::ifstream(path).read(opening.data(), std::ssize(opening));
  std::string code;
  for (const std::string_view line : split_lines(opening)) code += line.substr(0, line.find(';'));
  std::erase_if(code, [](unsigned char character) { return character <= ' '; });
  return fold_case(code).find("(define(" + kind) != std::string::npos;
}

/// Lab links a task's files into the run under their own names, unless the experiment renames them.
/// A planner may write more PDDL there, so links go first. The usual name if there is no such file.
fs::path task_file(const fs::path& run, const std::string& kind, const fs::path& own_name = {}) {
  const fs::path usual_name = kind + ".pddl";
  if (has_entry(run, usual_name)) return run / usual_name;
  if (!own_name.empty() && has_entry(run, own_name)) return run / own_name;
  std::vector<fs::path> files;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(run, error)) {
    if (entry.is_regular_file(error) && entry.path().stem() != "run") files.push_back(entry.path());
  }
  std::ranges::sort(files, {}, [&](const fs::path& path) {
    return std::tuple(!fs::is_symlink(path, error), path.extension() != ".pddl",
                      path.native().size(), path);
  });
  const auto found =
      std::ranges::find_if(files, [&](const fs::path& path) { return defines(path, kind); });
  return found == files.end() ? run / usual_name : *found;
}

std::vector<fs::path> sorted_folders(const fs::path& parent, std::string_view prefix) {
  std::vector<fs::path> folders;
  for (const fs::directory_entry& entry : fs::directory_iterator(parent)) {
    if (entry.is_directory() && entry.path().filename().string().starts_with(prefix))
      folders.push_back(entry.path());
  }
  std::sort(folders.begin(), folders.end());
  return folders;
}

struct PlanFile {
  fs::path path;
  bool is_blank = false;
  /// Fast Downward writes the cost last, and its driver takes a file without that line for
  /// unfinished.
  std::optional<double> stated_cost{};
};

PlanFile inspect_plan(const fs::path& path) {
  try {
    if (!fs::is_regular_file(path)) return {path};
    const Source source = Source::read(path);
    std::vector<std::string_view> lines = split_lines(source.text());
    std::erase_if(lines, [](std::string_view line) { return trim(line).empty(); });
    if (lines.empty()) return {.path = path, .is_blank = true};
    constexpr std::string_view opening = "; cost = ";
    std::string_view last = trim(lines.back());
    if (!last.starts_with(opening) || !last.ends_with(" cost)")) return {path};
    last.remove_prefix(opening.size());
    return {.path = path,
            .stated_cost = to_number(last.substr(0, last.find(' '))).value_or(HUGE_VAL)};
  } catch (const std::runtime_error&) {
    // Whoever reads the plan reports this, and the other runs go on.
    return {path};
  }
}

/// sas_plan, sas_plan.1, sas_plan.2 and so on.
std::vector<PlanFile> plan_files(const fs::path& run) {
  std::map<double, fs::path> numbered;
  std::error_code unreadable;
  for (const fs::directory_entry& entry : fs::directory_iterator(run, unreadable)) {
    if (entry.path().stem() != "sas_plan") continue;
    const std::string extension = entry.path().extension();
    const std::optional<double> number = extension.empty() ? 0 : to_number(extension.substr(1));
    if (number) numbered[*number] = entry.path();
  }
  std::vector<PlanFile> files;
  for (const auto& [number, path] : numbered) files.push_back(inspect_plan(path));
  return files;
}

struct LabRun {
  /// With the log as its plan.
  ManifestEntry entry;
  std::vector<PlanFile> plans;
  /// This run shows that its planner ends a plan with the cost. Lab runs other planners too, and
  /// those may not.
  bool writes_cost = false;
};

LabRun read_lab_run(const fs::path& run) {
  nlohmann::json properties = nlohmann::json::object();
  for (const char* name : {"properties", "static-properties"}) {
    std::error_code error;
    if (!fs::is_regular_file(run / name, error)) continue;
    // A run that was killed may have left half a file, and must not stop the others.
    const auto more = nlohmann::json::parse(Source::read(run / name).text(), nullptr, false);
    if (more.is_object()) properties.update(more);
  }
  const auto text = [&](const char* key, const std::string& otherwise) {
    return properties.contains(key) && properties[key].is_string()
               ? properties[key].get<std::string>()
               : otherwise;
  };
  const std::string group = text("domain", "unknown");
  ManifestEntry entry{
      group + "/" + text("problem", run.filename()),
      group,
      text("algorithm", ""),
      task_file(run, "domain"),
      task_file(run, "problem", fs::path(text("problem", "")).filename()),
      has_entry(run, "run.log") ? run / "run.log" : fs::path()};  // Lab deletes an empty log.
  // Lab's parser for Fast Downward gives the first only to a run that has solved its task.
  for (const char* key : {"planner_time", "planner_wall_clock_time"}) {
    if (!entry.runtime && properties.contains(key) && properties[key].is_number())
      entry.runtime = properties[key].get<double>();
  }
  std::vector<PlanFile> plans = plan_files(run);
  const bool is_fast_downward =
      properties.contains("driver_options") && properties.contains("component_options");
  const bool has_cost = std::any_of(plans.begin(), plans.end(), [](const PlanFile& file) {
    return file.stated_cost.has_value();
  });
  return {std::move(entry), std::move(plans), is_fast_downward || has_cost};
}

/// Passes over what a planner was still writing when it was killed. The log is then cut off too,
/// and is no help.
ManifestEntry with_finished_plans(LabRun run, bool needs_cost) {
  ManifestEntry& entry = run.entry;
  if (run.plans.empty()) return std::move(entry);
  std::vector<PlanFile> finished;
  for (const PlanFile& file : run.plans) {
    // A blank file that stands alone may be the plan for a goal that holds at the start.
    if (needs_cost ? file.stated_cost.has_value() : !file.is_blank || run.plans.size() == 1) {
      finished.push_back(file);
    } else {
      entry.warnings.push_back(file.path.string() + " is unfinished and does not count: " +
                               (file.is_blank ? "it is empty" : "it lacks the cost line"));
    }
  }
  // An anytime planner's best plan is its last, and a top-k planner's its first.
  std::ranges::reverse(finished);
  std::ranges::stable_sort(finished, {}, &PlanFile::stated_cost);
  if (needs_cost && finished.size() > most_priced_plans) finished.resize(most_priced_plans);
  entry.plan = finished.empty() ? fs::path() : finished.front().path;
  for (std::size_t i = 1; i < finished.size(); ++i) entry.other_plans.push_back(finished[i].path);
  return std::move(entry);
}

}  // namespace

std::vector<ManifestEntry> read_lab_experiment(const fs::path& folder) {
  std::vector<LabRun> runs;
  for (const fs::path& shard : sorted_folders(folder, "runs-")) {
    for (const fs::path& run : sorted_folders(shard, "")) runs.push_back(read_lab_run(run));
  }
  std::set<std::string> cost_writers;
  for (const LabRun& run : runs) {
    if (run.writes_cost && !run.entry.planner.empty()) cost_writers.insert(run.entry.planner);
  }
  std::vector<ManifestEntry> entries;
  for (LabRun& run : runs) {
    const bool needs_cost = run.writes_cost || cost_writers.contains(run.entry.planner);
    entries.push_back(with_finished_plans(std::move(run), needs_cost));
  }
  if (entries.empty())
    throw InputError(folder.string() +
                     ": expected a manifest, or a Downward Lab experiment with runs such as "
                     "runs-00001-00100/00001");
  return entries;
}

}  // namespace loosen::parser
