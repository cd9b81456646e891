#pragma once

#include <atomic>
#include <chrono>
#include <functional>

#include "core/plan.h"

namespace loosen {

namespace search {
class TechniqueLog;
}

struct Progress {
  Objective objective = Objective::makespan;
  /// Whole numbers, as in `Measure`. `best` is `never` while no schedule meets the constraints.
  std::int64_t best = 0;
  std::int64_t lower_bound = 0;
};

/// Limits and hooks for the anytime searches. With one thread and one seed, a search that ends in a
/// proof always gives the same result.
struct SearchOptions {
  using Clock = std::chrono::steady_clock;

  /// The default counts from when these options are made. `loosen::Options` has a limit that counts
  /// from each call.
  Clock::time_point deadline = Clock::now() + std::chrono::seconds(10);
  std::size_t threads = 1;
  std::uint64_t seed = 0;
  /// Set it, from any thread or a signal handler, to get the best result so far.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called often, from any thread, but never from two at once.
  std::function<void(const Progress&)> on_progress;
  /// A large SAT call can take tenths of a second to stop. If this is set, the search returns at
  /// once and leaves a detached thread to wind the call down, which suits a program that is about
  /// to end. Otherwise it waits.
  bool may_detach_threads = false;
  /// Those of a search that this one is a part of. It stops with that.
  const SearchOptions* outer = nullptr;
  /// If set, it counts the work of each technique, and may switch some off.
  std::shared_ptr<search::TechniqueLog> log{};
  /// The search also stops once the log has counted this much work.
  std::int64_t work_deadline = never;

  struct Budget {
    Clock::duration time;
    std::int64_t work = 0;
  };

  [[nodiscard]] bool expired() const;
  [[nodiscard]] bool is_interrupted() const {
    return (interrupt != nullptr && *interrupt) || (outer != nullptr && outer->is_interrupted());
  }
  [[nodiscard]] Budget left() const;
  /// The same options with this share of what is left.
  [[nodiscard]] SearchOptions share(double fraction) const { return share(fraction, left()); }
  /// With this share of `whole` from now on, or with what is left if that is less.
  [[nodiscard]] SearchOptions share(double fraction, Budget whole) const;
};

}  // namespace loosen
