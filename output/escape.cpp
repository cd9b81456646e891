#include "loosen/output/escape.h"

#include <algorithm>

#include <nlohmann/json.hpp>

namespace loosen::output {
namespace {

/// `replacement` gives a character's stand-in, or null to keep it.
template <class Replacement>
std::string replaced(std::string_view text, const Replacement& replacement) {
  std::string result;
  result.reserve(text.size());
  for (const char c : text) {
    if (const char* other = replacement(c)) {
      result += other;
    } else {
      result += c;
    }
  }
  return result;
}

}  // namespace

std::string json_string(std::string_view text) {
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\' && c != '<'; };
  if (std::all_of(text.begin(), text.end(), is_plain)) return '"' + std::string(text) + '"';
  const std::string quoted = nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  return replaced(quoted, [](char c) { return c == '<' ? "\\u003c" : nullptr; });
}

std::string dot_string(std::string_view text) {
  const auto replacement = [](char c) -> const char* {
    if (c == '"') return "\\\"";
    if (c == '\\') return "\\\\";
    if (c == '\n') return "\\n";
    return c == '&' ? "&amp;" : nullptr;
  };
  return '"' + replaced(text, replacement) + '"';
}

}  // namespace loosen::output
