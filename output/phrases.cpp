#include "output/phrases.h"

#include <sstream>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "output/escape.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

std::string run_together(std::span<const std::string> characters) {
  return fmt::format("{}", fmt::join(characters, ""));
}

}  // namespace

std::vector<std::string> characters_in(std::string_view text) {
  const std::string valid = as_utf8(text);
  std::vector<std::string> characters;
  for (const char& byte : valid) {
    if (character_count({&byte, 1}) == 1) characters.emplace_back();
    characters.back() += byte;
  }
  return characters;
}

std::vector<std::string> lines_in(std::string_view text) {
  std::vector<std::string> lines;
  std::istringstream stream{std::string(text)};
  for (std::string next; std::getline(stream, next);) lines.push_back(next);
  return lines;
}

std::string without_middle(std::string_view text, std::size_t most_characters) {
  constexpr std::string_view dots = "...";
  if (character_count(text) <= most_characters) return std::string(text);
  const std::vector<std::string> characters = characters_in(text);
  const std::size_t kept = most_characters - std::min(most_characters, dots.size());
  const std::span all(characters);
  return run_together(all.first(kept / 2)) + std::string(dots) +
         run_together(all.last(kept - kept / 2));
}

std::string names_in_prose(std::vector<std::string> names, std::size_t most_named) {
  // "And 1 more" would be no shorter than the name.
  if (names.size() > most_named && names.size() - most_named > 1) {
    const std::size_t others = names.size() - most_named;
    names.resize(most_named);
    names.push_back(fmt::format("{} more", others));
  }
  if (names.size() < 2) return run_together(names);
  return fmt::format("{} and {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
}

std::string terminal_paragraph(std::string_view text, std::size_t indent) {
  const std::size_t columns = terminal_columns - indent;
  std::string result;
  for (const std::string& given : lines_in(text)) {
    for (const std::string& broken : wrapped_lines(one_line(given), columns)) {
      const std::vector<std::string> characters = characters_in(broken);
      for (std::span rest(characters); !rest.empty();) {
        const std::size_t taken = std::min(columns, rest.size());
        result.append(result.empty() ? 0 : indent, ' ');
        result += run_together(rest.first(taken)) + "\n";
        rest = rest.subspan(taken);
      }
    }
  }
  return result;
}

}  // namespace loosen::output
