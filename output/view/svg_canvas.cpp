#include "output/view/svg_canvas.h"

#include "output/escape.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

/// Of the font's size. Prose has more spaces and fewer digits than names do.
constexpr double name_character_width = 0.59;
constexpr double prose_character_width = 0.53;
constexpr double line_spacing = 1.4;
constexpr std::size_t shortest_clipped = 4;

/// In characters. East Asian ones, whose UTF-8 begins with this byte or a later one, count twice.
std::size_t columns_of(std::string_view text) {
  constexpr unsigned char first_wide_byte = 0xE3;
  return character_count(text) +
         std::ranges::count_if(text, [](unsigned char byte) { return byte >= first_wide_byte; });
}

/// As much of UTF-8 text as fits.
std::string_view first_columns_of(std::string_view text, std::size_t columns) {
  std::size_t bytes = 0;
  for (std::size_t used = 0; bytes < text.size(); ++bytes) {
    used += columns_of(text.substr(bytes, 1));
    if (used > columns) break;
  }
  return text.substr(0, bytes);
}

}  // namespace

double SvgCanvas::text_width(std::string_view text, double size) {
  return name_character_width * size * static_cast<double>(columns_of(text));
}

std::string SvgCanvas::clipped(std::string_view text, double room, double size) {
  if (text_width(text, size) <= room) return std::string(text);
  const auto count = static_cast<std::size_t>(std::max(room, 0.0) / (name_character_width * size));
  return count <= shortest_clipped ? "" : std::string(first_columns_of(text, count - 1)) + "…";
}

void SvgCanvas::heading(std::string_view text, double size) {
  y += 2 * size;
  add(R"(<text x="{}" y="{:.0f}" font-size="{}" font-weight="bold">{}</text>)", margin, y, size,
      xml_text(clipped(text, width - 2 * margin, size + 2)));
  y += size / 3;
}

void SvgCanvas::paragraph(std::string_view text, double size, const char* colour) {
  const auto columns =
      static_cast<std::size_t>((width - 2 * margin) / (prose_character_width * size));
  for (const std::string& line : wrapped_lines(text, columns)) {
    // A long path has no space to break at.
    for (std::string_view rest = line; !rest.empty();) {
      const std::string_view part = first_columns_of(rest, columns);
      rest.remove_prefix(part.size());
      y += line_spacing * size;
      add(R"(<text x="{}" y="{:.0f}" font-size="{}" fill="{}">{}</text>)", margin, y, size, colour,
          xml_text(part));
    }
  }
}

void SvgCanvas::note(std::string_view text, std::string_view tooltip) {
  const std::string shown = clipped(text, width - 2 * margin);
  y += line_spacing * font_size;
  add(R"(<text x="{}" y="{:.0f}" fill="{}">{}{}</text>)", margin, y, faint, xml_text(shown),
      shown == tooltip ? "" : "<title>" + xml_text(tooltip) + "</title>");
}

std::string SvgCanvas::finished(std::string_view title) const {
  return fmt::format(
             R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1:.0f}" viewBox="0 0 {0} {1:.0f}" )"
             R"(font-family="Helvetica, Arial, sans-serif" font-size="{2}" fill="{3}" role="img">)"
             "\n"
             R"(<title>{4}</title><rect width="100%" height="100%" fill="#fff"/>)"
             "\n",
             width, y + margin, font_size, ink, xml_text(title)) +
         body_ + "</svg>\n";
}

}  // namespace loosen::output
