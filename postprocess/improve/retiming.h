#pragma once

#include "postprocess/improve/criteria.h"
#include "postprocess/improve/planning.h"

namespace loosen::improving {

/// The search chooses among a few durations of an action. This refines them, one step at a time, by
/// ever smaller changes, and merges steps of one action. The steps of the result are new operators
/// of the table. Nothing if the plan, which is valid, gets no better.
[[nodiscard]] std::optional<Sequence> retimed(Sequence plan, Table& table,
                                              const Criteria& criteria);

}  // namespace loosen::improving
