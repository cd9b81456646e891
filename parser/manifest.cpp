#include "parser/manifest.h"

#include <algorithm>
#include <array>
#include <system_error>

#include "parser/encoding.h"
#include "parser/side_cells.h"
#include "parser/words.h"

namespace loosen::parser {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 7> column_names{"name",    "domain",     "problem", "plan",
                                                       "planner", "best_known", "runtime"};
constexpr std::size_t required_columns = 4;
constexpr std::size_t plan_column = 3;
constexpr std::size_t best_known_column = 5;
constexpr std::size_t runtime_column = 6;
using ColumnIndices = std::array<std::size_t, column_names.size()>;

/// SIZE_MAX where the row lacks one.
ColumnIndices columns_in(const Row& row) {
  ColumnIndices columns;
  columns.fill(SIZE_MAX);
  for (std::size_t cell = row.size(); cell-- > 0;) {
    std::string heading = fold_case(row[cell].text);
    std::ranges::replace_if(
        heading, [](char c) { return c == ' ' || c == '-'; }, '_');
    const auto* name = std::find(column_names.begin(), column_names.end(), heading);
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

/// Null for a cell without a digit, such as a blank, "-" or "timeout".
const Cell* number_cell(const Row& row, std::size_t place) {
  return place < row.size() && std::ranges::any_of(row[place].text, is_digit) ? &row[place]
                                                                              : nullptr;
}

/// The optional columns that hold numbers.
class ManifestFigures {
 public:
  ManifestFigures(const Source& source, const Table& table, const ColumnIndices& columns)
      : columns_(columns), numbers_(source, cells_in(table, columns), table.separator) {}

  void read(const Row& row, ManifestEntry& entry) const {
    if (const Cell* best = number_cell(row, columns_[best_known_column])) {
      const bool is_negative = best->text.starts_with('-');
      const double size = numbers_.read({best->text.substr(is_negative ? 1 : 0), best->place},
                                        "a number for best_known, with or without a minus,");
      entry.best_known = is_negative ? -size : size;
    }
    const Cell* runtime = number_cell(row, columns_[runtime_column]);
    if (runtime == nullptr) return;
    try {
      const std::string_view seconds =
          trim(std::string_view(runtime->text).substr(0, runtime->text.find_last_not_of('s') + 1));
      entry.runtime = numbers_.read({std::string(seconds), runtime->place}, "a runtime in seconds");
    } catch (const InputError& error) {
      // No score rests on it, and logs have all kinds of marks for a run that failed.
      const std::string_view message = error.what();
      entry.warnings.push_back(std::string(message.substr(0, message.find('\n'))) +
                               "; it is left out");
    }
  }

 private:
  static std::vector<Cell> cells_in(const Table& table, const ColumnIndices& columns) {
    std::vector<Cell> cells;
    for (const Row& row : table.rows) {
      for (const std::size_t column : {best_known_column, runtime_column}) {
        if (const Cell* cell = number_cell(row, columns.at(column))) cells.push_back(*cell);
      }
    }
    return cells;
  }

  const ColumnIndices& columns_;
  NumberReader numbers_;
};

}  // namespace

std::vector<ManifestEntry> read_manifest(const Source& source, const fs::path& folder) {
  const Table table = read_table(source, false);
  const std::vector<Row>& rows = table.rows;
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
  const ManifestFigures figures(source, table, columns);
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
    figures.read(*row, entry);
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
