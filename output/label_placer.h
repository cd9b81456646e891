#pragma once

#include "output/plot_parts.h"

namespace loosen::output::plotting {

/// Finds room for names near points, clear of the points and of each other, and joins each to its
/// point with a line.
class LabelPlacer {
 public:
  struct Target {
    double x = 0;
    double y = 0;
    /// 1 is a plain point.
    double size = 1;
  };

  explicit LabelPlacer(const Box& bounds) : bounds_(bounds) {}

  void keep_clear(const Target& target);
  /// The line and the text, or nothing if there is no room.
  [[nodiscard]] std::optional<std::string> label(const Target& target,
                                                 const std::vector<std::string>& lines,
                                                 const char* colour);

 private:
  struct Spot {
    Box text;
    /// The line runs from the first point to the last.
    std::vector<std::pair<double, double>> path;
  };

  [[nodiscard]] static Spot spot_at(const Target& target, double angle, double distance,
                                    const std::vector<std::string>& lines);
  [[nodiscard]] bool has_room(const Box& box) const;
  [[nodiscard]] bool is_way_clear(const Spot& spot, const Target& target) const;
  [[nodiscard]] std::string take(const Spot& spot, const std::vector<std::string>& lines,
                                 const char* colour);

  Box bounds_;
  /// A line may cross another line, and nothing else.
  std::vector<Box> taken_;
  std::vector<Box> crossed_;
};

}  // namespace loosen::output::plotting
