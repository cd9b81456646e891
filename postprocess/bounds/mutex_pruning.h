#pragma once

#include "core/bits.h"
#include "core/relaxed_task.h"
#include "postprocess/bounds/effort.h"

namespace loosen::bounds {

/// Those that are not derived.
[[nodiscard]] relaxed::Literals basic_literals(relaxed::Literals literals,
                                               const std::vector<bool>& is_derived);
/// True if each two of the literals are one of the pairs.
[[nodiscard]] bool are_together(const relaxed::Literals& literals, const BitMatrix& pairs);

/// Drops operators that no plan has, by h² forwards and backwards (Alcázar and Torralba 2015).
///
/// It keeps a set of pairs of literals that holds every pair in every state of every plan, and
/// narrows it in passes. A forward pass collects the pairs of the initial state, and then those
/// that an operator leaves behind if its needs are pairwise collected. A backward pass collects
/// those that may go with the goal, and then those that may precede an operator whose outcome is
/// pairwise collected. Each pass takes only pairs that the one before has left. By induction along
/// a plan, from its start or from its end, none of the plan's pairs is lost, and each of its
/// operators is reached. A pass that is cut short changes nothing.
///
/// Derived atoms are ignored, and a conditional effect may or may not fire. Where an operator sets
/// an atom that has the other value in every plan that reaches it, it gets that as a need.
///
/// Gives the pairs that are left, by literal; none if the task is too large.
BitMatrix prune_by_mutexes(relaxed::Task& task, Effort& effort);

}  // namespace loosen::bounds
