#pragma once

#include "parser/declarations.h"

namespace loosen::parser {

/// Reads the problem's (:init ...) into the initial state and the timed effects. Linear in the
/// section. Where two entries disagree, it warns and keeps one, so nothing later has to choose.
void read_initial_state(Declarations& declarations, const Definition& problem);

}  // namespace loosen::parser
