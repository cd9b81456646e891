#include "parser/side_cells.h"

#include <algorithm>

#include "parser/encoding.h"
#include "parser/step_line.h"
#include "parser/words.h"

namespace loosen::parser {
namespace {

/// "1,250" is 1.25 in one country and 1250 in the next.
bool may_be_grouped(std::string_view text, char mark) {
  const std::size_t at = text.find(mark);
  return at >= 1 && at <= 3 && text.size() == at + 4 && text.front() != '0' &&
         std::count_if(text.begin(), text.end(), is_digit) + 1 ==
             static_cast<std::ptrdiff_t>(text.size());
}

}  // namespace

NumberReader::NumberReader(const Source& source, const std::vector<Cell>& cells, char separator)
    : source_(source), doubts_points_(separator == ';') {
  for (const Cell& cell : cells) {
    const std::size_t last = cell.text.find_last_of(".,");
    if (last == std::string::npos || may_be_grouped(cell.text, cell.text[last])) continue;
    const bool repeated = cell.text.find(cell.text[last]) != last;
    ((cell.text[last] == ',') != repeated ? decimal_comma_ : decimal_point_) = true;
  }
}

double NumberReader::read(const Cell& cell, const std::string& what) const {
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

Call EntryReader::read(const Cell& cell) const {
  source_.require_decoded(cell.place);
  std::optional<Call> call = read_call(fold_case(cell.text));
  if (!call)
    source_.fail(cell.place, "expected an action such as drive or (drive t1 a b), found " +
                                 in_quotes(cell.text));
  return std::move(*call);
}

std::string EntryReader::place_of(const Cell& cell) {
  line_ += std::count(counted_, cell.place.data(), '\n');
  counted_ = cell.place.data();
  return source_.name() + ":" + std::to_string(line_);
}

}  // namespace loosen::parser
