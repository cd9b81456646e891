#include "output/table.h"

#include <algorithm>

#include <fmt/format.h>

#include "output/escape.h"
#include "output/phrases.h"
#include "output/short_names.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

using Cells = std::vector<std::string>;

/// A text of more characters may be broken over lines, or shortened on a terminal.
constexpr std::size_t longest_plain_cell = 28;
/// A table of about this many characters fills a phone's screen.
constexpr std::size_t phone_characters = 40;
constexpr std::string_view column_gap = "  ";

Cells names_of(const Table& table) {
  Cells names;
  for (const Column& column : table.columns) names.push_back(column.name);
  return names;
}

/// `write` gets a cell and its column's index.
template <class Write>
std::string line(const Cells& cells, std::string_view separator, const Write& write) {
  std::string text;
  for (std::size_t i = 0; i < cells.size(); ++i)
    (text += i == 0 ? "" : separator) += write(cells[i], i);
  return text;
}

bool is_first_total(const Table& table, std::size_t row) {
  return row + table.total_rows == table.rows.size();
}

/// The first column, and those from `from` up to `to`.
Table column_slice(const Table& table, std::size_t from, std::size_t to) {
  const auto sliced = [&](auto values) {
    values.erase(values.begin() + to, values.end());
    values.erase(values.begin() + 1, values.begin() + from);
    return values;
  };
  Table slice{.title = table.title, .columns = sliced(table.columns)};
  slice.total_rows = table.total_rows;
  for (const Cells& row : table.rows) slice.rows.push_back(sliced(row));
  for (const auto& [row, column] : table.best) {
    if (column >= from && column < to) slice.best.emplace(row, column - from + 1);
  }
  return slice;
}

/// A star after each winner, and a space after the rest of its column to keep the digits in line.
std::vector<Cells> starred_rows(const Table& table) {
  std::set<std::size_t> starred;
  for (const auto& [row, column] : table.best) starred.insert(column);
  std::vector<Cells> rows = table.rows;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (const std::size_t column : starred)
      rows[row][column] += table.best.contains({row, column}) ? '*' : ' ';
  }
  return rows;
}

std::vector<std::size_t> widest_cells(const Table& table, const std::vector<Cells>& rows) {
  std::vector<std::size_t> widths(table.columns.size());
  for (const Cells& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], character_count(row[i]));
  }
  return widths;
}

/// The headings, each broken into lines about as wide as its column's cells.
std::vector<Cells> stacked_names(const Table& table) {
  const std::vector<std::size_t> widths = widest_cells(table, starred_rows(table));
  std::vector<Cells> rows;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const Cells parts = wrapped_lines(table.columns[i].name, widths[i]);
    while (rows.size() < parts.size()) rows.emplace(rows.begin(), table.columns.size());
    for (std::size_t part = 0; part < parts.size(); ++part)
      rows[rows.size() - parts.size() + part][i] = parts[part];
  }
  return rows;
}

std::string aligned_under(std::vector<Cells> rows, const Table& table) {
  for (Cells& row : starred_rows(table)) rows.push_back(std::move(row));
  const std::vector<std::size_t> widths = widest_cells(table, rows);
  std::string text;
  for (const Cells& row : rows) {
    text += line(row, column_gap, [&](const std::string& cell, std::size_t i) {
      const std::string padding(widths[i] - character_count(cell), ' ');
      return table.columns[i].numeric ? padding + one_line(cell) : one_line(cell) + padding;
    });
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
  }
  return text;
}

std::string with_stacked_names(const Table& table) {
  return aligned_under(stacked_names(table), table);
}

bool fits_within(std::string_view text, std::size_t columns) {
  return std::ranges::all_of(lines_in(text), [&](const std::string& text_line) {
    return character_count(text_line) <= columns;
  });
}

Table with_short_names(Table table) {
  const auto shortened = [](const Cells& names) {
    return short_names(names, longest_plain_cell, "...");
  };
  const Cells headings = shortened(names_of(table));
  for (std::size_t i = 0; i < headings.size(); ++i) {
    table.columns[i].name = headings[i];
    Cells cells;
    for (const Cells& row : table.rows) cells.push_back(row[i]);
    cells = shortened(cells);
    for (std::size_t row = 0; row < cells.size(); ++row) table.rows[row][i] = cells[row];
  }
  return table;
}

/// Puts `open` and `close` around a cell that is a winner.
std::string emphasised(const Table& table, std::pair<std::size_t, std::size_t> place,
                       const std::string& cell, const char* open, const char* close) {
  return table.best.contains(place) ? open + cell + close : cell;
}

/// In a folded row, a number has no heading above it, and so carries its own.
std::string cell_attributes(const Column& column, const std::string& cell, bool folds) {
  if (!column.numeric) return character_count(cell) > longest_plain_cell ? " class=\"long\"" : "";
  return " class=\"number\"" + (folds ? " data-name=\"" + xml_text(column.name) + "\"" : "");
}

/// A planner's name may be a heading, and one long word.
std::string heading_cell(const Column& column) {
  constexpr std::size_t longest_word = 10;
  const auto is_long = [](const std::string& word) { return character_count(word) > longest_word; };
  const bool may_break = std::ranges::any_of(wrapped_lines(column.name, 1), is_long);
  const char* attributes = !column.numeric ? ""
                           : may_break     ? " class=\"number long\""
                                           : " class=\"number\"";
  return fmt::format("<th{}>{}</th>", attributes, xml_text(column.name));
}

std::string html_table(const Table& table, bool folds) {
  std::string text = folds ? "<div class=\"table folds\">" : "<div class=\"table\">";
  text += "<table>\n<thead><tr>";
  for (const Column& column : table.columns) text += heading_cell(column);
  text += "</tr>\n</thead>\n<tbody>\n";
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    if (is_first_total(table, row)) text += "</tbody>\n<tbody class=\"totals\">\n";
    const auto write = [&](const std::string& cell, std::size_t i) {
      return fmt::format("<td{}>{}</td>", cell_attributes(table.columns[i], cell, folds),
                         emphasised(table, {row, i}, xml_text(cell), "<strong>", "</strong>"));
    };
    text += "<tr>" + line(table.rows[row], "", write) + "</tr>\n";
  }
  return text + "</tbody></table></div>\n";
}

}  // namespace

void drop_column(Table& table, std::size_t column) {
  table.columns.erase(table.columns.begin() + static_cast<std::ptrdiff_t>(column));
  for (Cells& cells : table.rows) cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(column));
  for (const auto& [row, place] : std::exchange(table.best, {})) {
    if (place != column) table.best.emplace(row, place < column ? place : place - 1);
  }
}

std::vector<Table> split_by_columns(const Table& table, std::size_t most_columns) {
  const std::size_t count = table.columns.size();
  if (count <= most_columns) return {table};
  const std::size_t stride = std::max<std::size_t>(most_columns, 2) - 1;
  std::vector<Table> parts;
  for (std::size_t from = 1; from < count; from += stride) {
    Table& part = parts.emplace_back(column_slice(table, from, std::min(from + stride, count)));
    if (from > 1) part.title += ", continued";
  }
  parts.front().note = table.note;
  return parts;
}

std::string to_terminal(const Table& table) {
  std::string text = aligned_under({names_of(table)}, table);
  if (fits_within(text, terminal_columns)) return text;
  const Table shorter = with_short_names(table);
  text.clear();
  const std::size_t count = shorter.columns.size();
  for (std::size_t from = 1, to = count;; from = std::exchange(to, count)) {
    const auto part = [&] { return with_stacked_names(column_slice(shorter, from, to)); };
    while (to > from + 1 && !fits_within(part(), terminal_columns)) --to;
    text += part();
    if (to == count) return text;
    text += '\n';
  }
}

std::string to_csv(const Table& table) {
  std::string text = line(names_of(table), ",",
                          [](const std::string& name, std::size_t) { return csv_cell(name); }) +
                     "\n";
  for (const Cells& row : table.rows) {
    text += line(row, ",",
                 [&](const std::string& cell, std::size_t i) {
                   return table.columns[i].numeric ? cell : csv_cell(cell);
                 }) +
            "\n";
  }
  return text;
}

std::string to_markdown(const Table& table) {
  const auto escaped = [&](const std::string& cell, std::size_t) { return markdown_text(cell); };
  std::string text = "## " + markdown_text(table.title) + "\n\n";
  if (!table.note.empty()) text += markdown_text(table.note) + "\n\n";
  text += "| " + line(names_of(table), " | ", escaped) + " |\n|";
  for (const Column& column : table.columns) text += column.numeric ? "--:|" : "---|";
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    const auto write = [&](const std::string& cell, std::size_t i) {
      return emphasised(table, {row, i}, markdown_text(cell), "**", "**");
    };
    text += "\n| " + line(table.rows[row], " | ", write) + " |";
  }
  return text + "\n\n";
}

std::string to_bare_html(const Table& table) {
  return html_table(table, false);
}

std::string to_folding_html(const Table& table) {
  return html_table(table, !fits_within(with_stacked_names(table), phone_characters));
}

}  // namespace loosen::output
