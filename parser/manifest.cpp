#include "loosen/parser/manifest.h"

#include <algorithm>
#include <array>

#include <nlohmann/json.hpp>

#include "loosen/parser/encoding.h"
#include "loosen/parser/table.h"
#include "loosen/parser/words.h"

namespace loosen::parser {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 5> column_names{"name", "domain", "problem", "plan", "planner"};
constexpr std::size_t required_columns = 4;
using Columns = std::array<std::size_t, column_names.size()>;

/// SIZE_MAX where the row lacks one.
Columns columns_in(const Row& row) {
  Columns columns;
  columns.fill(SIZE_MAX);
  for (std::size_t cell = row.size(); cell-- > 0;) {
    const auto* name = std::find(column_names.begin(), column_names.end(), fold_case(row[cell].text));
    if (name != column_names.end()) columns.at(name - column_names.begin()) = cell;
  }
  return columns;
}

bool is_there(const fs::path& path) {
  std::error_code error;
  return fs::exists(path, error);
}

fs::path resolve(const fs::path& folder, std::string path) {
  if (!is_there(folder / path)) std::replace(path.begin(), path.end(), '\\', '/');
  return folder / path;
}

std::vector<fs::path> sorted_folders(const fs::path& parent, std::string_view prefix) {
  std::vector<fs::path> folders;
  for (const fs::directory_entry& entry : fs::directory_iterator(parent)) {
    if (entry.is_directory() && entry.path().filename().string().starts_with(prefix)) folders.push_back(entry.path());
  }
  std::sort(folders.begin(), folders.end());
  return folders;
}

ManifestEntry read_lab_run(const fs::path& run) {
  nlohmann::json properties = nlohmann::json::object();
  for (const char* name : {"properties", "static-properties"}) {
    if (!is_there(run / name)) continue;
    // A run that was killed may have left half a file, and must not stop the others.
    const auto more = nlohmann::json::parse(Source::read(run / name).text(), nullptr, false);
    if (more.is_object()) properties.update(more);
  }
  const auto text = [&](const char* key, const std::string& otherwise) {
    return properties.contains(key) && properties[key].is_string() ? properties[key].get<std::string>() : otherwise;
  };
  const std::string group = text("domain", "unknown");
  ManifestEntry entry{group + "/" + text("problem", run.filename()),
                      group,
                      text("algorithm", ""),
                      run / "domain.pddl",
                      run / "problem.pddl",
                      run / "run.log"};
  if (is_there(run / "sas_plan")) entry.plan = run / "sas_plan";
  for (int number = 1; is_there(run / ("sas_plan." + std::to_string(number))); ++number)
    entry.plan = run / ("sas_plan." + std::to_string(number));
  return entry;
}

}  // namespace

std::vector<ManifestEntry> read_manifest(const Source& source, const fs::path& folder) {
  const std::vector<Row> rows = read_table(source, false).rows;
  const auto missing = [](const Row& row) {
    const Columns columns = columns_in(row);
    return std::count(columns.begin(), columns.begin() + required_columns, SIZE_MAX);
  };
  const auto header =
      std::min_element(rows.begin(), rows.end(), [&](const Row& a, const Row& b) { return missing(a) < missing(b); });
  if (header == rows.end())
    source.fail(source.text(), "expected a header with the columns name, domain, problem and plan");
  const Columns columns = columns_in(*header);
  for (std::size_t column = 0; column < required_columns; ++column) {
    if (columns.at(column) == SIZE_MAX)
      source.fail(header->front().place, "expected a column " + in_quotes(column_names.at(column)) + " in this header");
  }
  std::vector<ManifestEntry> entries;
  for (auto row = header + 1; row != rows.end(); ++row) {
    const auto cell = [&](std::size_t column) {
      std::string text = columns.at(column) < row->size() ? (*row)[columns.at(column)].text : "";
      if (text.empty() && column < required_columns)
        source.fail(row->front().place, "expected a " + in_quotes(column_names.at(column)) + " in this row");
      return text;
    };
    ManifestEntry& entry = entries.emplace_back(ManifestEntry{cell(0), "", cell(4), resolve(folder, cell(1)),
                                                              resolve(folder, cell(2)), resolve(folder, cell(3))});
    const std::size_t slash = entry.name.find('/');
    const bool named_file = entry.domain.stem().string().find("domain") == std::string::npos;
    entry.group =
        slash != std::string::npos
            ? entry.name.substr(0, slash)
            : (named_file ? entry.domain.stem() : entry.domain.lexically_normal().parent_path().filename()).string();
  }
  if (entries.empty()) source.fail(header->front().place, "expected a row for each plan under this header, found none");
  return entries;
}

std::vector<ManifestEntry> read_lab_experiment(const fs::path& folder) {
  std::vector<ManifestEntry> entries;
  for (const fs::path& shard : sorted_folders(folder, "runs-")) {
    for (const fs::path& run : sorted_folders(shard, "")) entries.push_back(read_lab_run(run));
  }
  if (entries.empty())
    throw InputError(folder.string() +
                     ": expected a manifest, or a Downward Lab experiment with runs such as runs-00001-00100/00001");
  return entries;
}

}  // namespace loosen::parser
