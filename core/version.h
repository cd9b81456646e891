#pragma once

#include <string_view>

namespace loosen {

/// Such as "1.0.0".
[[nodiscard]] std::string_view version();

}  // namespace loosen
