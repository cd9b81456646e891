#pragma once

#include <string>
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
};

/// Aligned for a terminal, without the title.
[[nodiscard]] std::string to_text(const Table& table);
[[nodiscard]] std::string to_csv(const Table& table);
[[nodiscard]] std::string to_markdown(const Table& table);
/// A `tabular` that needs no package.
[[nodiscard]] std::string to_latex(const Table& table);
[[nodiscard]] std::string to_html(const Table& table);

}  // namespace loosen::output
