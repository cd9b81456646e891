#pragma once

#include <string>
#include <vector>

#include "parser/source.h"

namespace loosen::parser {

/// A problem that has been read before, with these entries as its `:init`. Its other sections stay
/// as they are, but for their layout and comments. It gains the `requirement`, unless that is
/// empty, and likewise has `goal` in place of its own.
[[nodiscard]] std::string with_initial_state(const Source& problem,
                                             const std::vector<std::string>& entries,
                                             std::string_view requirement,
                                             std::string_view goal = "");

}  // namespace loosen::parser
