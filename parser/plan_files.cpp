#include "loosen/parser/plan_files.h"

#include <algorithm>
#include <array>

#include "loosen/parser/free_text.h"

namespace loosen::parser {
namespace {

/// What planners write in a comment in place of a plan: POPF and OPTIC, and the format of the IPC.
constexpr std::array failure_comments{"problem unsolvable", "no solution", "no plan"};

bool reports_failure(std::string_view line) {
  const Call words = plain_words(line);
  return std::ranges::any_of(failure_comments, [&](std::string_view failure) {
    return words.starts_with(failure) && contains(" .!", words.substr(failure.size(), 1));
  });
}

/// Aries pads a time to five places, and prints a blank line before each plan and another after it.
bool begins_plan_of_aries(const PlanText& text, std::size_t place) {
  constexpr std::size_t time_width = 5;
  const std::vector<std::string_view>& lines = text.lines();
  if (place < 2 || !lines[place - 1].empty() || !lines[place - 2].empty()) return false;
  const std::size_t indent = text.indent_of(lines[place]);
  return indent > 0 && indent < time_width && lines[place].ends_with(']') &&
         lines[place].find(": (") == time_width - indent;
}

/// The index of each line that begins another plan.
std::vector<std::size_t> later_starts(const PlanText& text, bool has_cost_lines) {
  const std::vector<std::string_view>& lines = text.lines();
  std::vector<std::size_t> starts;
  const bool may_be_aries = std::ranges::none_of(
      lines, [](std::string_view line) { return !line.empty() && is_comment(line); });
  bool has_steps = false;
  for (std::size_t place = 1; place < lines.size(); ++place) {
    has_steps = has_steps || lines[place - 1].ends_with(']') || lines[place - 1].ends_with(')');
    const bool is_header = lines[place].starts_with("; version lpg") ||
                           (may_be_aries && begins_plan_of_aries(text, place));
    if ((is_header && has_steps) || (has_cost_lines && is_cost_line(lines[place - 1])))
      starts.push_back(place);
  }
  return starts;
}

}  // namespace

PlanFrames read_plan_files(const PlanText& text, const StepEvidence& evidence,
                           std::optional<Reading> reading) {
  const std::vector<std::string_view>& lines = text.lines();
  const std::size_t cost_lines = std::ranges::count_if(lines, is_cost_line);
  if (cost_lines == 0 && std::ranges::all_of(lines, is_comment)) {
    if (std::ranges::any_of(lines, reports_failure))
      text.reject_without_plan("this text has no steps, and reports a failure");
  }
  std::vector<std::size_t> bounds = later_starts(text, cost_lines > 1);
  bounds.insert(bounds.begin(), 0);
  bounds.push_back(lines.size());

  // What follows Fast Downward's last whole file is a file that is cut off, or no file at all.
  bool is_cut_off = false;
  if (cost_lines > 1 && !is_cost_line(lines.back())) {
    bounds.pop_back();
    is_cut_off =
        std::any_of(lines.begin() + static_cast<std::ptrdiff_t>(bounds.back()), lines.end(),
                    [](std::string_view line) { return line.starts_with('('); });
  }
  const std::size_t files = bounds.size() - 1;
  PlanFrames found = read_free_text(text, {bounds[files - 1], bounds[files]}, evidence, reading);
  // The earlier files only count towards the plan's number.
  found.frames.insert(found.frames.begin(), files - 1, {});
  if (is_cut_off) found.frames.push_back({.cut_off = CutOff{lines.back()}});
  return found;
}

}  // namespace loosen::parser
