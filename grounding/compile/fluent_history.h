#pragma once

#include "grounding/simulate/evaluator.h"

namespace loosen::grounding {

/// The updates of one fluent in one run, a step's own taken together. A *reset* is an update that
/// does not commute with the others: an assignment or a scaling.
class FluentHistory {
 public:
  struct Update {
    StepId step;
    /// The step's place in the run.
    std::uint32_t position = 0;
    bool is_reset = false;
    /// The value that a reset leaves, or what another update adds.
    Number amount;
    Number value_after;
  };

  explicit FluentHistory(Number initial) : initial_(std::move(initial)) {}

  /// In the order of the run.
  void add(StepId step, std::uint32_t position, const Change& change);

  [[nodiscard]] const std::vector<Update>& updates() const { return updates_; }
  [[nodiscard]] bool is_ever_scaled() const { return is_ever_scaled_; }
  /// How many updates come before this place in the run.
  [[nodiscard]] std::size_t count_before(std::uint32_t position) const;
  /// After that many updates.
  [[nodiscard]] const Number& value_after(std::size_t count) const {
    return count == 0 ? initial_ : updates_[count - 1].value_after;
  }

 private:
  Number initial_;
  std::vector<Update> updates_;
  bool is_ever_scaled_ = false;
};

/// Visits every update of a plan of instantaneous steps, whether or not its effect fires.
template <class Visit>
void for_each_update(const GroundPlan& plan, const Visit& visit) {
  for (const StepId step : Ids<StepId>(plan.size())) {
    for (const GroundEffect& effect : plan.snap(start_of(step)).effects)
      std::ranges::for_each(effect.updates, visit);
  }
}

}  // namespace loosen::grounding
