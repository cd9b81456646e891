#pragma once

#include <unordered_map>

#include "postprocess/improve/worker.h"

namespace loosen::improving {

/// Makes plans of stops (tour.h), by putting the shortest ways back between them.
class Driver {
 public:
  explicit Driver(Worker& worker) : worker_(worker) {}

  /// The stops' prices and the distances between them, whether or not they can be run.
  [[nodiscard]] double estimate(const Sequence& stops);
  /// Runs the stops, and gives the sum of the changes of `plan`, which is then valid. A stop that
  /// does not apply gives way to a variant, or is dropped. Nothing if that misses the goal.
  [[nodiscard]] std::optional<double> drive(Sequence& stops, Sequence& plan);
  /// The operators that differ from this one only in what they need and do on the side, such as the
  /// value of a counter.
  [[nodiscard]] std::span<const OperatorId> variants(OperatorId op);

 private:
  [[nodiscard]] bool take(OperatorId op, Sequence& plan);
  [[nodiscard]] bool go_to(Vehicle vehicle, Place place, Sequence& plan);

  Worker& worker_;
  std::unordered_map<std::size_t, Sequence> variants_;
  State state_;
  /// By vehicle.
  std::vector<Place> places_;
  Sequence way_;
  double change_ = 0;
};

}  // namespace loosen::improving
