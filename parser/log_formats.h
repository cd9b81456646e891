#pragma once

#include <string_view>
#include <vector>

namespace loosen::parser {

/// How one family of planners frames a plan in its log. All text is in lower case.
struct LogFormat {
  std::string_view name;
  /// A line that holds one of these comes right before the steps.
  std::vector<std::string_view> openers;
  /// A line that holds this ends the steps. Empty if the planner prints none.
  std::string_view closer;
  /// True if the closer comes with the number of steps.
  bool closer_counts = false;
  /// False if labels such as "3:" only count the steps.
  bool timed = true;
  /// A line that holds one of these ends the steps as well.
  std::vector<std::string_view> other_closers;
  /// A line that starts with one of these shows whose log this is, even if it holds no plan.
  std::vector<std::string_view> signatures;
  /// A line that holds one of these says that no plan follows the opener after all.
  std::vector<std::string_view> retractions;
  /// The start of the last line before the steps, if there is no closer to tell an empty plan from
  /// a lost one.
  std::string_view last_header;
  /// True if other texts use the opener's words too. It then counts only along with a signature or
  /// the closer.
  bool common_opener = false;
  /// True if the opener says that the plan is empty.
  bool announces_empty_plan = false;
  /// True if the planner lists actions, without times, before it searches.
  bool lists_actions = false;
  /// True if every indented line after the opener belongs to the plan.
  bool indented = false;
  /// True if the steps are numbered from 0, and lines such as "0 < 1, 2" order them.
  bool partial_order = false;
  /// True if the opener is a line by itself.
  bool opener_fills_line = false;
  /// The step in a line that has more than a label beside it; empty if the line has none.
  std::string_view (*step_in)(std::string_view line) = nullptr;
  /// A line that holds this makes the plan branch on an observation.
  std::string_view branch;
};

[[nodiscard]] const std::vector<LogFormat>& log_formats();

}  // namespace loosen::parser
