#pragma once

#include "postprocess/improve/footprints.h"

namespace loosen::improving {

/// Counts the pairs that KK's deordering of a valid plan orders: a causal link from the earliest
/// producer that nothing undoes, with each threat kept on its side. Steps that conflict over a
/// number are ordered too.
class PairCount {
 public:
  explicit PairCount(const Table& table);

  [[nodiscard]] std::uint64_t of(const Sequence& plan, Simulator& simulator);

 private:
  using Steps = std::vector<std::uint32_t>;
  static constexpr std::uint32_t none = UINT32_MAX;

  struct History {
    /// `none` if the literal is false, or has held from the start.
    std::uint32_t producer = none;
    Steps consumers;
    Steps threats;
    /// Whether the threats have been ordered before the producer.
    bool is_protected = false;
  };

  History& history(Literal literal);
  void consume(Literal literal, std::uint32_t step, bool is_goal);
  void order_numbers(const Operator& op, std::uint32_t step);
  [[nodiscard]] std::uint64_t closure(std::size_t steps, Simulator& simulator);

  const Table& table_;
  Footprints footprints_;
  std::vector<History> histories_;
  std::vector<bool> is_touched_;
  std::vector<Literal> touched_;
  std::vector<std::pair<std::uint32_t, operators::Touch>> numeric_touches_;
  /// By step.
  std::vector<Steps> predecessors_;
  std::vector<Word> ancestors_;
};

}  // namespace loosen::improving
