// The side files that have a rule a line. The table of durations is in duration_table.cpp.
#include "parser/side_files.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include <fmt/format.h>

#include "parser/encoding.h"
#include "parser/side_cells.h"
#include "parser/words.h"

namespace loosen::parser {
namespace {

using RuleKind = SideRule::Kind;

constexpr std::string_view entry_separators = " \t,;:\"#";
/// By kind.
constexpr std::array<std::string_view, 7> rule_keywords{
    "duration", "duration cost", "non-concurrent", "release", "deadline", "resource", "forbid"};

std::string keyword_of(RuleKind kind) {
  return std::string(rule_keywords.at(static_cast<std::size_t>(kind)));
}

/// As in PDDL, unless it is a spreadsheet's row with an empty first cell, such as ";weld;paint".
bool is_semicolon_comment(std::string_view line) {
  const std::size_t first = line.find_first_not_of(';');
  if (first == 0 || first == std::string_view::npos) return first != 0;
  const std::size_t next = line.find(';', first);
  return line[first] == ' ' || next == std::string_view::npos || line[next - 1] == ' ' ||
         line.substr(next).starts_with("; ");
}

/// Splits at spaces and separators outside brackets, up to a comment. A comma between digits stays.
std::vector<Cell> split_entries(const Source& source, std::string_view line) {
  std::vector<Cell> entries;
  if (is_semicolon_comment(trim(line))) return entries;
  std::size_t first = 0;
  bool inside = false;
  for (std::size_t i = 0; i <= line.size(); ++i) {
    const char c = i < line.size() ? line[i] : '#';
    if (inside && i == line.size())
      source.fail(line.substr(first), "expected a ')' before the end of the line");
    const bool in_number = c == ',' && i + 1 < line.size() && is_digit(line[i + 1]) &&
                           to_number(line.substr(first, i - first));
    const bool ends =
        inside ? c == ')' : !in_number && entry_separators.find(c) != std::string_view::npos;
    if (ends) {
      const std::string_view entry = line.substr(first, i - first + (inside ? 1 : 0));
      if (!entry.empty()) entries.push_back({std::string(entry), entry});
      first = i + 1;
      if (c == '#') break;
    }
    inside = !ends && (inside || c == '(');
  }
  return entries;
}

/// The times of all lines together may show what a comma or a point in one of them means.
NumberReader reader_of_times(const Source& source) {
  std::vector<Cell> times;
  char separator = ' ';
  for (const std::string_view line : split_lines(source.text())) {
    const std::vector<Cell> cells = split_entries(source, line);
    if (cells.size() != 3) continue;
    times.push_back(cells[2]);
    if (line[cells[2].place.data() - line.data() - 1] == ';') separator = ';';
  }
  return {source, times, separator};
}

class RuleLines {
 public:
  explicit RuleLines(const Source& source)
      : source_(source), entries_(source), times_(reader_of_times(source)) {}

  /// `read_line` gets the cells of each line that has any.
  template <class ReadLine>
  std::vector<SideRule> read_all(const ReadLine& read_line) {
    std::vector<SideRule> rules;
    for (const std::string_view line : split_lines(source_.text())) {
      line_ = trim(line);
      const std::vector<Cell> cells = split_entries(source_, line);
      if (!cells.empty()) rules.push_back(read_line(std::span(cells)));
    }
    return rules;
  }

  SideRule non_concurrent(std::span<const Cell> cells) {
    return with_entries(RuleKind::non_concurrent, cells);
  }

  SideRule constraint(std::span<const Cell> cells) {
    const std::string keyword = fold_case(cells[0].text);
    if (keyword == keyword_of(RuleKind::release)) return timed(RuleKind::release, cells);
    if (keyword == keyword_of(RuleKind::deadline)) return timed(RuleKind::deadline, cells);
    if (keyword == keyword_of(RuleKind::resource)) return resource(cells);
    if (keyword == keyword_of(RuleKind::forbid)) return forbid(cells);
    source_.fail(cells[0].place,
                 "expected release, deadline, resource or forbid, found " + in_quotes(keyword) +
                     suggestion(keyword, {"release", "deadline", "resource", "forbid"}));
  }

  SideRule stored(std::span<const Cell> cells) {
    if (line_ == keyword_of(RuleKind::cost_durations)) return {.kind = RuleKind::cost_durations};
    if (cells[0].text == keyword_of(RuleKind::duration)) return timed(RuleKind::duration, cells);
    if (cells[0].text == keyword_of(RuleKind::non_concurrent) && cells.size() > 1)
      return non_concurrent(cells.subspan(1));
    return constraint(cells);
  }

 private:
  SideRule with_entries(RuleKind kind, std::span<const Cell> cells) {
    SideRule rule{kind, entries_.place_of(cells.front())};
    for (const Cell& cell : cells) rule.entries.push_back(entries_.read(cell));
    return rule;
  }

  SideRule timed(RuleKind kind, std::span<const Cell> cells) {
    if (cells.size() > 3 && fold_case(cells[1].text).starts_with("(not "))
      source_.fail(line_, "a negative goal cannot have a time");
    if (cells.size() != 3)
      source_.fail(line_,
                   "expected '" + keyword_of(kind) + " ACTION TIME', a ground action in brackets");
    SideRule rule = with_entries(kind, cells.subspan(1, 1));
    rule.value = times_.read(cells[2], "a time");
    return rule;
  }

  SideRule forbid(std::span<const Cell> cells) {
    if (cells.size() != 2)
      source_.fail(line_,
                   "expected 'forbid ACTION', with one action a line, and its objects in brackets");
    return with_entries(RuleKind::forbid, cells.subspan(1));
  }

  SideRule resource(std::span<const Cell> cells) {
    if (cells.size() < 4) source_.fail(line_, "expected 'resource NAME CAPACITY ACTION...'");
    const double capacity = to_number(cells[2].text).value_or(0);
    if (capacity < 1 || capacity > 1e9 || capacity != std::floor(capacity))
      source_.fail(cells[2].place, "expected a capacity, a whole number from 1");
    SideRule rule = with_entries(RuleKind::resource, cells.subspan(3));
    rule.value = capacity;
    rule.name = fold_case(cells[1].text);
    return rule;
  }

  const Source& source_;
  EntryReader entries_;
  NumberReader times_;
  std::string_view line_;
};

}  // namespace

std::vector<SideRule> read_non_concurrent(const Source& source) {
  RuleLines lines(source);
  return lines.read_all([&](std::span<const Cell> cells) { return lines.non_concurrent(cells); });
}

std::vector<SideRule> read_constraints(const Source& source) {
  RuleLines lines(source);
  return lines.read_all([&](std::span<const Cell> cells) { return lines.constraint(cells); });
}

std::string rule_text(const SideRule& rule) {
  std::string text = keyword_of(rule.kind);
  if (rule.kind == RuleKind::resource) text += fmt::format(" {} {}", rule.name, rule.value);
  for (const Call& entry : rule.entries) {
    const bool is_one_cell = entry.find_first_of(entry_separators) == std::string::npos;
    text += is_one_cell ? " " + entry : " (" + entry + ")";
  }
  const bool has_time = rule.kind == RuleKind::duration || rule.kind == RuleKind::release ||
                        rule.kind == RuleKind::deadline;
  return has_time ? fmt::format("{} {}", text, rule.value) : text;
}

SideRule read_stored_rule(const std::string& file, std::string place, std::string text) {
  const Source source(file + ", rule " + place, std::move(text));
  RuleLines lines(source);
  std::vector<SideRule> rules =
      lines.read_all([&](std::span<const Cell> cells) { return lines.stored(cells); });
  if (rules.size() != 1) source.fail(source.text(), "expected one rule");
  rules.front().place = std::move(place);
  rules.front().is_stored = true;
  return std::move(rules.front());
}

}  // namespace loosen::parser
