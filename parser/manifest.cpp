#include "parser/manifest.h"

#include <algorithm>
#include <array>
#include <system_error>

#include "parser/encoding.h"
#include "parser/table.h"
#include "parser/words.h"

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
      if (!text.empty()) source.require_decoded((*row)[columns.at(column)].place);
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

}  // namespace loosen::parser
