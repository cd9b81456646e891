#pragma once

#include <optional>
#include <string>

#include "output/escape.h"

/// Pieces of JSON that is written straight to text. `write` gives an item's JSON.
namespace loosen::output {

template <class Items, class Write>
[[nodiscard]] std::string json_array(const Items& items, const Write& write,
                                     std::string_view separator = ",") {
  std::string text = "[";
  for (const auto& item : items) (text += text.size() == 1 ? "" : separator) += write(item);
  return text += ']';
}

/// An item a line, for a field of the outermost object.
template <class Items, class Write>
[[nodiscard]] std::string json_lines(const Items& items, const Write& write) {
  if (items.empty()) return "[]";
  std::string text = "[";
  for (const auto& item : items) (text += text.size() == 1 ? "\n    " : ",\n    ") += write(item);
  return text += "\n  ]";
}

[[nodiscard]] inline std::string json_count(std::optional<std::size_t> count) {
  return count ? std::to_string(*count) : "null";
}

/// "null" for an empty text.
[[nodiscard]] inline std::string json_string_or_null(std::string_view text) {
  return text.empty() ? "null" : json_string(text);
}

}  // namespace loosen::output
