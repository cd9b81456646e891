#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace loosen::output {

struct Mark {
  double x = 0;
  double y = 0;
  std::string name;
};

struct Series {
  std::string name;
  std::vector<Mark> marks;
};

struct Plot {
  enum class Kind : std::uint8_t {
    cactus,         ///< Lines, with a logarithmic y.
    log_scatter,    ///< Points and a diagonal, on logarithmic axes.
    share_scatter,  ///< The same from 0 to 1.
  };
  std::string x_label;
  std::string y_label;
  Kind kind = Kind::cactus;
  std::vector<Series> series;
};

/// For a page of `html_page`, whose colours it uses.
[[nodiscard]] std::string to_svg(const Plot& plot);

}  // namespace loosen::output
