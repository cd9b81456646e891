#pragma once

#include "postprocess/improve/planning.h"

namespace loosen::improving {

/// The distance of a table's sequences from an old plan: the steps that only one of the two has, as
/// multisets of actions. The order does not count, nor does a duration. It belongs to one thread.
class Distance {
 public:
  /// By action: how many more steps a sequence has of it than the old plan. All the actions that
  /// the old plan lacks count as one, which cannot cancel, since it is never below 0.
  using Surplus = std::vector<int>;

  Distance(const Table& table, const operators::OldPlan& old_plan);

  [[nodiscard]] bool is_old(OperatorId op) const { return actions_[op] >= first_old; }
  [[nodiscard]] int of(const Sequence& plan) const { return of(surplus_of(plan)); }
  [[nodiscard]] int of(const Surplus& surplus) const;
  [[nodiscard]] Surplus surplus_of(const Sequence& plan) const;

  /// What `steps` more of the operator add to the distance; `steps` is 1 or -1.
  [[nodiscard]] int change(const Surplus& surplus, OperatorId op, int steps) const {
    if (actions_[op] == no_step) return 0;
    return surplus[actions_[op]] * steps >= 0 ? 1 : -1;
  }
  void add(Surplus& surplus, OperatorId op, int steps) const {
    if (actions_[op] != no_step) surplus[actions_[op]] += steps;
  }

  /// The steps of the actions that the old plan has less often.
  [[nodiscard]] std::vector<Position> surplus_steps(const Sequence& plan) const;
  /// An operator for each action that the old plan has more often, if the table has one.
  [[nodiscard]] Sequence missing_from(const Sequence& plan) const;

 private:
  /// The end of a split action and a timed literal are no steps.
  enum Action : std::uint32_t { no_step, new_action, first_old };

  /// By operator.
  std::vector<std::uint32_t> actions_;
  /// By action.
  std::vector<std::optional<OperatorId>> operators_;
  Surplus of_empty_plan_;
  int unknown_steps_;
};

}  // namespace loosen::improving
