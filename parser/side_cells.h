#pragma once

#include "parser/side_rule.h"
#include "parser/table.h"

/// The numbers and entries in the cells of a side file.
namespace loosen::parser {

/// Reads the numbers of one file, which together may show whether a comma is its decimal mark.
class NumberReader {
 public:
  /// Semicolons between cells come from a country where a point may group thousands.
  NumberReader(const Source& source, const std::vector<Cell>& cells, char separator = ' ');

  /// `what` is such as "a duration".
  [[nodiscard]] double read(const Cell& cell, const std::string& what) const;

 private:
  const Source& source_;
  bool doubts_points_;
  bool decimal_comma_ = false;
  bool decimal_point_ = false;
};

/// Counts lines as cells are visited from first to last.
class EntryReader {
 public:
  explicit EntryReader(const Source& source) : source_(source), counted_(source.text().data()) {}

  [[nodiscard]] Call read(const Cell& cell) const;
  /// Such as "apart.txt:4".
  [[nodiscard]] std::string place_of(const Cell& cell);

 private:
  const Source& source_;
  const char* counted_;
  std::size_t line_ = 1;
};

}  // namespace loosen::parser
