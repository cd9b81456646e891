#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "parser/source.h"

namespace loosen::parser {

/// A text that may hold plans, as trimmed lines in lower case. They lack the prefix that
/// `ros2 launch` adds, and a language model's thoughts. The source must outlive it.
class PlanText {
 public:
  explicit PlanText(const Source& source);

  [[nodiscard]] const Source& source() const { return source_; }
  /// Without the blank lines at the end.
  [[nodiscard]] const std::vector<std::string_view>& lines() const { return lines_; }
  /// The number of spaces and tabs before the line.
  [[nodiscard]] std::size_t indent_of(std::string_view line) const;

  /// "file:line: message".
  [[nodiscard]] std::string warning(std::size_t line_number, std::string_view message) const;
  /// Throws InputError for a line that should be a step.
  [[noreturn]] void reject_step(std::string_view line) const;
  /// Throws NoPlan, and shows the planner's own verdict if there is one.
  [[noreturn]] void reject_without_plan(std::string_view cause) const;

 private:
  const Source& source_;
  std::vector<std::string_view> lines_;
};

[[nodiscard]] inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

template <class Parts>
[[nodiscard]] bool contains_any(std::string_view text, const Parts& parts) {
  return std::ranges::any_of(parts, [&](std::string_view part) { return contains(text, part); });
}

template <class Words>
[[nodiscard]] bool is_one_of(std::string_view word, const Words& words) {
  return std::ranges::find(words, word) != std::end(words);
}

/// The line that opens or closes a Markdown code block.
[[nodiscard]] bool is_fence(std::string_view line);
/// Blank lines and fences count too.
[[nodiscard]] bool is_comment(std::string_view line);
/// True if the line could stand in a file for VAL.
[[nodiscard]] bool is_plan_file_line(std::string_view line);
/// True if the line says that a planner has failed, and not only in a name such as "unsolvable-1".
[[nodiscard]] bool reports_failure(std::string_view line);
/// Fast Downward's last line in a plan file.
[[nodiscard]] bool is_cost_line(std::string_view line);
/// True if the line stops inside a bracket or right after a time.
[[nodiscard]] bool stops_short(std::string_view line);

}  // namespace loosen::parser
