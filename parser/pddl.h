#pragma once

#include "loosen/parser/source.h"
#include "loosen/parser/syntax.h"

namespace loosen::parser {

/// Reads a domain and its problem: PDDL 2.2 without continuous effects. Linear in the two files.
/// Throws InputError, or Unsupported for a feature past that.
[[nodiscard]] Syntax read_pddl(const Source& domain, const Source& problem);

}  // namespace loosen::parser
