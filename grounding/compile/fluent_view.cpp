#include "grounding/compile/fluent_view.h"

namespace loosen::grounding {

FluentView::FluentView(const FluentHistory& history, std::optional<StepId> reader,
                       std::size_t count, std::size_t anchored)
    : history_(&history), reader_(reader), count_(count), anchored_(anchored) {
  Number value = history.value_after(anchored);
  for (std::size_t index = anchored; index < count; ++index) {
    const FluentHistory::Update& update = history.updates()[index];
    if (update.is_reset) {
      free(index);
    } else {
      value = value + update.amount;
      after_reset_.widen_by(update.amount);
    }
  }
  after_anchor_ = {value, value};
}

Range FluentView::range() const {
  if (!resets_) return after_anchor_;
  return Range::around({after_anchor_.low, after_anchor_.high, resets_->low + after_reset_.low,
                        resets_->high + after_reset_.high});
}

bool FluentView::is_rival(std::size_t index) const {
  const FluentHistory::Update& update = history_->updates()[index];
  return update.step != reader_ && index != anchor() && !(update.is_reset && is_between(index));
}

void FluentView::free(std::size_t index) {
  const FluentHistory::Update& update = history_->updates()[index];
  if (update.is_reset) {
    const Range others = resets_.value_or(Range{update.amount, update.amount});
    resets_ = Range::around({others.low, others.high, update.amount});
  } else if (is_between(index)) {
    after_anchor_.widen_by(Number() - update.amount);
  } else {
    after_anchor_.widen_by(update.amount);
    after_reset_.widen_by(update.amount);
  }
}

}  // namespace loosen::grounding
