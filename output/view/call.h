#pragma once

#include <string_view>
#include <vector>

namespace loosen::output {

/// The words of an action such as "(drive t1 a b)". They point into its text.
struct CallWords {
  explicit CallWords(std::string_view action);

  std::string_view name;
  std::vector<std::string_view> arguments;
};

/// "(at a)" for "(at a)" and for "(not (at a))".
[[nodiscard]] std::string_view atom_in(std::string_view condition);

/// The order of names in which "truck2" comes before "truck10".
[[nodiscard]] bool precedes_by_name(std::string_view one, std::string_view other);

}  // namespace loosen::output
