#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace loosen::output {

/// As `latex_text`, for any bytes. A character that pdfLaTeX lacks without a package is written as
/// its code there, such as [U+4E2D], and as itself in XeLaTeX and LuaLaTeX.
[[nodiscard]] std::string latex_cell(std::string_view text);

/// At least the width of `latex_cell` in LaTeX's default font, in ems.
[[nodiscard]] double latex_width(std::string_view text);
/// The text in lines of at most this many ems, broken after a space, or else after a hyphen or the
/// like, or else anywhere. Together they are the whole text.
[[nodiscard]] std::vector<std::string> latex_lines(std::string_view text, double width);
/// Ragged, and with no word too long for a line. `font` is a switch, such as "\bfseries".
[[nodiscard]] std::string latex_paragraph(std::string_view text, std::string_view font = "");

}  // namespace loosen::output
