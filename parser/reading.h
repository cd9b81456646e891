#pragma once

#include <cstdint>

namespace loosen::parser {

/// What counts in a text with several lists of steps that may or may not be one plan.
enum class Reading : std::uint8_t { first, last, all };

}  // namespace loosen::parser
