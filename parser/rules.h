#pragma once

#include "parser/declarations.h"

namespace loosen::parser {

/// Reads the domain's (:derived ...) sections and gives each derived predicate its stratum.
void read_rules(Declarations& declarations, const Definition& domain);

/// Marks the derived predicates that rest on static atoms alone as static, and gives them their
/// levels. Call it once every effect and timed literal has been read.
void find_static_rules(Syntax& syntax);

}  // namespace loosen::parser
