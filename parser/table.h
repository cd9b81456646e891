#pragma once

#include <string>
#include <vector>

#include "parser/source.h"

namespace loosen::parser {

struct Cell {
  /// Trimmed, without its quotes.
  std::string text;
  /// Where it stands in the source.
  std::string_view place;
};

/// Never empty, and its last cell is not blank.
using Row = std::vector<Cell>;

struct Table {
  char separator = ',';
  std::vector<Row> rows;
};

/// Reads CSV as spreadsheets export it: with commas, semicolons, tabs or bars, quoted cells, empty
/// rows and an optional "sep=" line. Lines that start with '#' or "```" are skipped. With
/// `bracketed`, a separator inside ( ) is text.
[[nodiscard]] Table read_table(const Source& source, bool bracketed);

}  // namespace loosen::parser
