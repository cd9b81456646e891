// The table of --durations; see side_files.h.
#include <algorithm>
#include <array>
#include <map>
#include <span>

#include "parser/encoding.h"
#include "parser/plan_text.h"
#include "parser/side_cells.h"
#include "parser/side_files.h"
#include "parser/step_line.h"
#include "parser/words.h"

namespace loosen::parser {
namespace {

using NamingOf = std::function<Naming(std::string_view)>;

struct Columns {
  std::size_t first_row = 0;
  std::size_t action = 0;
  std::size_t duration = 1;
  bool named = false;
};

bool starts_as_number(const Cell& cell) {
  return cell.text.find_first_of("0123456789-.") == 0;
}

bool has_digit(const Cell& cell) {
  return std::ranges::any_of(cell.text, is_digit);
}

/// True for "duration", "Time (s)" and "time in seconds", but not for "timeout" or "time_limit".
bool is_duration_heading(const Cell& cell) {
  constexpr std::array<std::string_view, 12> known{"duration", "durations", "time",  "times",
                                                   "seconds",  "secs",      "sec",   "s",
                                                   "ms",       "minutes",   "hours", "in"};
  std::string text = fold_case(cell.text.substr(0, cell.text.find_first_of("([")));
  std::ranges::replace(text, '_', ' ');
  const std::vector<std::string_view> words = words_of(trim(text));
  return !words.empty() &&
         std::ranges::all_of(words, [&](std::string_view word) { return is_one_of(word, known); });
}

/// The column of the actions, if the row is a header that names it.
std::optional<std::size_t> action_heading(const Row& row, const NamingOf& naming_of) {
  if (row.size() < 2 || std::ranges::any_of(row, starts_as_number)) return std::nullopt;
  const bool is_surely_header = std::ranges::any_of(row, is_duration_heading);
  for (const std::string_view name : {"action", "name", "operator"}) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::string text = fold_case(row[column].text);
      if (text.starts_with(name) && (is_surely_header || naming_of(text) == Naming::nothing))
        return column;
    }
  }
  return std::nullopt;
}

/// True if a row that has no number is an entry all the same, and so cannot be a title.
bool is_faulty_entry(const Row& row, const NamingOf& naming_of) {
  const auto first = std::ranges::find_if(row, [](const Cell& cell) { return !cell.text.empty(); });
  const std::string text = fold_case(first->text);
  // Stars also decorate titles, as in "*** Times ***".
  const bool is_decoration =
      text == "*" ? row.size() == 1 : text.starts_with('*') && text.ends_with('*');
  if (is_decoration) return false;

  const std::string_view inside = std::string_view(text).substr(text.starts_with('(') ? 1 : 0);
  const Naming by_first_word = naming_of(inside.substr(0, inside.find_first_of(" ()")));
  if (by_first_word == Naming::action) return true;
  if (std::ranges::any_of(row, is_duration_heading)) return false;
  const std::optional<Call> entry = read_call(text);
  if (entry && naming_of(*entry) != Naming::nothing) return true;
  return by_first_word != Naming::nothing && std::ranges::any_of(row, has_digit);
}

/// The same for a header of other words, which shows by standing cell for cell over a row with a
/// number. Two cells may as well be a title with a comma.
std::optional<std::size_t> action_column_under(const Row& row, const Row& next,
                                               const NamingOf& naming_of) {
  const auto is_text = [](const Cell& cell) {
    return !cell.text.empty() && !starts_as_number(cell);
  };
  const auto headings = std::ranges::count_if(row, is_text);
  const bool has_enough =
      headings > 2 || (headings == 2 && std::ranges::any_of(row, is_duration_heading));
  if (!has_enough || row.size() != next.size() || std::ranges::any_of(row, starts_as_number) ||
      std::ranges::none_of(next, starts_as_number) || is_faulty_entry(row, naming_of))
    return std::nullopt;
  const auto action = std::ranges::find_if(next, is_text);
  return action == next.end() ? std::nullopt : std::optional<std::size_t>(action - next.begin());
}

/// The one column whose heading says so, or else the only one with numbers.
std::size_t duration_column(const Source& source, std::span<const Row> rows, std::size_t action) {
  const Row& header = rows.front();
  std::vector<std::size_t> named;
  std::vector<std::size_t> numeric;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (column == action) continue;
    const auto has_number = [&](const Row& row) {
      return column < row.size() && starts_as_number(row[column]);
    };
    if (is_duration_heading(header[column])) named.push_back(column);
    if (header.size() == 2 || std::ranges::any_of(rows, has_number)) numeric.push_back(column);
  }
  const std::vector<std::size_t>& candidates = named.empty() ? numeric : named;
  if (candidates.size() == 1) return candidates.front();
  const auto is_plain = [&](std::size_t column) {
    return fold_case(header[column].text) == "duration";
  };
  if (std::ranges::count_if(candidates, is_plain) == 1)
    return *std::ranges::find_if(candidates, is_plain);
  source.fail(header[candidates.empty() ? action : candidates.back()].place,
              "it is not clear which column holds the durations; expected one with the heading "
              "'duration'");
}

/// The first row that is a header, or else an entry and a number. Rows above it are titles.
Columns find_columns(const std::vector<Row>& rows, const NamingOf& naming_of) {
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const Row& row = rows[index];
    std::optional<std::size_t> action = action_heading(row, naming_of);
    if (!action && index + 1 < rows.size())
      action = action_column_under(row, rows[index + 1], naming_of);
    if (action) return {.first_row = index + 1, .action = *action, .named = true};
    const std::size_t first =
        std::find_if(row.begin(), row.end(), [](const Cell& c) { return !c.text.empty(); }) -
        row.begin();
    if (first + 1 < row.size() && starts_as_number(row[first + 1]))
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

/// Leaves the table's rows as `Columns` describes them.
Columns lay_out(const Source& source, std::vector<Row>& rows, const NamingOf& naming_of) {
  std::erase_if(rows, [](const Row& row) { return row.front().text.starts_with(';'); });
  if (!find_columns(rows, naming_of).named) split_typed_rows(rows);
  Columns columns = find_columns(rows, naming_of);
  for (const Row& title : std::span(rows).first(columns.first_row - (columns.named ? 1 : 0))) {
    if (is_faulty_entry(title, naming_of))
      source.fail(title.front().place, "expected a number as the duration of this action");
  }
  if (!columns.named) return columns;

  // A second header row, of units, names no action.
  const auto units = rows.begin() + static_cast<std::ptrdiff_t>(columns.first_row);
  if (units != rows.end() && units->size() > columns.action &&
      (*units)[columns.action].text.empty() && !to_number(units->back().text))
    rows.erase(units);
  columns.duration =
      duration_column(source, std::span(rows).subspan(columns.first_row - 1), columns.action);
  return columns;
}

}  // namespace

std::vector<SideRule> read_durations(const Source& source, const NamingOf& naming_of) {
  const NamingOf knows_nothing = [](std::string_view) { return Naming::nothing; };
  Table table = read_table(source, true);
  const Columns columns = lay_out(source, table.rows, naming_of ? naming_of : knows_nothing);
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
  EntryReader entries(source);
  std::vector<SideRule> rules;
  std::map<Call, std::size_t> seen;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Cell& cell = table.rows[columns.first_row + i][columns.action];
    SideRule rule{SideRule::Kind::duration,
                  entries.place_of(cell),
                  {entries.read(cell)},
                  numbers.read(values[i], "a duration")};
    const auto [known, is_new] = seen.emplace(rule.entries.front(), rules.size());
    if (is_new) {
      rules.push_back(std::move(rule));
    } else if (rules[known->second].value != rule.value) {
      source.fail(values[i].place, "expected one duration for this action, but " +
                                       rules[known->second].short_place() + " gives another");
    }
  }
  return rules;
}

}  // namespace loosen::parser
