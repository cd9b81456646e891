#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace loosen::output {

/// Each name in at most this many characters, with `dots` for what is left out. A name keeps the
/// words in which it differs from the others, and then those around them.
[[nodiscard]] std::vector<std::string> short_names(const std::vector<std::string>& names,
                                                   std::size_t most_characters,
                                                   std::string_view dots = "…");

}  // namespace loosen::output
