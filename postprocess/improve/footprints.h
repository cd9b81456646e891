#pragma once

#include "postprocess/improve/planning.h"

namespace loosen::improving {

/// The literals that each step of a valid plan needs and makes true in its run. A last, further
/// step needs the goal. Numbers are left out.
class Footprints {
 public:
  void take(const Sequence& plan, Simulator& simulator);
  /// Of any steps, run by force: each gets the literals that it lacks, and so does the goal. What
  /// keeps an effect from firing is left out, since that may be the fault.
  void take_by_force(const Sequence& steps, Simulator& simulator);

  [[nodiscard]] std::span<const Literal> needs(std::size_t step) const { return between(2 * step); }
  /// Without those that it needs.
  [[nodiscard]] std::span<const Literal> effects(std::size_t step) const {
    return between(2 * step + 1);
  }

 private:
  [[nodiscard]] std::span<const Literal> between(std::size_t list) const {
    return {literals_.data() + starts_[list], literals_.data() + starts_[list + 1]};
  }
  /// For a step that has just led to the state, with these conditional effects.
  void add_effects(const Operator& op, std::span<const operators::Effect* const> fired,
                   StateView state);
  void end_list() { starts_.push_back(literals_.size()); }

  std::vector<Literal> literals_;
  std::vector<std::uint32_t> starts_;
};

}  // namespace loosen::improving
