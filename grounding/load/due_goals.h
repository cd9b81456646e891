#pragma once

#include "core/execution.h"
#include "grounding/instantiate/ground_plan.h"
#include "grounding/load/step_pattern.h"
#include "parser/side_rule.h"

/// A deadline whose entry names goal atoms. Each has to hold from that time on.
namespace loosen::grounding {

struct DueGoal {
  Atom atom;
  Time time = never;
  const parser::SideRule* rule = nullptr;
};

/// True for a deadline whose entry begins with a predicate, and fits no action.
[[nodiscard]] bool is_for_goals(const parser::SideRule& rule, const parser::Syntax& syntax,
                                PatternReader& reader);

/// Such an entry, with its names looked up. It points into the entry and the reader.
class AtomPattern {
 public:
  AtomPattern(std::string_view entry, PatternReader& reader)
      : predicate_(entry.substr(0, entry.find(' '))), pattern_(reader.read(entry)) {}

  [[nodiscard]] bool matches(const parser::Syntax& syntax, Tuple atom) const;

 private:
  std::string_view predicate_;
  StepPattern pattern_;
};

/// The atoms in the goal's outer conjunction that such an entry matches.
[[nodiscard]] std::vector<Atom> goals_matching(std::string_view entry, PatternReader& reader,
                                               const GroundTask& task);

/// They point into `rules`.
[[nodiscard]] std::vector<DueGoal> due_goals(const GroundPlan& plan,
                                             std::span<const parser::SideRule> rules);

/// How many effects of some snaps add an atom, and whether any effect on it is conditional.
struct Writes {
  std::size_t adds = 0;
  bool is_conditional = false;
};
[[nodiscard]] Writes writes_of(std::span<const Snap> snaps, Atom atom);

/// When a goal begins to hold for good, and the point that makes it so. There is none if it always
/// holds.
struct Reached {
  Time time = 0;
  std::optional<Point> point;
};

/// By goal, in a valid run. An instantaneous step that is given a duration has its effects at its
/// end.
[[nodiscard]] std::vector<Reached> reached_in(const std::vector<DueGoal>& goals,
                                              const GroundPlan& plan, const Trace& trace,
                                              const Schedule& starts,
                                              const std::vector<Time>& durations);

}  // namespace loosen::grounding
