#pragma once

#include <vector>

#include "core/task.h"

namespace loosen {

/// Splits the accesses to one atom, taken in order, into runs: longest stretches in one mode that
/// may be shared.
///
/// The members of a run do not conflict with each other, and each conflicts with every member of
/// the next run. So ordering each run before the next orders every conflicting pair by
/// transitivity, and nothing else. An `Item` is a step in a classical plan, and a point in a
/// temporal one.
template <class Item>
class ConflictRuns {
 public:
  /// True if an access in this mode would begin a new run.
  [[nodiscard]] bool ends_run(Mode mode) const { return clash(mode_, mode); }

  /// Returns the items that this one must follow.
  const std::vector<Item>& add(const Item& item, Mode mode) {
    if (ends_run(mode)) {
      previous_.swap(latest_);
      latest_.clear();
    }
    mode_ = mode;
    latest_.push_back(item);
    return previous_;
  }

  [[nodiscard]] const std::vector<Item>& latest() const { return latest_; }
  [[nodiscard]] const std::vector<Item>& previous() const { return previous_; }

  /// Keeps the memory.
  void clear() {
    mode_ = Mode::exclusive;
    latest_.clear();
    previous_.clear();
  }

 private:
  Mode mode_ = Mode::exclusive;
  std::vector<Item> latest_;
  std::vector<Item> previous_;
};

}  // namespace loosen
