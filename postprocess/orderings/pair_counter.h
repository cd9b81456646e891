#pragma once

#include "core/task.h"

namespace loosen::orderings {

/// Counts the ordered pairs of `link_sequence` with the earliest suppliers, without building that
/// order. Local search does this for every move.
///
/// In that order a step follows the supplier of each of its conditions, and every earlier consumer
/// of what it threatens. If it is a supplier in use, it also follows the earlier threats to that
/// literal. So one pass can give each step the set of all its ancestors, from a set for each
/// literal's consumers so far and one for its threats. Takes literals * steps / 64.
class PairCounter {
 public:
  explicit PairCounter(const Task& task);

  /// `sequence` is valid.
  [[nodiscard]] std::int64_t count(std::span<const StepId> sequence);

 private:
  /// Sets of steps, side by side in one allocation. Emptying them all touches only a flag each.
  class Sets {
   public:
    Sets(std::size_t sets, std::size_t words)
        : words_(words), bits_(sets * words), is_filled_(sets) {}

    void clear() { std::ranges::fill(is_filled_, 0); }
    void add(std::size_t set, const std::uint64_t* members);
    void add_to(std::uint64_t* members, std::size_t set) const;

   private:
    std::size_t words_;
    std::vector<std::uint64_t> bits_;
    std::vector<std::uint8_t> is_filled_;
  };

  void find_products_in_use(std::span<const StepId> sequence);

  const Task& task_;
  std::size_t words_;
  /// By literal.
  std::vector<std::uint8_t> is_goal_;
  std::vector<std::uint8_t> initial_;
  std::vector<std::uint8_t> is_needed_;
  std::vector<std::uint8_t> holds_;
  std::vector<std::uint32_t> supplier_;
  Sets consumers_;
  Sets threats_;
  /// For each product of each step of the sequence: something needs it before the next threat.
  std::vector<std::uint8_t> is_in_use_;
  /// By step, and last for the initial state: itself and its ancestors.
  std::vector<std::uint64_t> closures_;
};

}  // namespace loosen::orderings
