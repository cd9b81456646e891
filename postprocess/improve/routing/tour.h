#pragma once

#include <unordered_map>

#include "postprocess/improve/worker.h"

namespace loosen::improving {

/// A plan without its roads: the *stops*, and which of them serve which. A stop *supplies* the
/// later ones that need its main effect. A *job* is a stop that supplies none, with all that serve
/// only it.
class Tour {
 public:
  static constexpr Position none = UINT32_MAX;

  explicit Tour(Worker& worker);

  void assign(const Sequence& stops);

  [[nodiscard]] const Sequence& stops() const { return stops_; }
  [[nodiscard]] Position size() const { return stops_.size(); }
  [[nodiscard]] std::span<const Position> suppliers(Position stop) const {
    return std::span(suppliers_)
        .subspan(first_suppliers_[stop], first_suppliers_[stop + 1] - first_suppliers_[stop]);
  }
  [[nodiscard]] std::uint32_t consumer_count(Position stop) const { return consumer_counts_[stop]; }
  /// The last; `none` if it supplies none.
  [[nodiscard]] Position consumer(Position stop) const { return consumers_[stop]; }

 private:
  Worker& worker_;
  Sequence stops_;
  std::vector<Position> suppliers_;
  std::vector<std::uint32_t> first_suppliers_;
  std::vector<std::uint32_t> consumer_counts_;
  std::vector<Position> consumers_;
  /// By literal, while the links are found.
  Marks is_produced_;
  std::vector<Position> producers_;
};

/// Makes plans of stops, by putting the shortest ways back between them.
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
  [[nodiscard]] bool is_ready(OperatorId op) const;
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
