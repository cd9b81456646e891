#pragma once

#include <optional>
#include <string>
#include <string_view>

/// Users' text, made to stay text in each language.
namespace loosen::output {

/// With U+FFFD for each byte that is no part of a character, as a file's name may have.
[[nodiscard]] std::string as_utf8(std::string_view text);
/// With its quotes. Safe inside an HTML script element too.
[[nodiscard]] std::string json_string(std::string_view text);
/// "null" for none, and for one that JSON cannot hold.
[[nodiscard]] std::string json_number(std::optional<double> value);
/// With its quotes.
[[nodiscard]] std::string dot_string(std::string_view text);
/// For HTML and SVG, in an element or in an attribute.
[[nodiscard]] std::string xml_text(std::string_view text);
/// Quoted if need be. What a spreadsheet would take for a formula gets an apostrophe in front.
[[nodiscard]] std::string csv_cell(std::string_view text);
[[nodiscard]] std::string markdown_text(std::string_view text);
[[nodiscard]] std::string latex_text(std::string_view text);
/// One word for a POSIX shell, with its quotes.
[[nodiscard]] std::string shell_word(std::string_view text);

}  // namespace loosen::output
