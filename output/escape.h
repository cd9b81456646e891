#pragma once

#include <string>
#include <string_view>

/// Users' text, made to stay text in each language.
namespace loosen::output {

/// With its quotes. Safe inside an HTML script element too.
[[nodiscard]] std::string json_string(std::string_view text);
/// With its quotes.
[[nodiscard]] std::string dot_string(std::string_view text);

}  // namespace loosen::output
