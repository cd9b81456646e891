#include "parser/step_line.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <boost/spirit/home/x3.hpp>

#include "parser/words.h"

namespace loosen::parser {
namespace {

namespace x3 = boost::spirit::x3;

template <class Context>
std::string_view matched(Context& context) {
  return {x3::_attr(context).begin(), x3::_attr(context).end()};
}

struct PrintedNumber {
  double value = 0;
  /// How far the value may be from the one that was meant.
  double rounding = 0;
};

/// Nothing if the number is out of range.
std::optional<PrintedNumber> to_printed_number(std::string_view text) {
  // Z3 cuts the digits off instead of rounding them, and marks that with "?".
  const bool truncated = text.ends_with('?');
  if (truncated) text.remove_suffix(1);
  const std::optional<double> value = to_number(text);
  if (!value) return std::nullopt;

  const std::string_view mantissa = text.substr(0, text.find('e'));
  const std::size_t point = mantissa.find('.');
  double last_digit =
      point == std::string_view::npos ? 0 : -static_cast<double>(mantissa.size() - point - 1);
  // The exponent of a zero says nothing about its precision.
  if (mantissa.size() < text.size() && *value != 0)
    last_digit += to_number(text.substr(mantissa.size() + 1)).value_or(0);
  return PrintedNumber{*value, (truncated ? 1 : 0.5) * std::pow(10.0, last_digit)};
}

// Character sets are built once: each is a table.
const auto blank = x3::lit(' ') | '\t' | '\f' | '\v';
const auto digits = +x3::char_('0', '9');
const auto number = x3::raw[-x3::lit('-') >> ((digits >> -('.' >> -digits)) | ('.' >> digits)) >>
                            -('e' >> -(x3::lit('+') | '-') >> digits) >> -x3::lit('?')];
const auto comment = (x3::lit(';') | '#' | "//") >> *x3::char_;
const auto lisp_word = x3::raw[+~x3::char_(" \t\f\v();")];
const auto plain_word = x3::raw[+~x3::char_(" \t\f\v();,:[]`")];

class LineReader {
 public:
  explicit LineReader(std::string_view line)
      : next_(line.data()), end_(line.data() + line.size()) {}

  std::optional<StepLine> read_whole() {
    if (!read_step()) return std::nullopt;
    if (at_end()) return std::move(line_);
    // LPG closes a bracket that it never opened.
    if (line_.duration) accept(')');
    if (!accept(-(x3::lit(',') | '.') >> *blank >> -comment >> x3::eoi)) return std::nullopt;
    return std::move(line_);
  }

  std::optional<StepLine> read_leading() {
    if (!read_step()) return std::nullopt;
    return std::move(line_);
  }

  const StepLine& read_label() {
    const bool is_plain = next_ != end_ && *next_ == '(' && !starts_with_bracketed_number();
    if (is_plain || read_time_or_layer()) return line_;
    const bool has_mark = read_list_mark();
    if (!has_mark || !read_time_or_layer()) read_time_column();
    return line_;
  }

  [[nodiscard]] std::string_view rest() const { return {next_, end_}; }

 private:
  [[nodiscard]] bool at_end() const { return next_ == end_; }

  /// Skips blanks, then consumes what `parser` matches, if it does.
  template <class Parser>
  bool accept(const Parser& parser) {
    x3::parse(next_, end_, *blank);
    return x3::parse(next_, end_, parser);
  }

  bool read_step() {
    const char* start = next_;
    // An action may be called "step".
    if (read_label().label != Label::none && at_end()) *this = LineReader({start, end_});
    accept('`');
    if (!read_calls()) return false;
    accept('`');
    read_duration();
    return true;
  }

  /// Consumes a number in range with the text around it, or nothing.
  template <class Before, class After>
  std::optional<PrintedNumber> accept_number(const Before& before, const After& after) {
    std::string_view text;
    const auto keep = [&](auto& context) { text = matched(context); };
    const char* start = next_;
    if (!accept(before >> *blank >> number[keep] >> after)) return std::nullopt;
    const std::optional<PrintedNumber> printed = to_printed_number(text);
    if (!printed) next_ = start;
    return printed;
  }

  bool set_time(Label label, const std::optional<PrintedNumber>& time) {
    if (!time) return false;
    line_.label = label;
    line_.time = time->value;
    line_.time_rounding = time->rounding;
    return true;
  }

  bool read_time_or_layer() {
    return set_time(Label::time, accept_number(x3::eps, *blank >> ':')) ||
           set_time(Label::layer, accept_number(-x3::lit("time ") >> "step", *blank >> ':'));
  }

  [[nodiscard]] bool starts_with_bracketed_number() const {
    const char* place = next_;
    return x3::parse(place, end_, '(' >> digits >> ')' >> blank);
  }

  /// "3.", "3)", "(3)", "Step 3.", "Step 3 -", "Action 3:", "Action:" or a bullet.
  bool read_list_mark() {
    std::string_view text;
    const auto keep = [&](auto& context) { text = matched(context); };
    const auto count = x3::raw[digits][keep];
    const bool is_numbered =
        accept(count >> (x3::lit('.') | ')' | ('-' >> blank)) >> !digits) ||
        accept('(' >> count >> ')' >> blank) ||
        accept("step" >> +blank >> count >> *blank >> ((x3::char_(".)-") >> blank) | x3::eoi)) ||
        accept("action" >> *blank >> count >> *blank >> ':');
    if (!is_numbered && !accept(((x3::lit('-') | '*' | "•") >> blank) | "action:")) return false;
    line_.label = is_numbered ? Label::number : Label::bullet;
    if (is_numbered) line_.time = to_number(text).value_or(0);
    return true;
  }

  /// Early versions of PlanSys2 print time, action and duration as bare columns.
  void read_time_column() {
    in_columns_ = set_time(Label::time, accept_number(x3::eps, +blank >> &x3::lit('(')));
  }

  /// A planner's own "(move a b)", alone on the rest of the line, is its call as it stands.
  bool take_plain_call() {
    const std::string_view text = rest();
    if (!text.starts_with('(') || !text.ends_with(')')) return false;
    const std::string_view call = text.substr(1, text.size() - 2);
    char previous = ' ';
    for (const char next : call) {
      // The grammar gives a meaning to ';', and to several of the characters up to ','.
      if (next == ' ' ? previous == ' ' : next <= ',' || next == ';') return false;
      previous = next;
    }
    if (previous == ' ') return false;
    line_.calls.emplace_back(call);
    line_.notation = Notation::lisp;
    next_ = end_;
    return true;
  }

  bool read_calls() {
    if (take_plain_call()) return true;
    Call call;
    const auto add = [&](auto& context) {
      std::string_view word = matched(context);
      // As in "(move a, b)".
      if (word.size() > 1 && word.back() == ',') word.remove_suffix(1);
      if (!call.empty()) call += ' ';
      call += word;
    };
    const auto take_all = [&](const auto& parser, Notation notation) {
      for (call.clear(); !at_end() && accept(parser);) {
        line_.calls.push_back(std::exchange(call, {}));
        line_.notation = notation;
      }
      return !line_.calls.empty();
    };
    if (take_all('(' >> *blank >> +(lisp_word[add] >> *blank) >> ')', Notation::lisp)) return true;
    // "wait (1)" is a step with its cost, while "wait(1)" has an argument.
    const auto cost = +blank >> '(' >> number >> ')';
    // PDDLGym prints each argument with its type, as in "take(tin:block)".
    const auto arguments =
        *(plain_word[add] >> -(':' >> plain_word) >> *blank >> -x3::lit(',') >> *blank);
    if (take_all(plain_word[add] >> !cost >> *blank >> '(' >> *blank >> arguments >> ')',
                 Notation::call))
      return true;
    call.clear();
    if (!accept((!x3::lit('#') >> plain_word[add]) % +blank)) return false;
    line_.calls.push_back(std::exchange(call, {}));
    line_.notation = Notation::bare;
    line_.has_cost = x3::parse(next_, end_, cost);
    return true;
  }

  /// "[2.5]", LPG's "[D:2.5; C:1]", or the last column.
  void read_duration() {
    if (at_end()) return;
    std::optional<PrintedNumber> duration = accept_number(
        '[' >> *blank >> -x3::lit("d:"), *blank >> -(';' >> *~x3::char_("[]")) >> ']');
    if (!duration && in_columns_) duration = accept_number(x3::eps, *blank >> &(comment | x3::eoi));
    if (!duration) return;
    line_.duration = duration->value;
    line_.rounding = duration->rounding;
  }

  const char* next_;
  const char* end_;
  StepLine line_;
  bool in_columns_ = false;
};

}  // namespace

std::optional<double> StepLine::count() const {
  // Madagascar's layer "2.10" follows "2.9".
  return label == Label::number || label == Label::layer ? std::optional(std::floor(time))
                                                         : std::nullopt;
}

bool StepLine::has_whole_time() const {
  constexpr double whole_number_rounding = 0.5;
  return label == Label::time && time_rounding == whole_number_rounding;
}

std::optional<StepLine> read_step_line(std::string_view line, std::string_view* stop) {
  LineReader reader(line);
  std::optional<StepLine> result = reader.read_whole();
  if (stop != nullptr) *stop = reader.rest();
  return result;
}

std::optional<StepLine> read_leading_step(std::string_view& text) {
  LineReader reader(text);
  std::optional<StepLine> result = reader.read_leading();
  if (result) text = reader.rest();
  return result;
}

StepLine read_leading_label(std::string_view& text) {
  LineReader reader(text);
  StepLine label = reader.read_label();
  text = reader.rest();
  return label;
}

std::optional<Call> read_call(std::string_view text) {
  std::optional<StepLine> line = read_step_line(text);
  if (!line || line->label != Label::none || line->calls.size() != 1 || line->duration ||
      line->has_cost) {
    return std::nullopt;
  }
  return std::move(line->calls.front());
}

std::vector<std::string_view> words_of(std::string_view call) {
  std::vector<std::string_view> words;
  words.reserve(std::count(call.begin(), call.end(), ' ') + 1);
  while (!call.empty()) {
    words.push_back(call.substr(0, call.find(' ')));
    call.remove_prefix(std::min(call.size(), words.back().size() + 1));
  }
  return words;
}

Call plain_words(std::string_view text) {
  Call words;
  const auto add = [&](auto& context) { (words += words.empty() ? "" : " ") += matched(context); };
  const auto mark = x3::char_(" \t\n\f\v()[],;:#*`\"");
  const char* next = text.data();
  x3::parse(next, next + text.size(), *(mark | x3::raw[+~mark][add]));
  return words;
}

}  // namespace loosen::parser
