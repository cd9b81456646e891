#include "grounding/load/interval_order.h"

#include "core/time.h"

namespace loosen::grounding {

std::optional<Order> interval_order(const parser::PlanSyntax& written) {
  if (written.shape != parser::PlanShape::timed) return std::nullopt;
  std::vector<Time> starts;
  std::vector<Time> ends;
  Time last_end = 0;
  bool overlaps = false;
  for (const parser::PlanStep& step : written.steps) {
    const Time start = to_time(*step.start);
    overlaps = overlaps || (!starts.empty() && start > starts.back() && start < last_end);
    starts.push_back(start);
    // Steps that share a start stay unordered, even if they last 0.
    ends.push_back(start + std::max<Time>(to_time(step.duration.value_or(0)), 1));
    last_end = std::max(last_end, ends.back());
  }
  if (!overlaps) return std::nullopt;

  std::vector<StepId> by_end = first_ids<StepId>(starts.size());
  stable_sort_by(by_end, [&](StepId step) { return ends[step]; });
  auto next_to_end = by_end.begin();
  // The steps that have ended, and precede no other that has.
  std::vector<StepId> last_ended;
  OrderBuilder builder(starts.size());
  for (std::size_t first = 0; first < starts.size();) {
    Time latest_start = 0;
    for (; next_to_end != by_end.end() && ends[*next_to_end] <= starts[first]; ++next_to_end) {
      last_ended.push_back(*next_to_end);
      latest_start = std::max(latest_start, starts[*next_to_end]);
    }
    std::erase_if(last_ended, [&](StepId step) { return ends[step] <= latest_start; });
    std::vector<StepId> starting{StepId(first)};
    while (++first < starts.size() && starts[first] == starts[starting.front()])
      starting.emplace_back(first);
    builder.add_all(last_ended, starting);
  }
  return builder.build();
}

}  // namespace loosen::grounding
