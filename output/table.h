#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

namespace loosen::output {

struct Column {
  std::string name;
  /// Numbers are ours and align right. Everything else may be a user's text, and is escaped.
  bool numeric = true;
};

struct Table {
  std::string title;
  std::vector<Column> columns;
  std::vector<std::vector<std::string>> rows;
  /// The row and column of each winning cell. It is bold, or has a star on a terminal.
  std::set<std::pair<std::size_t, std::size_t>> best{};
  /// This many rows at the end sum up the others, and stand below a rule.
  std::size_t total_rows = 0;
  /// Says what the table shows. The terminal and CSV leave it out.
  std::string note{};
};

void drop_column(Table& table, std::size_t column);

/// A table of at most this many columns, or several that each repeat the first column.
[[nodiscard]] std::vector<Table> split_by_columns(const Table& table, std::size_t most_columns);

/// Aligned within `terminal_columns`, without the title. If it is too wide, headings take several
/// lines, long names keep only what tells them apart, and the last columns go on in a table below.
[[nodiscard]] std::string to_terminal(const Table& table);
[[nodiscard]] std::string to_csv(const Table& table);
[[nodiscard]] std::string to_markdown(const Table& table);
/// Without its title and note.
[[nodiscard]] std::string to_bare_html(const Table& table);
/// The same. With the style of `page_of_runs`, a wide one folds its rows on a narrow screen.
[[nodiscard]] std::string to_folding_html(const Table& table);

}  // namespace loosen::output
