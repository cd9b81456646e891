#pragma once

#include <algorithm>
#include <vector>

#include "core/task.h"

namespace loosen {

/// When atoms and resources become free, as steps are placed one after another. Each call is linear
/// in the step's accesses and the capacities of its resources.
class Timeline {
 public:
  explicit Timeline(const Task& task) : atoms_(task.atoms.size()) {
    for (const Resource& resource : task.resources)
      units_.emplace_back(std::min(resource.capacity, task.size()));
  }

  void clear() {
    std::fill(atoms_.begin(), atoms_.end(), AtomTimes{});
    for (std::vector<Time>& units : units_) std::fill(units.begin(), units.end(), 0);
  }

  /// The earliest start after the placed steps that clash with `step` or hold its resources.
  [[nodiscard]] Time ready(const Step& step) const {
    Time start = 0;
    for (const Access access : step.accesses) {
      const AtomTimes& times = atoms_[access.atom];
      start = std::max(start, clash(times.mode, access.mode) ? times.run_end : times.previous_end);
    }
    for (const std::uint32_t resource : step.resources)
      start = std::max(start, units_[resource].front());
    return start;
  }

  /// `start` is at least `ready(step)`.
  void place(const Step& step, Time start, Time end) {
    for (const Access access : step.accesses) {
      AtomTimes& times = atoms_[access.atom];
      times.previous_end = clash(times.mode, access.mode) ? times.run_end : times.previous_end;
      times.run_end = std::max(times.run_end, end);
      times.mode = access.mode;
    }
    for (const std::uint32_t resource : step.resources) {
      // The unit freed last is taken, which leaves the earlier ones to steps that can start
      // earlier.
      std::vector<Time>& units = units_[resource];
      const auto taken = std::upper_bound(units.begin(), units.end(), start) - 1;
      *(std::rotate(taken, taken + 1, std::upper_bound(taken, units.end(), end))) = end;
    }
  }

 private:
  struct AtomTimes {
    Time previous_end = 0;
    Time run_end = 0;
    Mode mode = Mode::exclusive;
  };
  std::vector<AtomTimes> atoms_;
  /// By resource: when each unit is free, sorted.
  std::vector<std::vector<Time>> units_;
};

}  // namespace loosen
