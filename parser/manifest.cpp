#include "loosen/parser/manifest.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <system_error>

#include <nlohmann/json.hpp>

#include "loosen/parser/encoding.h"
#include "loosen/parser/table.h"
#include "loosen/parser/words.h"

namespace loosen::parser {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 5> column_names{"name", "domain", "problem", "plan",
                                                       "planner"};
constexpr std::size_t required_columns = 4;
constexpr std::size_t plan_column = 3;
using ColumnIndices = std::array<std::size_t, column_names.size()>;

/// SIZE_MAX where the row lacks one.
ColumnIndices columns_in(const Row& row) {
  ColumnIndices columns;
  columns.fill(SIZE_MAX);
  for (std::size_t cell = row.size(); cell-- > 0;) {
    const auto* name =
        std::find(column_names.begin(), column_names.end(), fold_case(row[cell].text));
    if (name != column_names.end()) columns.at(name - column_names.begin()) = cell;
  }
  return columns;
}

bool is_there(const fs::path& path) {
  std::error_code error;
  return fs::exists(path, error);
}

fs::path resolve(const fs::path& folder, std::string path) {
  if (path.empty()) return {};
  if (!is_there(folder / path)) std::replace(path.begin(), path.end(), '\\', '/');
  return folder / path;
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
  bool ends_with_cost = false;
};

PlanFile inspect_plan(const fs::path& path) {
  try {
    if (!fs::is_regular_file(path)) return {path};
    const Source source = Source::read(path);
    std::vector<std::string_view> lines = split_lines(source.text());
    std::erase_if(lines, [](std::string_view line) { return trim(line).empty(); });
    if (lines.empty()) return {.path = path, .is_blank = true};
    const std::string_view last = trim(lines.back());
    return {.path = path,
            .ends_with_cost = last.starts_with("; cost = ") && last.ends_with(" cost)")};
  } catch (const std::runtime_error&) {
    // Whoever reads the plan reports this, and the other runs go on.
    return {path};
  }
}

/// sas_plan, sas_plan.1, sas_plan.2 and so on: an anytime planner's best comes last.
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
    if (!is_there(run / name)) continue;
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
      run / "domain.pddl",
      run / "problem.pddl",
      is_there(run / "run.log") ? run / "run.log" : fs::path()};  // Lab deletes an empty log.
  std::vector<PlanFile> plans = plan_files(run);
  const bool is_fast_downward =
      properties.contains("driver_options") && properties.contains("component_options");
  const bool has_cost = std::any_of(plans.begin(), plans.end(),
                                    [](const PlanFile& file) { return file.ends_with_cost; });
  return {std::move(entry), std::move(plans), is_fast_downward || has_cost};
}

/// Passes over what a planner was still writing when it was killed. The log is then cut off too,
/// and is no help.
ManifestEntry with_last_finished_plan(LabRun run, bool needs_cost) {
  for (; !run.plans.empty(); run.plans.pop_back()) {
    const PlanFile& last = run.plans.back();
    // A blank file that stands alone may be the plan for a goal that holds at the start.
    const bool is_finished =
        needs_cost ? last.ends_with_cost : !last.is_blank || run.plans.size() == 1;
    run.entry.plan = is_finished ? last.path : fs::path();
    if (is_finished) break;
    run.entry.warnings.push_back(last.path.string() + " is unfinished and does not count: " +
                                 (last.is_blank ? "it is empty" : "it lacks the cost line"));
  }
  return std::move(run.entry);
}

}  // namespace

std::vector<ManifestEntry> read_manifest(const Source& source, const fs::path& folder) {
  const std::vector<Row> rows = read_table(source, false).rows;
  const auto missing = [](const Row& row) {
    const ColumnIndices columns = columns_in(row);
    return std::count(columns.begin(), columns.begin() + required_columns, SIZE_MAX);
  };
  const auto header = std::min_element(rows.begin(), rows.end(), [&](const Row& a, const Row& b) {
    return missing(a) < missing(b);
  });
  if (header == rows.end())
    source.fail(source.text(), "expected a header with the columns name, domain, problem and plan");
  const ColumnIndices columns = columns_in(*header);
  for (std::size_t column = 0; column < required_columns; ++column) {
    if (columns.at(column) == SIZE_MAX)
      source.fail(header->front().place,
                  "expected a column " + in_quotes(column_names.at(column)) + " in this header");
  }
  std::vector<ManifestEntry> entries;
  for (auto row = header + 1; row != rows.end(); ++row) {
    const auto cell = [&](std::size_t column) {
      std::string text = columns.at(column) < row->size() ? (*row)[columns.at(column)].text : "";
      if (text.empty() && column < required_columns && column != plan_column)
        source.fail(row->front().place,
                    "expected a " + in_quotes(column_names.at(column)) + " in this row");
      return text;
    };
    ManifestEntry& entry =
        entries.emplace_back(ManifestEntry{cell(0), "", cell(4), resolve(folder, cell(1)),
                                           resolve(folder, cell(2)), resolve(folder, cell(3))});
    const std::size_t slash = entry.name.find('/');
    const bool named_file = entry.domain.stem().string().find("domain") == std::string::npos;
    entry.group = slash != std::string::npos
                      ? entry.name.substr(0, slash)
                      : (named_file ? entry.domain.stem()
                                    : entry.domain.lexically_normal().parent_path().filename())
                            .string();
  }
  if (entries.empty())
    source.fail(header->front().place,
                "expected a row for each plan under this header, found none");
  return entries;
}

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
    entries.push_back(with_last_finished_plan(std::move(run), needs_cost));
  }
  if (entries.empty())
    throw InputError(folder.string() +
                     ": expected a manifest, or a Downward Lab experiment with runs such as "
                     "runs-00001-00100/00001");
  return entries;
}

}  // namespace loosen::parser
