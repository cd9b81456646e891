#pragma once

#include "postprocess/improve/workshop.h"

namespace loosen::improving {

/// A step's place in a sequence.
using Position = std::uint32_t;

/// The causal structure and the critical path of a valid plan, for the moves to choose by.
class Study {
 public:
  /// One end of a causal link. The goal has the position after the last step.
  struct Link {
    Position step = 0;
    Literal literal;
  };

  explicit Study(Workshop& shop);

  /// Puts the steps in the order of their starts, and each means as late as it can go. So between
  /// two other steps, every agent stands where it last did something.
  void take(const Sequence& plan);

  [[nodiscard]] const Sequence& plan() const { return plan_; }
  [[nodiscard]] Position size() const { return plan_.size(); }
  [[nodiscard]] Time makespan() const { return makespan_; }
  [[nodiscard]] const Footprints& footprints() const { return footprints_; }
  [[nodiscard]] std::span<const Link> suppliers(Position step) const { return suppliers_[step]; }
  [[nodiscard]] std::span<const Link> consumers(Position step) const { return consumers_[step]; }

  /// A random step, which for the makespan is most often a critical one. The plan must have one.
  [[nodiscard]] Position pick_step();
  /// The same, but no means unless they are all there is. For a means it takes what that serves.
  [[nodiscard]] Position pick_end();
  /// `seed` with the steps that serve its purpose or whose purpose it serves, and so on, up to
  /// `most`. None is a means. Sorted.
  [[nodiscard]] std::vector<Position> thread(Position seed, std::size_t most);
  /// The plan without these steps, and without the means that only led to them.
  [[nodiscard]] Sequence without(const std::vector<Position>& steps) const;

 private:
  [[nodiscard]] std::vector<Timeline::Ready> schedule(const Sequence& plan);
  [[nodiscard]] Sequence in_usual_order(const Sequence& plan);
  [[nodiscard]] bool depend(OperatorId one, OperatorId other) const;
  void find_links();

  Workshop& shop_;
  Timeline timeline_;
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
