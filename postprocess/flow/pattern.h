#pragma once

#include <optional>

#include "core/task.h"

namespace loosen::flow {

/// A literal whose value a projection (projection.h) keeps track of.
struct Tracked {
  Literal literal;
  /// If set, the value is forgotten whenever this other literal is false. To know what is in a
  /// glass only while a hand holds it adds a few states for each glass, where to know it always
  /// would multiply them.
  std::optional<Literal> guard;

  friend bool operator==(const Tracked&, const Tracked&) = default;
};

/// Each guard is tracked itself, without a guard.
using Pattern = std::vector<Tracked>;

inline constexpr std::size_t largest_pattern = 64;

[[nodiscard]] inline bool is_always_tracked(const Pattern& pattern, Literal literal) {
  return std::ranges::find(pattern, Tracked{literal}) != pattern.end();
}

/// Whether a literal is tracked wherever the step can run.
[[nodiscard]] inline bool checks(const Pattern& pattern, const Step& step, Literal literal) {
  return std::ranges::any_of(pattern, [&](const Tracked& entry) {
    return entry.literal == literal &&
           (!entry.guard || contains_sorted(step.consumes, *entry.guard));
  });
}

/// An entry without a guard takes the place of those with one.
[[nodiscard]] inline Pattern with(Pattern pattern, const Tracked& entry) {
  if (std::ranges::find(pattern, entry) != pattern.end()) return pattern;
  if (!entry.guard)
    std::erase_if(pattern, [&](const Tracked& other) { return other.literal == entry.literal; });
  pattern.push_back(entry);
  return pattern;
}

}  // namespace loosen::flow
