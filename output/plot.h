#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace loosen::output {

struct Mark {
  /// In a `log_scatter`, an infinite value stands for "none", and lies at the far edge.
  double x = 0;
  double y = 0;
  std::string name;
  /// In a `labelled` plot: what the others are measured against. It is drawn hollow.
  bool is_baseline = false;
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
    distribution,   ///< Lines, with an x that fits them.
    labelled,       ///< A few points with their names, on axes that fit them.
  };
  std::string x_label;
  std::string y_label;
  Kind kind = Kind::cactus;
  std::vector<Series> series;
};

[[nodiscard]] std::string to_svg(const Plot& plot);

struct Figure {
  /// For its file, such as "cost-lama-against-ff". It may hold any text of a user's.
  std::string name;
  std::string svg;
  std::string caption;
};

}  // namespace loosen::output
