#pragma once

#include "grounding/load/problem.h"

namespace loosen::grounding {

/// A symbol or a schema of the domain, and then its objects. It belongs to no ground task.
using GroundCall = std::vector<std::uint32_t>;

/// An atom that has to hold from a time on.
struct DueAtom {
  GroundCall atom;
  Time time = never;
};

/// One conjunct of a goal. A run may gain, drop or lose each by itself.
struct Goal {
  /// In PDDL.
  std::string text;
  parser::Formula formula;
  /// The size of a binding for it.
  std::size_t slots = 0;
  /// What the user's deadlines make of it.
  std::vector<DueAtom> due_atoms{};
};

/// The conjuncts of a condition in the problem's names, each once. A `forall` gives one for each of
/// its instances, unless those are very many.
[[nodiscard]] std::vector<Goal> goals_in(const parser::Formula& condition, std::size_t slots,
                                         const Problem& problem);

/// The problem's rules, with just these goals' deadlines in place of those that it has for goals. A
/// due atom that is past has to hold from `now` on, which is the rules' time 0.
[[nodiscard]] std::vector<parser::SideRule> with_due_atoms(const Problem& problem,
                                                           std::span<const Goal> goals, Time now);

}  // namespace loosen::grounding
