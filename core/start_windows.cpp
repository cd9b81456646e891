#include "core/start_windows.h"

#include <algorithm>
#include <utility>

#include "loosen/invariant.h"

namespace loosen::operators {

std::optional<StartWindows> StartWindows::of(std::vector<TimedNeed> needs) {
  StartWindows starts;
  Time& time = starts.last_;
  for (Time agreed = -1; std::exchange(agreed, time) != time;) {
    for (const TimedNeed& need : needs) {
      const auto next = std::ranges::partition_point(
          *need.windows, [&](Window window) { return window.earliest - need.from <= time; });
      if (next == need.windows->begin()) return std::nullopt;
      time = std::min(time, std::prev(next)->latest - need.until);
    }
    if (time < 0) return std::nullopt;
  }
  starts.needs_ = std::move(needs);
  return starts;
}

Time StartWindows::first_from(Time time) const {
  for (Time agreed = -1; std::exchange(agreed, time) != time;) {
    for (const TimedNeed& need : needs_) {
      const auto open = std::ranges::partition_point(
          *need.windows, [&](Window window) { return window.latest - need.until < time; });
      LOOSEN_ASSERT(open != need.windows->end());
      time = std::max(time, open->earliest - need.from);
    }
  }
  return time;
}

}  // namespace loosen::operators
