#include "loosen/output/latex.h"

#include <fmt/format.h>

#include "loosen/output/escape.h"
#include "loosen/output/phrases.h"
#include "loosen/output/wording.h"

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

}  // namespace

std::string latex_cell(std::string_view text) {
  std::string result;
  for (const std::string& character : characters_in(text)) {
    // Two hyphens would merge into a dash, and two apostrophes into a quotation mark.
    const bool merges = (character == "-" || character == "'") && result.ends_with(character);
    result += (merges ? "{}" : "") + latex_character(character);
  }
  return result;
}

std::string latex_comment(std::string_view text) {
  if (text.empty()) return "";
  std::string result;
  for (const std::string& comment : wrapped_lines(one_line(std::string(text)), terminal_columns))
    result += "% " + comment + "\n";
  return result;
}

}  // namespace loosen::output
