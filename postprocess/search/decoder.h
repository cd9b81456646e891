#pragma once

#include "core/lists.h"
#include "core/task.h"

namespace loosen::search {

/// Turns a priority list into a sequence by always running the first step that applies, so a step
/// that was moved later drags its dependants along. A waiting step watches one missing literal,
/// which keeps this near-linear.
class Decoder {
 public:
  explicit Decoder(const Task& task);

  /// False, leaving the list as it was, if steps are left over or the goal fails.
  bool decode(std::vector<StepId>& list);

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  void attempt(std::uint32_t position, StepId id);

  const Task& task_;
  std::vector<std::uint8_t> initial_;
  std::vector<std::uint8_t> holds_;
  /// Linked lists of positions, by literal.
  std::vector<std::uint32_t> first_watcher_;
  std::vector<std::uint32_t> next_watcher_;
  /// A heap of positions.
  std::vector<std::uint32_t> woken_;
  std::vector<StepId> sequence_;
};

}  // namespace loosen::search
