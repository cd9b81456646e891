#pragma once

#include "postprocess/blocks/units.h"

namespace loosen::blocks {

/// KK on one level, with units for steps. It runs for every grouping that is tried, so it keeps its
/// buffers and holds the closure as rows of bits, a bit for each step.
class LevelOrder {
 public:
  explicit LevelOrder(std::size_t literals) : states_(literals) {}

  static constexpr std::uint64_t not_a_deordering = std::uint64_t{1} << 40U;

  /// Returns the ordered pairs of steps, those inside the units included. If it has to put a unit
  /// before one that the input has wholly earlier, it returns `not_a_deordering`.
  std::uint64_t compute(const Level& level);
  /// For positions in the level that was last computed.
  [[nodiscard]] bool before(std::size_t one, std::size_t other) const {
    return (rows_[other * words_ + first_bit_[one] / 64] >> (first_bit_[one] % 64) & 1U) != 0;
  }
  /// The positions right before this one, falling.
  [[nodiscard]] std::vector<std::size_t> predecessors(std::size_t position) const;

  /// So far; see `tuning::block_search::work`.
  std::uint64_t work = 0;

 private:
  struct LiteralState {
    bool holds = false;
    /// Going backwards: something consumes it before the next threat.
    bool wanted = false;
    bool touched = false;
    /// -1 for the start of the level.
    int producer = -1;
    std::vector<std::uint32_t> consumers;
    std::vector<std::uint32_t> threats;
  };

  LiteralState& touch(Literal literal);
  void mark_wanted(const Level& level);
  void link(const Unit& unit, std::size_t position);
  void order(std::size_t first, std::size_t second);

  const std::vector<const Unit*>* units_ = nullptr;
  bool reverses_ = false;
  std::vector<LiteralState> states_;
  std::vector<Literal> touched_;
  /// A stack with an entry for each literal that a unit produces.
  std::vector<std::uint8_t> wanted_;
  std::vector<std::size_t> first_bit_;
  std::size_t words_ = 0;
  /// By position: its own steps, and those before it.
  std::vector<std::uint64_t> rows_;
};

}  // namespace loosen::blocks
