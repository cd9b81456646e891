#pragma once

#include "postprocess/planning/marks.h"
#include "postprocess/planning/pricing.h"
#include "postprocess/planning/road_map.h"

namespace loosen::planning {

/// Shortest paths on a road map. The tree of those to a place is built when it is first asked for.
/// It belongs to one thread.
class Navigator {
 public:
  /// A movement's length is its price plus `least_length`, which is above 0. The trees are
  /// forgotten whenever they take `most_bytes`.
  Navigator(const RoadMap& map, Simulator& simulator, const Pricing& pricing, double least_length,
            std::size_t most_bytes);

  /// As if every movement were possible at any time. It is 0 to `nowhere`. Where there is no way,
  /// it is large but finite, so that distances can be subtracted.
  [[nodiscard]] double distance(Place from, Place to) {
    if (from == to || to == nowhere) return 0;
    return from == nowhere ? far_ : hop(from, to).distance;
  }
  /// What a visit adds to the way between two places.
  [[nodiscard]] double detour(Place before, const Visit& visit, Place after) {
    return distance(before, visit.from) + distance(visit.to, after) - distance(before, after);
  }

  /// Sets `path` to the shortest way between two places of a vehicle, of the movements whose other
  /// needs hold in the state. False if there is none. Numbers are left out.
  [[nodiscard]] bool find_way(Place from, Place to, StateView state, Sequence& path);

 private:
  struct Hop {
    float distance = 0;
    RoadMap::Edge next;
  };
  struct Tree {
    /// By place, from the vehicle's first.
    std::vector<Hop> hops;
    Place first = 0;
  };

  [[nodiscard]] const Hop& hop(Place from, Place to) {
    if (trees_[to].hops.empty()) build_tree(to);
    return trees_[to].hops[from - trees_[to].first];
  }
  [[nodiscard]] float length(OperatorId op) const {
    return static_cast<float>(pricing_(op) + least_length_);
  }
  [[nodiscard]] bool is_open(OperatorId op, Vehicle vehicle, StateView state) const;
  void build_tree(Place to);
  [[nodiscard]] bool find_way_round(Place from, Place to, StateView state, Sequence& path);
  void push(float key, Place place);
  [[nodiscard]] std::pair<float, Place> pop();

  const RoadMap& map_;
  Simulator& simulator_;
  const Pricing& pricing_;
  double least_length_;
  float far_;
  std::size_t most_hops_;
  std::size_t hops_ = 0;
  /// By the place that they lead to.
  std::vector<Tree> trees_;
  std::vector<std::pair<float, Place>> queue_;
  /// By place, in `find_way_round`: the way there, backwards.
  Marks is_reached_;
  std::vector<Hop> reached_;
};

}  // namespace loosen::planning
