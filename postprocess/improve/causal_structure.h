#pragma once

#include "postprocess/improve/footprints.h"
#include "postprocess/improve/worker.h"

namespace loosen::improving {

/// The causal structure and the critical path of a valid plan, for the moves to choose by.
class CausalStructure {
 public:
  /// One end of a causal link. The goal has the position after the last step.
  struct Link {
    Position step = 0;
    Literal literal;
  };

  explicit CausalStructure(Worker& worker);

  /// Puts the steps in the order of their starts, and each movement as late as it can go. So
  /// between two other steps, every agent stands where it last did something.
  void analyse(const Sequence& plan);

  [[nodiscard]] const Sequence& plan() const { return plan_; }
  [[nodiscard]] Position size() const { return plan_.size(); }
  [[nodiscard]] Time makespan() const { return makespan_; }
  [[nodiscard]] const Footprints& footprints() const { return footprints_; }
  [[nodiscard]] std::span<const Link> suppliers(Position step) const { return suppliers_[step]; }
  [[nodiscard]] std::span<const Link> consumers(Position step) const { return consumers_[step]; }

  /// The steps that the objective is down to: a critical path, or under the distance those of the
  /// actions that the old plan has less often.
  [[nodiscard]] const std::vector<Position>& critical() const { return critical_; }

  /// A random step, and a critical one the more often, the more those count. The plan must
  /// have one.
  [[nodiscard]] Position pick_step();
  /// The same, but for a movement it takes the step that that serves, if there is one.
  [[nodiscard]] Position pick_main_step();
  /// `seed` with the steps that serve its main effect or whose main effect it serves, and so on, up
  /// to `most`. None is a movement. Sorted.
  [[nodiscard]] std::vector<Position> causal_chain(Position seed, std::size_t most);
  /// The plan without these steps, and without the movements that only led to them.
  [[nodiscard]] Sequence without(const std::vector<Position>& steps) const;

 private:
  [[nodiscard]] std::vector<ListScheduler::Ready> schedule(const Sequence& plan);
  [[nodiscard]] Sequence in_normal_form(const Sequence& plan);
  [[nodiscard]] bool depend(OperatorId one, OperatorId other) const;
  void find_links();

  Worker& worker_;
  ListScheduler scheduler_;
  Sequence plan_;
  Time makespan_ = 0;
  std::vector<Position> critical_;
  Footprints footprints_;
  Lists<Link> suppliers_;
  Lists<Link> consumers_;
  /// By literal, while the links are found.
  Marks is_produced_;
  std::vector<Position> producers_;
};

}  // namespace loosen::improving
