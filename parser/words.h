#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace loosen::parser {

/// Names to indices. Looking up a string_view copies nothing.
class NameTable {
 public:
  [[nodiscard]] std::optional<std::uint32_t> find(std::string_view name) const {
    const auto entry = indices_.find(name);
    return entry == indices_.end() ? std::nullopt : std::optional(entry->second);
  }
  /// Keeps the first index of a name.
  void add(std::string_view name, std::size_t index) { indices_.emplace(name, static_cast<std::uint32_t>(index)); }
  /// See `suggestion`.
  [[nodiscard]] std::string suggest(std::string_view misspelt) const;

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };
  std::unordered_map<std::string, std::uint32_t, Hash, std::equal_to<>> indices_;
};

/// "; did you mean 'name'?" for the name nearest by edit distance, or nothing if none is near.
[[nodiscard]] std::string suggestion(std::string_view misspelt, const std::vector<std::string_view>& names);

/// A finite decimal number that fills `text`.
[[nodiscard]] std::optional<double> to_number(std::string_view text);

[[nodiscard]] std::string_view trim(std::string_view text);
/// Without their line ends. A final line end starts no further line.
[[nodiscard]] std::vector<std::string_view> split_lines(std::string_view text);
/// The text in single quotes, shortened if it is long.
[[nodiscard]] std::string in_quotes(std::string_view text);

}  // namespace loosen::parser
