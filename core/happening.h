#pragma once

#include <map>
#include <optional>

#include "core/simulation.h"

namespace loosen {

/// The accesses of points that happen at the same time. Only two timed literals may conflict there.
class Happening {
 public:
  /// For a plan of this many steps.
  explicit Happening(std::size_t steps) : steps_(steps) {}

  /// Returns an earlier point that this access conflicts with, if there is one.
  [[nodiscard]] std::optional<Point> add(Point point, Access access) {
    const auto [claim, is_new] = claims_.try_emplace(access.atom, access.mode, point);
    auto& [mode, other] = claim->second;
    if (is_new || !clash(mode, access.mode)) return std::nullopt;
    if (step_of(point) < steps_ || step_of(other) < steps_) return other;
    mode = Mode::exclusive;
    return std::nullopt;
  }

  void clear() { claims_.clear(); }

 private:
  std::size_t steps_;
  std::map<Atom, std::pair<Mode, Point>> claims_;
};

}  // namespace loosen
