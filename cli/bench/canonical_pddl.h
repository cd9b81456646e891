#pragma once

#include <optional>
#include <string>

#include "parser/source.h"

namespace loosen::cli::bench {

/// A text that is the same for all copies of the file's "domain" or "problem", whichever `kind`
/// says. Copies may differ in comments, layout, case, the spelling of numbers, the problem's name,
/// the grouping of typed names, and the order of sections, declarations, initial facts and
/// conjuncts. Nothing if the file has no such definition. Throws as parser::SexprFile does.
[[nodiscard]] std::optional<std::string> canonical_pddl(const parser::Source& source,
                                                        std::string_view kind);

}  // namespace loosen::cli::bench
