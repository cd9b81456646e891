#pragma once

#include <algorithm>
#include <vector>

#include "core/point_rules.h"

namespace loosen::temporal {

/// How much of a resource is free at each time from 0 on, as steps are placed.
class Profile {
 public:
  void reset(Level capacity) { stretches_.assign({{0, capacity}, {never, capacity}}); }

  /// The first time from `start` on at which `amount` is free for `duration`. The amount is within
  /// the capacity.
  [[nodiscard]] Time first_fit(Time start, Time duration, Level amount) const {
    for (std::size_t i = stretch_at(start); stretches_[i].from < start + duration; ++i) {
      if (stretches_[i].free < amount) start = stretches_[i + 1].from;
    }
    return start;
  }

  void take(Time start, Time duration, Level amount) {
    const std::size_t first = split_at(start);
    const std::size_t last = split_at(start + duration);
    for (std::size_t i = first; i < last; ++i) stretches_[i].free -= amount;
    join_at(last);
    join_at(first);
  }

 private:
  struct Stretch {
    Time from;
    Level free;
  };

  /// From the back, since most steps go near the end of the schedule so far.
  [[nodiscard]] std::size_t stretch_at(Time time) const {
    std::size_t i = stretches_.size() - 2;
    while (stretches_[i].from > time) --i;
    return i;
  }

  std::size_t split_at(Time time) {
    const std::size_t i = stretch_at(time);
    if (stretches_[i].from == time) return i;
    stretches_.insert(stretches_.begin() + static_cast<std::ptrdiff_t>(i) + 1,
                      {time, stretches_[i].free});
    return i + 1;
  }

  /// Keeps a resource that is packed full to a few stretches.
  void join_at(std::size_t i) {
    if (i > 0 && stretches_[i].free == stretches_[i - 1].free)
      stretches_.erase(stretches_.begin() + static_cast<std::ptrdiff_t>(i));
  }

  /// By time, with one at `never` to end the last.
  std::vector<Stretch> stretches_;
};

}  // namespace loosen::temporal
