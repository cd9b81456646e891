#pragma once

#include <string>

namespace loosen::output {

struct Page {
  /// These two are text.
  std::string title;
  std::string subtitle{};
  /// These three are trusted. The style adds to the one that all pages share.
  std::string body{};
  std::string style{};
  std::string script{};
};

/// A whole HTML file that loads nothing from elsewhere, and names loosen's version.
[[nodiscard]] std::string to_html(const Page& page);

/// A round distance between the ticks of an axis that has room for about this many.
[[nodiscard]] double tick_step(double range, double ticks);

}  // namespace loosen::output
