#pragma once

#include <string>
#include <string_view>

namespace loosen::output {

/// As `latex_text`, for any bytes. A character that pdfLaTeX lacks without a package is written as
/// its code there, such as [U+4E2D], and as itself in XeLaTeX and LuaLaTeX.
[[nodiscard]] std::string latex_cell(std::string_view text);

/// Lines that start with "%"; none for an empty text.
[[nodiscard]] std::string latex_comment(std::string_view text);

}  // namespace loosen::output
