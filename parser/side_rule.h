#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace loosen::parser {

/// An action's name and arguments, in lower case, with one space between them.
using Call = std::string;

/// A line of a side file, or a rule that a result has stored.
struct SideRule {
  enum class Kind : std::uint8_t {
    duration,
    cost_durations,  ///< Every step lasts as long as it costs. Only a result states this.
    non_concurrent,
    release,
    deadline,
    resource,
    forbid,
  };

  Kind kind = Kind::duration;
  /// Such as "rules/apart.txt:4".
  std::string place;
  /// Each without its brackets: a schema (`drive`), a ground action (`drive t1 a b`), a pattern
  /// (`drive t1 * *`), an object or a type; in a deadline also a goal atom. Only the task tells
  /// which.
  std::vector<Call> entries;
  /// The duration, the time or the capacity.
  double value = 0;
  /// Of a resource.
  std::string name{};
  bool is_stored = false;

  [[nodiscard]] bool gives_durations() const { return kind <= Kind::cost_durations; }
  /// The place without its folder, which is how a result names the rule.
  [[nodiscard]] std::string short_place() const { return place.substr(place.rfind('/') + 1); }
};

}  // namespace loosen::parser
