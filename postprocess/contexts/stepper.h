#pragma once

#include <map>

#include "core/contexts.h"

namespace loosen::contexts {

using Sequence = std::vector<StepId>;

/// Runs steps by the full rules, and says of each what a schedule needs to know.
class Stepper {
 public:
  explicit Stepper(const Contexts& contexts)
      : contexts_(contexts), simulation_(contexts.simulate()) {}

  [[nodiscard]] Simulation& simulation() { return *simulation_; }
  /// How many steps it has tried to run.
  [[nodiscard]] std::size_t attempts() const { return attempts_; }

  /// The step with the accesses and the duration that it has in this state, and the user's
  /// constraints. It lives as long as this object. Null, with nothing changed, if it cannot run.
  const Step* apply(StepId id);

  /// Turns a priority list into a valid sequence by always running the first step that applies.
  /// False, leaving the list as it was, if steps are left over or the goal fails.
  bool decode(Sequence& list);
  /// What `apply` gave for each step of the sequence that was last decoded, by step.
  [[nodiscard]] const std::vector<const Step*>& decoded() const { return decoded_; }

 private:
  const Contexts& contexts_;
  std::unique_ptr<Simulation> simulation_;
  std::size_t attempts_ = 0;
  /// By footprint and duration.
  std::map<std::pair<const Step*, Time>, Step> steps_;
  std::vector<const Step*> decoded_;
};

}  // namespace loosen::contexts
