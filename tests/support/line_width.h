#pragma once

#include "output/phrases.h"
#include "output/wording.h"

namespace loosen::testing {

/// In characters.
[[nodiscard]] inline std::size_t widest_line(std::string_view text) {
  std::size_t widest = 0;
  for (const std::string& line : output::lines_in(text)) widest = std::max(widest, output::character_count(line));
  return widest;
}

}  // namespace loosen::testing
