#pragma once

#include <optional>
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
  /// True if the closer is followed by the number of steps.
  bool closer_counts = false;
  /// False if labels such as "3:" only count the steps.
  bool timed = true;
};

/// The format whose opener this line holds, if any.
[[nodiscard]] const LogFormat* opened_by(std::string_view line);

}  // namespace loosen::parser
