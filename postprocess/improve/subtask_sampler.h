#pragma once

#include "postprocess/improve/planning.h"
#include "postprocess/search/random.h"

namespace loosen::improving {

/// Chooses the objects for one table after another, of a task that is too large to ground whole.
/// Such a *subtask* has the objects of some steps that belong together, and a few others of each
/// kind. Or it has all objects but most of the vehicles that the plan leaves idle.
class SubtaskSampler {
 public:
  explicit SubtaskSampler(std::uint64_t seed) : random_(seed) {}

  /// Takes the last table, which had room for `most_operators`. Subtasks shrink until they fit, and
  /// grow while they are small.
  void record(const Table& table, std::size_t most_operators);
  /// True if the last subtask only left out vehicles.
  [[nodiscard]] bool has_all_objects() const { return has_all_objects_; }
  /// By object. `plan` has a step.
  [[nodiscard]] std::vector<bool> next(const PlanningTask& task, const Sequence& plan);

 private:
  void add_stretch(const Table& table, const Sequence& plan, std::size_t length);
  void add_cluster(const Table& table, const Sequence& plan, std::size_t length);
  void add_spares(const Table& table);
  /// False if that leaves out too few.
  [[nodiscard]] bool drop_idle_vehicles(const PlanningTask& task, const Sequence& plan);

  search::Random random_;
  /// Of the plan's steps.
  double share_ = 1;
  /// By object: whether a road of any table so far has moved it.
  std::vector<bool> is_vehicle_;
  /// How many vehicles fit into a subtask of the second kind, or 0 before the first; how many the
  /// last had; and by object, how many it has been in while idle.
  double fleet_ = 0;
  std::size_t last_fleet_ = 0;
  std::vector<std::size_t> turns_;
  bool has_all_objects_ = false;
  std::vector<bool> objects_;
};

}  // namespace loosen::improving
