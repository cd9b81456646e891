#pragma once

#include <functional>
#include <optional>
#include <variant>
#include <vector>

#include "loosen/core/time.h"
#include "loosen/parser/source.h"

namespace loosen::grounding {

/// From ground actions, such as "(drive t1 a b)", to their durations. One that it leaves empty is
/// like one that a table lacks.
using DurationFunction =
    std::function<std::vector<std::optional<Time>>(const std::vector<std::string>&)>;

/// How long instantaneous steps last, and what else binds the schedule.
struct LoadOptions {
  enum class Durations : std::uint8_t { unit, cost, as_written };
  std::variant<Durations, parser::Source> durations = Durations::unit;
  std::optional<parser::Source> non_concurrent;
  std::optional<parser::Source> constraints;
  /// Default: what the plan announces, or 0.001. If it is set, `check_written_times` demands it of
  /// the input.
  std::optional<Time> epsilon;
  /// Accept, with a warning, a temporal plan that fails only because its printed times are rounded.
  bool accepts_rounded_times = false;
  /// Take a JSON plan's own durations if it has release times or deadlines, which make sense only
  /// with those.
  bool pairs_durations_with_windows = false;
  /// An entry of a side file may be meant for an action that the plan does not have yet.
  bool expects_other_steps = false;
  /// If set, it takes the place of `durations`. It must give the same answers every time.
  DurationFunction durations_of{};
};

}  // namespace loosen::grounding
