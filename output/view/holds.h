#pragma once

#include <optional>

#include "core/report.h"

/// Why each step starts no earlier than it does.
///
/// In an earliest schedule every step starts at 0 or is held by a constraint that it meets exactly:
/// a release time, a timed literal, an ordering, or its turn among steps that must not overlap.
/// A step's duration ties its two points, so a constraint on its end holds its start as well. Each
/// step gets one such constraint, by a search that begins at the steps that no other holds. So the
/// holds form a forest even where orderings have cycles, and the path from a step to its root is a
/// chain in which nothing could be earlier.
namespace loosen::output {

struct Hold {
  enum class Kind : std::uint8_t {
    origin,    ///< It starts at 0.
    release,   ///< It starts at its release time.
    timed,     ///< It waits for a timed literal.
    ordering,  ///< It is ordered after `step`.
    turn,      ///< It is not, but must not overlap `step`, which goes first.
    unknown,   ///< It could start earlier.
  };
  Kind kind = Kind::unknown;
  std::optional<StepId> step{};
  /// For `timed`, `ordering` and `turn`, in that order. The first two point into the report.
  const TimedOrdering* timed = nullptr;
  const Ordering* ordering = nullptr;
  Reason rivalry{};
};

/// Without the user's, if the domain holds the step anyway.
[[nodiscard]] std::vector<Reason> telling_reasons(const Hold& hold);

/// By step. A resource or a rule is blamed only where nothing else holds the step. Other things
/// being equal, the holds follow `critical_path`.
[[nodiscard]] std::vector<Hold> find_holds(const Report& report);

/// The chain that ends with the plan, from its first step.
[[nodiscard]] std::vector<StepId> longest_chain(const Report& report,
                                                const std::vector<Hold>& holds);

}  // namespace loosen::output
