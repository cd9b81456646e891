#include "output/escape.h"

#include <algorithm>
#include <cmath>

#include <nlohmann/json.hpp>

#include "output/wording.h"

namespace loosen::output {
namespace {

using Replacements = std::initializer_list<std::pair<char, std::string_view>>;

std::string replaced(std::string_view text, Replacements replacements) {
  std::string result;
  result.reserve(text.size());
  for (const char c : text) {
    const auto* other = std::find_if(replacements.begin(), replacements.end(),
                                     [&](const auto& pair) { return pair.first == c; });
    result += other == replacements.end() ? std::string_view(&c, 1) : other->second;
  }
  return result;
}

}  // namespace

std::string json_string(std::string_view text) {
  const auto is_plain = [](char c) {
    return c >= ' ' && c <= '~' && c != '"' && c != '\\' && c != '<';
  };
  if (std::all_of(text.begin(), text.end(), is_plain)) return '"' + std::string(text) + '"';
  const std::string quoted =
      nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  return replaced(quoted, {{'<', "\\u003c"}});
}

std::string as_utf8(std::string_view text) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; }))
    return std::string(text);
  return nlohmann::json::parse(json_string(text)).get<std::string>();
}

std::string json_number(std::optional<double> value) {
  return value && std::isfinite(*value) ? number_text(*value) : "null";
}

std::string dot_string(std::string_view text) {
  return '"' + replaced(text, {{'"', "\\\""}, {'\\', "\\\\"}, {'\n', "\\n"}, {'&', "&amp;"}}) + '"';
}

std::string xml_text(std::string_view text) {
  return replaced(one_line(as_utf8(text)),
                  {{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}});
}

std::string csv_cell(std::string_view text) {
  const std::string cell = (text.find_first_of("=+-@\t\r") == 0 ? "'" : "") + std::string(text);
  return cell.find_first_of(",;\"\t\r\n") == std::string::npos
             ? cell
             : '"' + replaced(cell, {{'"', "\"\""}}) + '"';
}

std::string markdown_text(std::string_view text) {
  return replaced(one_line(std::string(text)), {{'&', "&amp;"},
                                                {'<', "&lt;"},
                                                {'>', "&gt;"},
                                                {'\\', "\\\\"},
                                                {'|', "\\|"},
                                                {'_', "\\_"},
                                                {'*', "\\*"},
                                                {'`', "\\`"},
                                                {'[', "\\["},
                                                {'~', "\\~"},
                                                {'$', "\\$"}});
}

std::string latex_text(std::string_view text) {
  // A bracket or a star at the start of a row would be read as part of the line break before it.
  return replaced(one_line(std::string(text)), {{'\\', "\\textbackslash{}"},
                                                {'{', "\\{"},
                                                {'}', "\\}"},
                                                {'_', "\\_"},
                                                {'%', "\\%"},
                                                {'&', "\\&"},
                                                {'#', "\\#"},
                                                {'$', "\\$"},
                                                {'~', "\\textasciitilde{}"},
                                                {'^', "\\textasciicircum{}"},
                                                {'<', "\\textless{}"},
                                                {'>', "\\textgreater{}"},
                                                {'|', "\\textbar{}"},
                                                {'"', "\\texttt{\\char34}"},
                                                {'[', "{[}"},
                                                {'*', "{*}"}});
}

std::string shell_word(std::string_view text) {
  return '\'' + replaced(text, {{'\'', "'\\''"}}) + '\'';
}

}  // namespace loosen::output
