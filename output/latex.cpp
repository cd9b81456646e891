#include "output/latex.h"

#include <fmt/format.h>

#include "output/escape.h"
#include "output/phrases.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

/// LaTeX's default fonts have these, or build them from accents.
constexpr std::string_view default_font_letters =
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ"
    "ĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž";

/// Of one well-formed character of several bytes.
std::uint32_t code_point(std::string_view character) {
  std::uint32_t code = static_cast<unsigned char>(character.front()) & (0x7FU >> character.size());
  for (const unsigned char byte : character.substr(1)) code = code << 6U | (byte & 0x3FU);
  return code;
}

std::string latex_character(std::string_view character) {
  if (character == "\x7f") return " ";
  // TeX would set these as quotation marks.
  if (character == "`") return "\\`{}";
  if (character.size() == 1) return latex_text(character);
  if (default_font_letters.find(character) != std::string_view::npos) return std::string(character);
  return fmt::format(R"(\ifx\Umathcode\undefined{{[}}U+{:04X}]\else{{{}}}\fi{{}})",
                     code_point(character), character);
}

/// Those of Computer Modern, rounded up.
double latex_character_width(std::string_view character) {
  if (character.size() > 1)
    return default_font_letters.find(character) == std::string_view::npos ? 5.7 : 1.03;
  const auto is_among = [&](std::string_view some) { return some.find(character) != some.npos; };
  if (is_among("il.,:;!'[]|")) return 0.28;
  if (is_among(" fj-")) return 0.34;
  if (is_among("rst()I")) return 0.4;
  if (is_among("cez")) return 0.45;
  if (is_among("ago0123456789/_")) return 0.5;
  if (is_among("MW")) return 1.03;
  if (is_among("mw%#&@+=<>") || (character >= "A" && character <= "Z")) return 0.84;
  return 0.56;
}

}  // namespace

double latex_width(std::string_view text) {
  double width = 0;
  for (const std::string& character : characters_in(text))
    width += latex_character_width(character);
  return width;
}

std::vector<std::string> latex_lines(std::string_view text, double width) {
  std::vector<std::string> lines(1);
  double used = 0;
  for (const std::string& character : characters_in(text)) {
    const double own = latex_character_width(character);
    // A space at a line's end takes no room.
    while (character != " " && !lines.back().empty() && used + own > width + 1e-6) {
      std::string& full = lines.back();
      std::size_t last = full.rfind(' ');
      if (last == std::string::npos) last = full.find_last_of("-_/");
      std::string rest = last == std::string::npos ? "" : full.substr(last + 1);
      full.resize(full.size() - rest.size());
      used = latex_width(rest);
      lines.push_back(std::move(rest));
    }
    lines.back() += character;
    used += own;
  }
  return lines;
}

std::string latex_paragraph(std::string_view text, std::string_view font) {
  // Even in bold, this is less than a line.
  constexpr double widest_piece = 26;
  std::string result = fmt::format("{{\\raggedright\\noindent{}\n", font);
  for (const std::string& piece : latex_lines(one_line(std::string(text)), widest_piece)) {
    if (!result.ends_with('\n')) result += "\\allowbreak\n";
    result += latex_cell(piece);
    if (result.ends_with(' ')) result.back() = '\n';
  }
  return result + "\\par}\n";
}

std::string latex_cell(std::string_view text) {
  std::string result;
  for (const std::string& character : characters_in(text)) {
    // Two hyphens would merge into a dash, and two apostrophes into a quotation mark.
    const bool merges = (character == "-" || character == "'") && result.ends_with(character);
    result += (merges ? "{}" : "") + latex_character(character);
  }
  return result;
}

}  // namespace loosen::output
