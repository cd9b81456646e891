#include "grounding/space/table_durations.h"

#include <algorithm>

namespace loosen::grounding {

operators::OperatorId DurationChoices::lasting(operators::OperatorId id, Time duration) {
  const std::optional<operators::Window> range = table_[id].durations;
  if (!range) return id;
  operators::Operator copy = table_[id];
  copy.duration = std::clamp(duration, range->earliest, range->latest);
  if (copy.duration == table_[id].duration) return id;
  const auto [known, is_new] = copies_.try_emplace({id, copy.duration}, table_.operators.size());
  if (is_new) table_.operators.push_back(std::move(copy));
  return known->second;
}

void DurationChoices::add_ladders(Time longest_step) {
  constexpr int halvings = 7;
  constexpr Time headroom = 4;
  const Time top = std::min(std::max(longest_step, time_unit), never / headroom) * headroom;
  for (const operators::OperatorId id : Ids<operators::OperatorId>(originals_)) {
    const std::optional<operators::Window> range = table_[id].durations;
    if (!range) continue;
    const bool is_bounded =
        range->latest < to_time(max_time_units) ||
        std::ranges::any_of(table_[id].bounds, &operators::DurationBound::is_upper);
    if (is_bounded) lasting(id, range->latest);
    for (int halving = 0; halving < halvings; ++halving)
      lasting(id, std::min(top, range->latest) >> halving);
  }
}

}  // namespace loosen::grounding
