#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace loosen::planning {

/// A set of small numbers that is emptied in constant time.
class Marks {
 public:
  explicit Marks(std::size_t size) : stamps_(size) {}

  void clear() {
    if (++current_ != 0) return;
    std::ranges::fill(stamps_, 0);
    current_ = 1;
  }
  [[nodiscard]] bool has(std::size_t index) const { return stamps_[index] == current_; }
  /// True if it was not there.
  bool add(std::size_t index) {
    const bool is_new = !has(index);
    stamps_[index] = current_;
    return is_new;
  }
  void remove(std::size_t index) { stamps_[index] = 0; }

 private:
  std::vector<std::uint32_t> stamps_;
  std::uint32_t current_ = 1;
};

}  // namespace loosen::planning
