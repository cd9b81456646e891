#pragma once

#include <tuple>

#include "grounding/load/step_pattern.h"

namespace loosen::grounding {

/// How much of a step an entry fixes. The first member that differs decides, which gives the order:
/// ground action, pattern that restricts arguments, action, glob of actions, object, type, `*`.
struct Specificity {
  enum class Naming : std::uint8_t { anything, several, one };

  /// Arguments in brackets that are objects.
  std::size_t objects = 0;
  /// Arguments in brackets that are types, globs or repeats of a variable.
  std::size_t restrictions = 0;
  Naming action = Naming::anything;
  Naming any_argument = Naming::anything;

  friend bool operator<(const Specificity& a, const Specificity& b) {
    return std::tie(a.objects, a.restrictions, a.action, a.any_argument) <
           std::tie(b.objects, b.restrictions, b.action, b.any_argument);
  }
};

[[nodiscard]] Specificity specificity_of(const StepPattern& pattern);

/// For two patterns that match one step: true if `one` is a special case of `other`, word by word,
/// and not the reverse. So a subtype is one of its parent, and `(weld * door)` one of both `weld`
/// and `door`, of which neither is one of the other.
[[nodiscard]] bool is_special_case(const StepPattern& one, const StepPattern& other,
                                   ObjectSets& sets);

}  // namespace loosen::grounding
