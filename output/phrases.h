#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

/// Names and sentences, fitted to the room that a report has for them.
namespace loosen::output {

/// Each character of UTF-8 text, with U+FFFD for a byte that is part of none.
[[nodiscard]] std::vector<std::string> characters_in(std::string_view text);
/// Without their line ends.
[[nodiscard]] std::vector<std::string> lines_in(std::string_view text);

/// At most this many characters, with "..." for those left out. Paths and planners' names tend to
/// differ at one of their ends.
[[nodiscard]] std::string without_middle(std::string_view text, std::size_t most_characters);

/// Such as "a, b and c", or past `most_named` "a, b and 3 more".
[[nodiscard]] std::string names_in_prose(std::vector<std::string> names,
                                         std::size_t most_named = SIZE_MAX);

/// As `wrapped`, but it keeps the text's own lines, and breaks a word that is wider than the
/// terminal.
[[nodiscard]] std::string terminal_paragraph(std::string_view text, std::size_t indent = 2);

}  // namespace loosen::output
