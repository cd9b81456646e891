// A line is first stripped of its markup, in a copy with the same offsets. What is left is read
// from left to right as brackets, separators and steps. Anything else makes the whole line no list,
// so that no part is dropped unnoticed.
#include "parser/step_list.h"

#include <algorithm>
#include <array>

#include "parser/plan_text.h"
#include "parser/words.h"

namespace loosen::parser {
namespace {

/// Deeper than any list of steps. The limit keeps the brackets cheap to copy for every line.
constexpr std::size_t deepest_nesting = 8;

constexpr std::array markup{"*",        "`",         "\"",     "“",         "”",
                            "‘",        "’",         "\\",     "<plan>",    "</plan>",
                            "<answer>", "</answer>", "[plan]", "[plan end]"};
constexpr std::array arrows{"->", "=>", "→"};
constexpr std::array dashes{" - ", "–", "—"};

/// Puts `mark` and blanks in the place of every `part`.
void overwrite(std::string& line, std::string_view part, char mark) {
  for (std::size_t place = line.find(part); place != std::string::npos;
       place = line.find(part, place + part.size())) {
    line.replace(place, part.size(), part.size(), ' ');
    line[place] = mark;
  }
}

/// Words beside a step may be passed over unless they name another step, or may give its time.
bool only_describe(std::string_view words, const StepLine& step, const StepEvidence& evidence) {
  const Call plain = plain_words(words);
  const auto is_number = [&](std::string_view word) {
    return std::ranges::any_of(word, is_digit) && !evidence.is_object(word);
  };
  const bool needs_time =
      evidence.is_durative(step.calls.front()) && !(step.label == Label::time && step.duration);
  if (needs_time && std::ranges::any_of(words_of(plain), is_number)) return false;
  return plain == step.calls.front() ||
         (evidence.mentioned_steps(words).empty() && !evidence.is_complete(plain));
}

class ListScanner {
 public:
  ListScanner(std::string_view line, std::string_view plain, std::string closers,
              const StepEvidence& evidence)
      : line_(line),
        plain_(plain),
        rest_(plain),
        evidence_(evidence),
        list_{.closers = std::move(closers)} {}

  std::optional<StepList> scan() {
    const bool was_in_brackets = in_brackets();
    while (skip_separators()) {
      if (!read_closer() && !read_timed_triple() && !read_opener() && !read_step() &&
          !skip_explanation()) {
        return std::nullopt;
      }
    }
    const auto is_step = [&](const StepLine& step) { return evidence_.is_step(step); };
    if (!std::ranges::all_of(list_.steps, is_step)) return std::nullopt;
    // Brackets around each single step set nothing off.
    if (!was_in_brackets && list_.ends_list && list_.steps.size() == 1)
      list_.begins_list = list_.ends_list = false;
    return std::move(list_);
  }

 private:
  [[nodiscard]] bool in_brackets() const { return !list_.closers.empty(); }
  [[nodiscard]] std::size_t offset() const { return rest_.data() - plain_.data(); }

  bool accept(std::string_view text) {
    while (rest_.starts_with(' ') || rest_.starts_with('\t')) rest_.remove_prefix(1);
    if (!rest_.starts_with(text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }

  /// False at the end of the line.
  bool skip_separators() {
    while (accept(",") || accept_semicolon()) {
    }
    return !is_comment(rest_.substr(0, 2));
  }

  /// As in "go(x, y); go(y, z)". After a step in PDDL's notation, or after a blank, it starts a
  /// comment.
  bool accept_semicolon() {
    if (list_.steps.empty() || list_.steps.back().notation == Notation::lisp) return false;
    if (!rest_.starts_with(';') || line_[offset() - 1] == ' ' || line_[offset() - 1] == '\t')
      return false;
    std::string_view after = rest_.substr(1);
    const std::optional<StepLine> next = read_leading_step(after);
    return next && evidence_.resembles_step(next->calls.front()) && accept(";");
  }

  bool read_closer() {
    if (!in_brackets() || !rest_.starts_with(list_.closers.back())) return false;
    rest_.remove_prefix(1);
    list_.closers.pop_back();
    list_.ends_list = !in_brackets();
    takes_arguments_ = false;
    return true;
  }

  bool read_opener() {
    const std::size_t length = rest_.starts_with('[') ? 1 : round_opener();
    if (length == 0 || list_.closers.size() == deepest_nesting) return false;
    list_.begins_list = list_.begins_list || !in_brackets();
    list_.ends_list = false;
    list_.closers += rest_.starts_with('[') ? ']' : ')';
    rest_.remove_prefix(length);
    return true;
  }

  /// The length of a round bracket that holds steps and is none itself, with its name if it has
  /// one: "(", "(:plan" or "SequentialPlan(". Zero if there is none.
  [[nodiscard]] std::size_t round_opener() const {
    const std::string_view rest = line_.substr(offset());
    const std::size_t start = rest.starts_with('(') ? 1 : 0;
    const std::size_t end = std::min(rest_.size(), rest.find_first_of(" \t()[\"'", start));
    const std::string_view name = rest.substr(start, end - start);
    if (evidence_.starts_with_action(name)) return 0;
    const std::string_view after = trim(rest.substr(end));
    if (start == 0) return rest.substr(end).starts_with("([") ? end + 1 : 0;
    const bool may_be_empty = name.empty() || name.starts_with(':');
    return contains(may_be_empty ? "()[\"'" : "([", after.substr(0, 1)) ? end : 0;
  }

  /// Python's "Fraction(1, 2)".
  std::optional<double> read_fraction() {
    const auto read_until = [&](std::string_view end) {
      const std::string_view numeral = rest_.substr(0, rest_.find_first_not_of("0123456789 "));
      rest_.remove_prefix(numeral.size());
      return accept(end) ? to_number(trim(numeral)) : std::nullopt;
    };
    if (!accept("fraction(")) return std::nullopt;
    const std::optional<double> numerator = read_until(",");
    const std::optional<double> denominator = read_until(")");
    if (!numerator || !denominator || *denominator == 0) return std::nullopt;
    return *numerator / *denominator;
  }

  /// Unified Planning's "(Fraction(0, 1), move(a, b), Fraction(5, 2))", with "None" for no
  /// duration.
  bool read_timed_triple() {
    if (!rest_.starts_with("(fraction(")) return false;
    const std::string_view start = rest_;
    accept("(");
    const std::optional<double> time = read_fraction();
    std::optional<StepLine> step = time && accept(",") ? read_leading_step(rest_) : std::nullopt;
    if (step && accept(",")) {
      step->label = Label::time;
      step->time = time.value_or(0);
      step->duration = read_fraction();
      if ((step->duration || accept("none")) && accept(")")) {
        list_.steps.push_back(std::move(*step));
        return true;
      }
    }
    rest_ = start;
    return false;
  }

  bool read_step() {
    std::optional<StepLine> step = list_.ends_list ? std::nullopt : read_leading_step(rest_);
    if (!step) return false;
    const bool is_bare = step->notation == Notation::bare;
    if (takes_arguments_ && is_bare && evidence_.is_object(step->calls.front())) {
      // As in ("move", "a", "b") or ("move", ["a", "b"]).
      (list_.steps.back().calls.back() += ' ') += step->calls.front();
    } else {
      takes_arguments_ = is_bare && in_brackets() && !contains(step->calls.front(), " ");
      list_.steps.push_back(std::move(*step));
    }
    return true;
  }

  /// As in "(go x y) - leaves x". But "pour: fills a cup" only says what an action does.
  bool skip_explanation() {
    if (list_.steps.empty() || in_brackets()) return false;
    const std::string_view words = rest_;
    const StepLine& step = list_.steps.back();
    const bool is_lone_word = step.notation == Notation::bare && !contains(step.calls.back(), " ");
    if (!accept(":") || (is_lone_word && !step.count())) return false;
    if (!only_describe(words, step, evidence_)) return false;
    rest_.remove_prefix(rest_.size());
    list_.has_words = true;
    return true;
  }

  std::string_view line_;
  std::string_view plain_;
  /// What is left of `plain_`.
  std::string_view rest_;
  const StepEvidence& evidence_;
  StepList list_;
  /// The last step began as a lone name, and its arguments may follow one by one.
  bool takes_arguments_ = false;
};

}  // namespace

std::string without_markup(std::string_view line) {
  std::string plain(line);
  for (const std::string_view mark : markup) overwrite(plain, mark, ' ');
  for (const std::string_view arrow : arrows) overwrite(plain, arrow, ',');
  for (const std::string_view dash : dashes) overwrite(plain, dash, ':');
  if (line.starts_with("plan:")) overwrite(plain, "plan:", ' ');
  if (line.starts_with("* ")) plain.front() = '-';
  // The cells of a table's row are read as "1: (go x y): leaves x".
  if (line.starts_with('|') || line.starts_with("> ")) plain.front() = ' ';
  if (line.starts_with('|') && line.ends_with('|')) plain.back() = ' ';
  overwrite(plain, "|", ':');
  // A name may end in a prime, so single quotes count only if the first one starts a word.
  const std::size_t quote = plain.find('\'');
  if (quote == 0 || (quote != std::string::npos && contains(" \t([,", plain.substr(quote - 1, 1))))
    overwrite(plain, "'", ' ');
  const std::size_t last = plain.find_last_not_of(' ');
  if (last != std::string::npos && plain[last] == '.' && !to_number(line)) plain[last] = ' ';
  return plain;
}

std::optional<StepList> read_step_list(std::string_view line, const std::string& closers,
                                       const StepEvidence& evidence) {
  std::string plain = without_markup(line);
  if (auto list = ListScanner(line, plain, closers, evidence).scan()) return list;

  // Once more without the words in "1. Leave x: (go x y)" or "plan = [". The label stays.
  std::string_view body = plain;
  const bool has_label = read_leading_label(body).label != Label::none;
  const std::size_t mark = body.substr(0, body.find_first_of("([")).find_last_of(":=");
  if (mark == std::string_view::npos || trim(body.substr(mark + 1)).empty()) return std::nullopt;
  const std::string words(body.substr(0, mark));
  std::fill_n(plain.begin() + (body.data() - plain.data()), mark + 1, ' ');
  std::optional<StepList> list = ListScanner(line, plain, closers, evidence).scan();
  if (!list || (!list->steps.empty() && !only_describe(words, list->steps.front(), evidence)))
    return std::nullopt;
  list->has_words = list->has_words || !list->begins_list;
  if (has_label && list->steps.size() == 1) return list;
  list->begins_list = true;
  list->ends_list = list->closers.empty();
  return list;
}

}  // namespace loosen::parser
