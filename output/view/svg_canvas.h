#pragma once

#include <string>

#include <fmt/format.h>

namespace loosen::output {

/// A picture of a fixed width that grows downwards. Sizes are in pixels.
class SvgCanvas {
 public:
  static constexpr double width = 900;
  static constexpr double margin = 16;
  static constexpr double font_size = 12;
  static constexpr const char* ink = "#1c2530";
  static constexpr const char* faint = "#566372";

  /// The font is the viewer's, so these are estimates on the safe side.
  [[nodiscard]] static double text_width(std::string_view text, double size = font_size);
  /// The text, its beginning with an ellipsis, or nothing.
  [[nodiscard]] static std::string clipped(std::string_view text, double room,
                                           double size = font_size);

  /// The values have to be escaped.
  template <class... Values>
  void add(fmt::format_string<Values...> format, Values&&... values) {
    (body_ += fmt::format(format, std::forward<Values>(values)...)) += '\n';
  }

  /// These take any text, and move `y` past it.
  void heading(std::string_view text, double size = 14);
  void paragraph(std::string_view text, double size = font_size, const char* colour = ink);
  /// One line, with a tooltip if that does not say it all.
  void note(std::string_view text, std::string_view tooltip);

  [[nodiscard]] std::string finished(std::string_view title) const;

  /// The top of what comes next.
  double y = 0;

 private:
  std::string body_;
};

}  // namespace loosen::output
