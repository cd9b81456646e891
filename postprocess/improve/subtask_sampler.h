#pragma once

#include "postprocess/improve/planning.h"
#include "postprocess/search/random.h"

namespace loosen::improving {

/// Chooses the objects for one table after another, of a task that is too large to ground whole.
/// Such a *subtask* has the objects of some steps that belong together, and a few others of each
/// kind.
class SubtaskSampler {
 public:
  explicit SubtaskSampler(std::uint64_t seed) : random_(seed) {}

  /// By object. `table` is the last, which had room for `most_operators`, and `plan` has a step.
  /// Subtasks shrink until they fit, and grow while they are small.
  [[nodiscard]] std::vector<bool> after(const Table& table, const Sequence& plan,
                                        std::size_t most_operators);

 private:
  void add_stretch(const Table& table, const Sequence& plan, std::size_t length);
  void add_cluster(const Table& table, const Sequence& plan, std::size_t length);
  void add_spares(const Table& table);

  search::Random random_;
  /// Of the plan's steps.
  double share_ = 1;
  std::vector<bool> objects_;
};

}  // namespace loosen::improving
