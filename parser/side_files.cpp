#include "loosen/parser/side_files.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "loosen/parser/encoding.h"
#include "loosen/parser/step_line.h"
#include "loosen/parser/table.h"
#include "loosen/parser/words.h"

namespace loosen::parser {
namespace {

/// "1,250" is 1.25 in one country and 1250 in the next.
bool may_be_grouped(std::string_view text, char mark) {
  const std::size_t at = text.find(mark);
  return at >= 1 && at <= 3 && text.size() == at + 4 && text.front() != '0' &&
         std::count_if(text.begin(), text.end(), is_digit) + 1 ==
             static_cast<std::ptrdiff_t>(text.size());
}

/// Reads the numbers of one file, which together may show whether a comma is its decimal mark.
class NumberReader {
 public:
  /// Semicolons between cells come from a country where a point may group thousands.
  NumberReader(const Source& source, const std::vector<Cell>& cells, char separator = ' ')
      : source_(source), doubts_points_(separator == ';') {
    for (const Cell& cell : cells) {
      const std::size_t last = cell.text.find_last_of(".,");
      if (last == std::string::npos || may_be_grouped(cell.text, cell.text[last])) continue;
      const bool repeated = cell.text.find(cell.text[last]) != last;
      ((cell.text[last] == ',') != repeated ? decimal_comma_ : decimal_point_) = true;
    }
  }

  [[nodiscard]] double read(const Cell& cell, const std::string& what) const {
    std::string text = cell.text;
    const bool undecided = decimal_comma_ == decimal_point_;
    if (undecided && (may_be_grouped(text, ',') || (doubts_points_ && may_be_grouped(text, '.')))) {
      source_.fail(cell.place,
                   in_quotes(text) +
                       " is ambiguous: its mark may set off decimals or thousands; expected no "
                       "thousands separator, and more or fewer than three decimals");
    }
    const std::size_t comma = text.rfind(',');
    const char decimal =
        (undecided ? comma != std::string::npos && text.find('.', comma) == std::string::npos
                   : decimal_comma_)
            ? ','
            : '.';
    // A thousands separator stands before exactly three digits.
    for (std::size_t i = 1; i + 3 < text.size() && text[i] != decimal; ++i) {
      const auto after = text.begin() + static_cast<std::ptrdiff_t>(i) + 1;
      const bool separates = std::string_view(".,' ").find(text[i]) != std::string_view::npos;
      if (separates && std::find_if_not(after, text.end(), is_digit) == after + 3) text.erase(i, 1);
    }
    if (decimal == ',') std::replace(text.begin(), text.end(), ',', '.');
    std::optional<double> value = to_number(text);
    if (const std::size_t slash = text.find('/'); slash != std::string::npos) {
      const double divisor = to_number(text.substr(slash + 1)).value_or(0);
      if ((value = to_number(text.substr(0, slash)))) *value = divisor > 0 ? *value / divisor : -1;
    }
    if (!value || *value < 0)
      source_.fail(cell.place,
                   "expected " + what + " of zero or more, found " + in_quotes(cell.text));
    return *value;
  }

 private:
  const Source& source_;
  bool doubts_points_;
  bool decimal_comma_ = false;
  bool decimal_point_ = false;
};

/// Counts lines as cells are visited from first to last.
class SelectorReader {
 public:
  explicit SelectorReader(const Source& source) : source_(source), counted_(source.text().data()) {}

  Selector read(const Cell& cell) {
    line_ += std::count(counted_, cell.place.data(), '\n');
    counted_ = cell.place.data();
    std::optional<Call> call = read_call(fold_case(cell.text));
    if (!call)
      source_.fail(cell.place, "expected an action such as drive or (drive t1 a b), found " +
                                   in_quotes(cell.text));
    return {std::move(*call), line_};
  }

 private:
  const Source& source_;
  const char* counted_;
  std::size_t line_ = 1;
};

/// Splits at spaces and separators outside brackets, up to a comment. A comma between digits stays.
std::vector<Cell> split_entries(const Source& source, std::string_view line) {
  std::vector<Cell> entries;
  if (trim(line).starts_with(';')) return entries;
  std::size_t first = 0;
  bool inside = false;
  for (std::size_t i = 0; i <= line.size(); ++i) {
    const char c = i < line.size() ? line[i] : '#';
    if (inside && i == line.size())
      source.fail(line.substr(first), "expected a ')' before the end of the line");
    const bool in_number = c == ',' && i + 1 < line.size() && is_digit(line[i + 1]) &&
                           to_number(line.substr(first, i - first));
    const bool ends =
        inside ? c == ')'
               : !in_number && std::string_view(" \t,;:\"#").find(c) != std::string_view::npos;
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

struct Columns {
  std::size_t first_row = 0;
  std::size_t action = 0;
  std::size_t duration = 1;
  bool named = false;
};

/// The header names the columns. Without one, the table starts at the first row that ends in a
/// number.
Columns find_columns(const std::vector<Row>& rows) {
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const Row& row = rows[index];
    const auto column = [&](std::initializer_list<std::string_view> names) {
      for (const std::string_view name : names) {
        for (std::size_t i = 0; i < row.size(); ++i) {
          if (fold_case(row[i].text).starts_with(name)) return i;
        }
      }
      return row.size();
    };
    const std::size_t action = column({"action", "name", "operator"});
    const std::size_t duration = column({"duration", "time"});
    if (action < row.size() && duration < row.size()) return {index + 1, action, duration, true};
    const std::size_t first =
        std::find_if(row.begin(), row.end(), [](const Cell& c) { return !c.text.empty(); }) -
        row.begin();
    if (first + 1 < row.size() && row[first + 1].text.find_first_of("0123456789-.") == 0)
      return {index, first, first + 1};
  }
  return {};
}

/// Makes two cells of "drive 5", "drive 1,5 ; slow" and "(drive t1 a b): 5", if the row has that
/// form.
std::optional<Row> split_at_space(const Row& row) {
  std::string_view text(row.front().place.data(),
                        row.back().place.data() + row.back().place.size());
  text = trim(text.substr(0, std::min(text.find(" ;"), text.find(" #"))));
  const std::size_t gap = text.find_last_of(" \t=:)");
  if (gap == std::string_view::npos || text.find_first_of("0123456789-.", gap) != gap + 1)
    return std::nullopt;
  const std::string_view action = text.substr(0, text.find_last_not_of(" \t=:", gap) + 1);
  if (action.empty() || action.find_first_of("\";|") != std::string_view::npos ||
      action.ends_with(','))
    return std::nullopt;
  return Row{{std::string(action), action},
             {std::string(text.substr(gap + 1)), text.substr(gap + 1)}};
}

/// A typed table may have spaces for separators: in all rows, or in some.
void split_typed_rows(std::vector<Row>& rows) {
  const auto is_typed = [](const Row& row) { return row.size() == 1 && split_at_space(row); };
  const auto typed = static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), is_typed));
  for (Row& row : rows) {
    if (row.size() == 1 || 2 * typed >= rows.size()) row = split_at_space(row).value_or(row);
  }
}

/// The row's first cell, if that has the form of an entry with a wildcard. Stars also decorate
/// titles, as in "*** Times ***".
std::optional<Call> leading_wildcard_entry(const Row& row) {
  const std::string& text = row.front().text;
  if (text.find('*') == std::string::npos) return std::nullopt;
  const bool is_decoration =
      text == "*" ? row.size() == 1 : text.starts_with('*') && text.ends_with('*');
  return is_decoration ? std::nullopt : read_call(fold_case(text));
}

}  // namespace

std::vector<TimedSelector> read_durations(const Source& source, const NameTable& actions,
                                          const std::function<bool(std::string_view)>& is_pattern) {
  Table table = read_table(source, true);
  std::erase_if(table.rows, [](const Row& row) { return row.front().text.starts_with(';'); });
  if (!find_columns(table.rows).named) split_typed_rows(table.rows);
  const Columns columns = find_columns(table.rows);
  for (std::size_t title = 0; !columns.named && title < columns.first_row; ++title) {
    const Cell& cell = table.rows[title].front();
    const std::string text = fold_case(cell.text.substr(cell.text.starts_with('(') ? 1 : 0));
    const std::optional<Call> entry = leading_wildcard_entry(table.rows[title]);
    if (actions.find(text.substr(0, text.find_first_of(" ()"))) ||
        (entry && is_pattern && is_pattern(*entry)))
      source.fail(cell.place, "expected a number as the duration of this action");
  }
  // A second header row, of units, names no action.
  if (const auto units = table.rows.begin() + static_cast<std::ptrdiff_t>(columns.first_row);
      columns.named && units != table.rows.end()) {
    if (units->size() > columns.action && (*units)[columns.action].text.empty() &&
        !to_number(units->back().text))
      table.rows.erase(units);
  }
  const std::size_t width =
      columns.named ? table.rows[columns.first_row - 1].size() : columns.duration + 1;

  std::vector<Cell> values;
  for (std::size_t index = columns.first_row; index < table.rows.size(); ++index) {
    const Row& row = table.rows[index];
    if (row.size() <= std::max(columns.action, columns.duration)) {
      source.fail(row.back().place, "expected an action and its duration in this row");
    }
    if (table.separator == ',' && row.size() > width && to_number(row[columns.duration + 1].text)) {
      source.fail(row[columns.duration].place,
                  "expected one number, found two; write a decimal comma as a point");
    }
    values.push_back(row[columns.duration]);
  }
  if (values.empty())
    source.fail(source.text().substr(0, 0),
                "expected rows of an action and its duration, found none");

  const NumberReader numbers(source, values, table.separator);
  SelectorReader selectors(source);
  std::vector<TimedSelector> entries;
  std::map<Call, std::size_t> seen;
  for (std::size_t i = 0; i < values.size(); ++i) {
    entries.push_back({selectors.read(table.rows[columns.first_row + i][columns.action]),
                       numbers.read(values[i], "a duration")});
    const TimedSelector& first =
        entries[seen.emplace(entries.back().selector.call, i).first->second];
    if (first.value != entries.back().value) {
      source.fail(values[i].place, "expected one duration for this action, but line " +
                                       std::to_string(first.selector.line) + " gives another");
    }
  }
  return entries;
}

std::vector<std::vector<Selector>> read_non_concurrent(const Source& source) {
  SelectorReader selectors(source);
  std::vector<std::vector<Selector>> groups;
  for (const std::string_view line : split_lines(source.text())) {
    std::vector<Selector> group;
    for (const Cell& entry : split_entries(source, line)) group.push_back(selectors.read(entry));
    if (!group.empty()) groups.push_back(std::move(group));
  }
  return groups;
}

ConstraintRules read_constraints(const Source& source) {
  SelectorReader selectors(source);
  ConstraintRules rules;
  for (const std::string_view line : split_lines(source.text())) {
    const std::vector<Cell> entries = split_entries(source, line);
    if (entries.empty()) continue;
    const std::string keyword = fold_case(entries[0].text);
    if (keyword == "release" || keyword == "deadline") {
      if (entries.size() != 3)
        source.fail(trim(line),
                    "expected '" + keyword + " ACTION TIME', a ground action in brackets");
      (keyword == "release" ? rules.releases : rules.deadlines)
          .push_back({selectors.read(entries[1]),
                      NumberReader(source, {entries[2]}).read(entries[2], "a time")});
    } else if (keyword == "resource") {
      if (entries.size() < 4)
        source.fail(trim(line), "expected 'resource NAME CAPACITY ACTION...'");
      const double capacity = to_number(entries[2].text).value_or(0);
      if (capacity < 1 || capacity > 1e9 || capacity != std::floor(capacity)) {
        source.fail(entries[2].place, "expected a capacity, a whole number from 1");
      }
      ResourceRule rule{fold_case(entries[1].text), static_cast<std::size_t>(capacity)};
      auto known = std::find_if(rules.resources.begin(), rules.resources.end(),
                                [&](const ResourceRule& other) { return other.name == rule.name; });
      if (known == rules.resources.end()) known = rules.resources.insert(known, rule);
      if (known->capacity != rule.capacity)
        source.fail(entries[2].place, "expected the capacity given before");
      for (std::size_t i = 3; i < entries.size(); ++i)
        known->users.push_back(selectors.read(entries[i]));
    } else {
      source.fail(entries[0].place, "expected release, deadline or resource, found " +
                                        in_quotes(keyword) +
                                        suggestion(keyword, {"release", "deadline", "resource"}));
    }
  }
  return rules;
}

}  // namespace loosen::parser
