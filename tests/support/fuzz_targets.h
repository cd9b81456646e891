#pragma once

#include <string>
#include <string_view>

namespace loosen::testing {

/// Gives bytes to one reader (pddl, plan, json or side) and takes what it accepts through to every output format.
/// Returns the message for input that is refused, or nothing. Any other failure escapes, and is a bug.
///
/// For pddl the bytes are a domain, a problem and a plan, with "@@" between them.
std::string feed(std::string_view reader, const std::string& bytes);

}  // namespace loosen::testing
