#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/time.h"

namespace loosen::operators {

struct Window {
  Time earliest = 0;
  Time latest = never;
};

/// A condition of a step on a literal that only timed literals change.
struct TimedNeed {
  /// When the literal holds, in order. All steps that need it share the list.
  std::shared_ptr<const std::vector<Window>> windows;
  /// It is needed from and until this long after the step's start.
  Time from = 0;
  Time until = 0;
};

/// The times at which a step can start so that each of its needs lies within a window. They are
/// never listed, since thousands of steps may each have thousands: a question moves a time from
/// window to window until all needs agree on it.
class StartWindows {
 public:
  /// Any time will do.
  StartWindows() = default;
  /// Nothing if no time will do.
  [[nodiscard]] static std::optional<StartWindows> of(std::vector<TimedNeed> needs);

  [[nodiscard]] bool allows_any_time() const { return needs_.empty(); }
  [[nodiscard]] Time last() const { return last_; }
  /// The first from `time` on, which must not be past the last.
  [[nodiscard]] Time first_from(Time time) const;

 private:
  std::vector<TimedNeed> needs_;
  Time last_ = never;
};

}  // namespace loosen::operators
