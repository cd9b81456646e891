#pragma once

#include "postprocess/planning/operator_index.h"

namespace loosen::planning {

/// A variable of `OperatorIndex`, such as where a truck is, and one of its locations. Both are
/// numbered from 0, and the places of one vehicle follow each other.
using Vehicle = std::uint32_t;
using Place = std::uint32_t;
inline constexpr Place nowhere = UINT32_MAX;

/// An operator needs a vehicle at one place, and leaves it at another or the same. The first is
/// `nowhere` if it needs none, and the second if it takes the vehicle off the map.
struct Visit {
  Vehicle vehicle = 0;
  Place from = nowhere;
  Place to = nowhere;
  friend bool operator==(const Visit&, const Visit&) = default;
};

/// The task seen as a routing problem: the domain transition graph of each variable, with the
/// movements as its edges. Threads share it.
class RoadMap {
 public:
  struct Edge {
    OperatorId op;
    /// Its other end.
    Place place = nowhere;
  };

  explicit RoadMap(const OperatorIndex& index);

  [[nodiscard]] std::size_t vehicle_count() const { return starts_.size(); }
  [[nodiscard]] std::size_t place_count() const { return atoms_.size(); }
  [[nodiscard]] Place first_place(Vehicle vehicle) const { return first_places_[vehicle]; }
  [[nodiscard]] Place end_place(Vehicle vehicle) const { return first_places_[vehicle + 1]; }
  [[nodiscard]] Vehicle vehicle_at(Place place) const { return vehicles_[place]; }
  [[nodiscard]] Place place_of(Atom atom) const { return places_[atom]; }
  [[nodiscard]] bool is_place(Literal literal) const {
    return places_[atom_of(literal)] != nowhere;
  }
  /// True if the state has all else that the operator needs.
  [[nodiscard]] bool lacks_only_places(const Operator& op, StateView state) const {
    return std::ranges::all_of(op.needs,
                               [&](Literal need) { return holds(state, need) || is_place(need); });
  }
  /// By vehicle: where it is at first, and where the goal wants it. Either may be `nowhere`.
  [[nodiscard]] const std::vector<Place>& starts() const { return starts_; }
  [[nodiscard]] const std::vector<Place>& destinations() const { return destinations_; }

  [[nodiscard]] std::span<const Visit> visits(OperatorId op) const { return visits_[op]; }
  /// A movement of just one vehicle, which reaches no other goal on the way.
  [[nodiscard]] bool is_road(OperatorId op) const { return is_road_[op]; }
  [[nodiscard]] std::span<const Edge> edges_into(Place place) const { return into_[place]; }
  [[nodiscard]] std::span<const Edge> edges_from(Place place) const { return from_[place]; }

 private:
  void number_places(const OperatorIndex& index);
  void find_visits(const Operator& op, std::vector<Visit>& visits) const;

  /// By atom.
  std::vector<Place> places_;
  /// By place.
  std::vector<Atom> atoms_;
  std::vector<Vehicle> vehicles_;
  /// By vehicle, with one more.
  std::vector<Place> first_places_;
  std::vector<Place> starts_;
  std::vector<Place> destinations_;
  Lists<Visit> visits_;
  std::vector<bool> is_road_;
  Lists<Edge> into_;
  Lists<Edge> from_;
};

}  // namespace loosen::planning
