#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace loosen::pipeline {

/// An option's value as the user wrote it. Each reading throws InvalidOption if it does not fit.
struct GivenValue {
  /// As the user spells it, such as "--time-limit".
  std::string option;
  std::string_view text;

  [[nodiscard]] double number(double least, double most) const;
  [[nodiscard]] std::uint64_t count(std::uint64_t least, std::uint64_t most) const;
  /// An index into `choices`.
  [[nodiscard]] std::size_t choice(const std::vector<std::string_view>& choices) const;
};

}  // namespace loosen::pipeline
