#pragma once

#include "loosen/grounding/simulate/evaluator.h"

namespace loosen::grounding {

/// The updates of one fluent in one run, a step's own taken together.
///
/// A *reset* is an update that does not commute with the others: an assignment or a scaling. The
/// resets cut the history into *epochs*, which hold only increases and decreases.
class FluentHistory {
 public:
  struct Update {
    StepId step;
    /// The step's place in the run.
    std::uint32_t position = 0;
    bool is_reset = false;
    Number value_after;
  };

  /// Indices into `updates()`. Those from `first` to before `last` are in the epoch, and those
  /// before `next` have happened.
  struct Epoch {
    std::size_t first = 0;
    std::size_t next = 0;
    std::size_t last = 0;
  };

  explicit FluentHistory(Number initial) : initial_(std::move(initial)) {}

  /// In the order of the run.
  void add(StepId step, std::uint32_t position, const Change& change);

  [[nodiscard]] const std::vector<Update>& updates() const { return updates_; }
  /// The index may be that past the last update.
  [[nodiscard]] const Number& value_before(std::size_t index) const {
    return index == 0 ? initial_ : updates_[index - 1].value_after;
  }
  /// The epoch in which the step at this place reads the fluent.
  [[nodiscard]] Epoch epoch_at(std::uint32_t position) const;

 private:
  Number initial_;
  std::vector<Update> updates_;
  std::vector<std::size_t> resets_;
};

/// Appends the fluents of an expression that the plan changes.
void append_changing_fluents(const GroundPlan& plan, Quantity quantity, std::vector<Atom>& fluents);

}  // namespace loosen::grounding
