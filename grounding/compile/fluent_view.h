#pragma once

#include "grounding/compile/fluent_history.h"
#include "grounding/compile/value_ranges.h"

namespace loosen::grounding {

/// The least and greatest value that one reader can see of one fluent, if every update has the
/// amount that it had in the run. Updates go by their index in the history.
///
/// The *anchor* is a reset before the reader, or else the initial state. Every other update is
/// *freed*, or keeps its turn: before the anchor, between the two, or after the reader. No reset
/// keeps a turn between them. So in any linearisation, the last reset before the reader is the
/// anchor or a freed one. After the anchor come all the updates between, and any of the freed ones.
/// After a freed reset come any of either kind. The range covers both cases.
class FluentView {
 public:
  /// The reader is empty for the goal. It follows `count` updates in the run, of which `anchored`
  /// go up to and including the anchor. Only the resets between the two are freed at first.
  FluentView(const FluentHistory& history, std::optional<StepId> reader, std::size_t count,
             std::size_t anchored);

  [[nodiscard]] const FluentHistory& history() const { return *history_; }
  [[nodiscard]] Range range() const;

  /// True for the updates that may keep a turn, or be freed.
  [[nodiscard]] bool is_rival(std::size_t index) const;
  [[nodiscard]] bool is_between(std::size_t index) const {
    return index >= anchored_ && index < count_;
  }
  void free(std::size_t index);

  /// Calls `visit` on the arcs that keep the turn of a rival, or of the anchor.
  template <class Visit>
  void for_each_arc(std::size_t index, const Visit& visit) const {
    const StepId step = history_->updates()[index].step;
    if (index >= count_ && reader_) visit(Arc{*reader_, step});
    if (index + 1 >= anchored_ && index < count_ && reader_) visit(Arc{step, *reader_});
    if (anchored_ == 0) return;
    const StepId anchor = history_->updates()[anchored_ - 1].step;
    if (index + 1 < anchored_) visit(Arc{step, anchor});
    if (is_between(index)) visit(Arc{anchor, step});
  }
  [[nodiscard]] std::optional<std::size_t> anchor() const {
    return anchored_ == 0 ? std::nullopt : std::optional(anchored_ - 1);
  }

 private:
  const FluentHistory* history_;
  std::optional<StepId> reader_;
  std::size_t count_;
  std::size_t anchored_;
  Range after_anchor_;
  /// The values of the freed resets, and what may be added to one.
  std::optional<Range> resets_;
  Range after_reset_;
};

}  // namespace loosen::grounding
