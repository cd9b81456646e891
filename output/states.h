#pragma once

#include <array>
#include <string>
#include <string_view>

#include "core/states.h"

/// The formats of `states`; see docs/states.md.
namespace loosen::output {

/// These two have the whole state if the moment was chosen, and otherwise the transitions.
[[nodiscard]] std::string to_text(const States& states);
[[nodiscard]] std::string to_csv(const States& states);
[[nodiscard]] std::string to_json(const States& states);
[[nodiscard]] std::string to_pddl(const States& states);

struct StatesFormat {
  /// Also its extension. The first is the default.
  std::string_view name;
  std::string (*write)(const States&);
};

inline constexpr std::array states_formats{
    StatesFormat{"text", to_text}, StatesFormat{"csv", to_csv}, StatesFormat{"json", to_json},
    StatesFormat{"pddl", to_pddl}};

}  // namespace loosen::output
