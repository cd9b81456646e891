#pragma once

#include "core/relaxed_task.h"

namespace loosen::bounds {

/// Drops what no cheapest plan needs, and numbers the atoms afresh: in their old order, but with
/// the derived ones last.
///
/// A literal is *relevant* if it is in the goal, or if an operator that may make a relevant literal
/// needs it. So are both literals of an atom that an axiom of a relevant atom, or the condition of
/// a relevant effect, reads. Any other operator only makes relevant literals false, so a plan does
/// as well without it. Atoms that never change or are not relevant go too. Of operators that are
/// then alike in all but their cost, the cheapest stays.
void simplify(relaxed::Task& task);

}  // namespace loosen::bounds
