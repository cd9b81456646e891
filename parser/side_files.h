#pragma once

#include <functional>

#include "parser/side_rule.h"
#include "parser/source.h"

namespace loosen::parser {

/// What a text means in the task, which tells a row with a faulty number from a title.
enum class Naming : std::uint8_t { nothing, action, other_entry };

/// A table of action and duration, with or without a header or a title above it.
[[nodiscard]] std::vector<SideRule> read_durations(
    const Source& source, const std::function<Naming(std::string_view)>& naming_of = {});

/// One group of entries a line.
[[nodiscard]] std::vector<SideRule> read_non_concurrent(const Source& source);

/// Lines of "release ENTRY TIME", "deadline ENTRY TIME", "resource NAME CAPACITY ENTRY..." and
/// "forbid ENTRY".
[[nodiscard]] std::vector<SideRule> read_constraints(const Source& source);

/// A rule as a result stores it: a line of `read_constraints`, or "non-concurrent ENTRY...",
/// "duration ENTRY TIME" or "duration cost".
[[nodiscard]] std::string rule_text(const SideRule& rule);
/// Reads that back. `file` is the result, and `place` is where the rule first stood.
[[nodiscard]] SideRule read_stored_rule(const std::string& file, std::string place,
                                        std::string text);

}  // namespace loosen::parser
