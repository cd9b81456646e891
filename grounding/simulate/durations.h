#pragma once

#include "core/time.h"
#include "grounding/simulate/evaluator.h"

namespace loosen::grounding {

/// What an action's duration bounds of one phase allow in a state.
struct DurationRange {
  double least = 0;
  double most = HUGE_VAL;
  /// What `<` and `>` exclude; no leeway reaches these.
  double above = -HUGE_VAL;
  double below = HUGE_VAL;
  /// As `Model::durations_bind`.
  bool binds = true;

  /// NaN at both ends if a bound is undefined.
  DurationRange(const GroundAction& action, parser::Phase phase, const Evaluator& evaluator);

  /// Just enough for a bound that is no whole number of millionths.
  static constexpr Time no_leeway = 1;

  /// True if the duration is as good as 0, though the action takes time. It would escape its `over
  /// all` condition.
  [[nodiscard]] bool vanishes(Time duration) const;
  [[nodiscard]] bool contains(Time duration, Time leeway) const;
  [[nodiscard]] bool allows(Time duration, Time leeway) const {
    return !binds || contains(duration, leeway);
  }
  /// `preferred` if that is in the range, or else the nearest that is.
  [[nodiscard]] std::optional<Time> nearest(Time preferred, Time leeway) const;
  /// Such as "5" or "from 1 to 5".
  [[nodiscard]] std::string text() const;
};

}  // namespace loosen::grounding
