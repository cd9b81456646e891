#pragma once

#include <cstdint>
#include <set>
#include <string>

namespace loosen::output::tree {

/// The time since a tree began, as the entry `clock` of its blackboard, in milliseconds.
///
/// No built-in node reads the time, and each timer has a thread. So a few timers are used again and
/// again, to set the clock to the *instants* that something waits for. Each use begins a little
/// after the instant before it, so the clock is never ahead, but one timer alone would fall behind
/// by a tick at every instant. They are therefore shared out as in a Fenwick tree: instant i,
/// counted from 1, is timed from the one whose number lacks the lowest bit of i, by the timer of
/// that bit. For n instants there are log n timers, and the clock lags by about as many ticks.
class Clock {
 public:
  /// A term that holds from this instant on, which is past 0.
  [[nodiscard]] std::string has_reached(std::int64_t instant);

  [[nodiscard]] bool is_used() const { return !instants_.empty(); }
  /// The script that sets it to 0.
  [[nodiscard]] std::string reset() const;
  /// For a `Parallel`, which then never ends.
  [[nodiscard]] std::string branches() const;

 private:
  [[nodiscard]] std::size_t timers() const;

  std::set<std::int64_t> instants_;
};

}  // namespace loosen::output::tree
