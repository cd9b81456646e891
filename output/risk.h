#pragma once

#include <array>
#include <string>
#include <string_view>

#include "core/risk.h"

/// The formats of `simulate`; see docs/simulate.md.
namespace loosen::output {

[[nodiscard]] std::string to_text(const Risk& risk);
[[nodiscard]] std::string to_json(const Risk& risk);
/// The chance of being done by each time.
[[nodiscard]] std::string to_svg(const Risk& risk);

struct RiskFormat {
  /// Also its extension. The first is the default.
  std::string_view name;
  std::string (*write)(const Risk&);
};

inline constexpr std::array risk_formats{RiskFormat{"text", to_text}, RiskFormat{"json", to_json},
                                         RiskFormat{"svg", to_svg}};

}  // namespace loosen::output
