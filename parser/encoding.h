#pragma once

#include <string>
#include <string_view>

namespace loosen::parser {

/// Stands for each byte that is not text.
inline constexpr std::string_view replacement_character = "\uFFFD";

/// UTF-8, or UTF-16 with its byte-order mark, to plain UTF-8. Line ends become "\n", Unicode spaces
/// become " ", and invisible marks and terminal colours go. Linear.
[[nodiscard]] std::string decode(std::string bytes);

/// True for each byte of a UTF-8 character but its first.
[[nodiscard]] constexpr bool continues_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

/// Lower case. No character changes its length.
[[nodiscard]] std::string fold_case(std::string text);

}  // namespace loosen::parser
