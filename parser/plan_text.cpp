#include "parser/plan_text.h"

#include <array>

#include "parser/step_line.h"
#include "parser/words.h"

namespace loosen::parser {
namespace {

/// How planners say that they have no plan. These matter only in a text without steps.
constexpr std::array failures{" unsolvable ", " no solution ",   " no plan ",  " not solved ",
                              " not found ",  " out of memory ", " timed out "};
/// These only choose the line that the message shows.
constexpr std::array causes{"without finding", "time limit",         "memory limit", "timeout",
                            "time out",        "can not be reached", "plan file:",   "bad_alloc",
                            "type-check",      "syntax error"};

/// `ros2 launch` starts each line with the program's name and number, as in "[planner-1] ".
std::string_view without_launch_prefix(std::string_view line) {
  if (!line.starts_with('[')) return line;
  const std::string_view tag = line.substr(0, line.find_first_of(" ,"));
  const std::string_view number = tag.substr(tag.rfind('-') + 1);
  const bool is_prefix = tag.size() < line.size() && number.ends_with(']') &&
                         to_number(number.substr(0, number.size() - 1));
  return is_prefix ? line.substr(tag.size() + 1) : line;
}

/// The tags around a language model's thoughts. Some models are given the first in their prompt.
constexpr std::array thought_openers{"<think", "[think]", "<reasoning>"};
constexpr std::array thought_closers{"</think>", "</thinking>", "[/think]", "</reasoning>",
                                     "<answer>"};

/// A closing tag stays if nothing follows it on its line, so that thoughts alone are not the empty
/// plan.
void drop_thoughts(std::vector<std::string_view>& lines, const Source& source) {
  auto start = lines.begin();
  bool is_open = false;
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    const auto opens = [&](std::string_view tag) { return line->starts_with(tag); };
    if (!is_open && std::ranges::any_of(thought_openers, opens)) {
      start = line;
      is_open = true;
    }
    for (const std::string_view tag : thought_closers) {
      const std::size_t place = line->rfind(tag);
      if (place == std::string_view::npos) continue;
      const bool is_in_comment = is_comment(*line) || line->find(';') < place;
      const bool counts = tag == "<answer>" ? place == 0 && !is_open : is_open || !is_in_comment;
      if (!counts) continue;
      for (; start != line; ++start) *start = start->substr(0, 0);
      const std::string_view answer = trim(line->substr(place + tag.size()));
      *line = is_comment(answer) ? line->substr(place) : answer;
      is_open = false;
    }
  }
  if (is_open)
    throw NoPlan(source.quote(*start, "no plan found: these thoughts never end in an answer"));
}

}  // namespace

PlanText::PlanText(const Source& source) : source_(source), lines_(split_lines(source.folded())) {
  for (std::string_view& line : lines_) line = trim(without_launch_prefix(line));
  while (!lines_.empty() && lines_.back().empty()) lines_.pop_back();
  if (contains(source.folded(), "<") || contains(source.folded(), "think]"))
    drop_thoughts(lines_, source);
}

std::size_t PlanText::indent_of(std::string_view line) const {
  const std::string_view before = source_.folded().substr(0, line.data() - source_.folded().data());
  const std::size_t start = before.find_last_not_of(" \t") + 1;
  const bool has_prefix = start > 0 && start < before.size() && before[start - 1] == ']';
  return before.size() - start - (has_prefix ? 1 : 0);
}

std::string PlanText::warning(std::size_t line_number, std::string_view message) const {
  return source_.name() + ":" + std::to_string(line_number) + ": " + std::string(message);
}

void PlanText::reject_step(std::string_view line) const {
  std::string_view stop;
  static_cast<void>(read_step_line(line, &stop));
  source_.fail(stop.empty() ? line : stop,
               "expected a step such as (move a b) or 0.5: (move a b) [2]");
}

void PlanText::reject_without_plan(std::string_view cause) const {
  const auto is_verdict = [](std::string_view line) {
    return reports_failure(line) || contains_any(line, causes);
  };
  const auto verdict = std::find_if(lines_.rbegin(), lines_.rend(), is_verdict);
  const std::string_view last = lines_.empty() ? source_.folded() : lines_.back();
  throw NoPlan(source_.quote(verdict == lines_.rend() ? last : *verdict,
                             "no plan found: " + std::string(cause)));
}

bool is_fence(std::string_view line) {
  if (!line.starts_with("```") && !line.starts_with("~~~")) return false;
  // Code may also stand between two fences on one line.
  const std::string_view language =
      line.substr(std::min(line.size(), line.find_first_not_of("`~")));
  return language.find_first_of("(`") == std::string_view::npos;
}

bool is_comment(std::string_view line) {
  return line.empty() || line.front() == ';' || line.front() == '#' || line.starts_with("//") ||
         is_fence(line);
}

bool is_plan_file_line(std::string_view line) {
  if (is_comment(line)) return !is_fence(line) && !line.starts_with("##");
  const std::optional<StepLine> step = read_step_line(line);
  const auto has_colon = [](const Call& call) { return contains(call, ":"); };
  return step && step->notation == Notation::lisp && std::ranges::none_of(step->calls, has_colon);
}

bool reports_failure(std::string_view line) {
  Call words = ' ' + plain_words(line) + ' ';
  std::ranges::replace_if(
      words, [](char mark) { return mark == '.' || mark == '!'; }, ' ');
  return contains_any(words, failures);
}

bool is_cost_line(std::string_view line) {
  return line.starts_with("; cost = ") && line.ends_with(" cost)");
}

bool stops_short(std::string_view line) {
  const auto is_unclosed = [&](char open, char close) {
    return std::ranges::count(line, open) > std::ranges::count(line, close);
  };
  return is_unclosed('(', ')') || is_unclosed('[', ']') || line.ends_with(':');
}

}  // namespace loosen::parser
