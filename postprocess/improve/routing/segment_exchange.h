#pragma once

#include "postprocess/improve/routing/tour.h"

namespace loosen::improving {

/// Swaps two neighbouring stretches of one vehicle's stops. That is the 3-opt move which reverses
/// nothing, and Or-opt is its special case. It cuts only where no job is under way, and finds its
/// cuts by the distances alone, so a move that does not pay costs no simulation.
class SegmentExchange {
 public:
  explicit SegmentExchange(Worker& worker) : worker_(worker) {}

  /// Call it whenever the tour has changed.
  void forget() { vehicle_.reset(); }
  /// Sets `stops`. False unless their estimate is at most `most_rise` above the tour's.
  [[nodiscard]] bool propose(const Tour& tour, double most_rise, double mean_leg, Sequence& stops);
  /// False if the last vehicle had too few cuts for any move.
  [[nodiscard]] bool had_cuts() const { return cuts_.size() > 2; }

 private:
  /// Before a stop, on the vehicle's way between two places.
  struct Cut {
    Position position = 0;
    Place from = nowhere;
    Place to = nowhere;
    double length = 0;
  };

  void find_cuts(const Tour& tour, Vehicle vehicle);

  Worker& worker_;
  std::optional<Vehicle> vehicle_;
  std::vector<Cut> cuts_;
};

}  // namespace loosen::improving
