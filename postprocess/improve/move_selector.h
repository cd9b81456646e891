#pragma once

#include "postprocess/improve/moves.h"

namespace loosen::improving {

/// The adaptive part of the search: it learns which moves pay on this plan. Each gets a share of
/// the work that grows with its recent gain for its work, and the one that is furthest behind its
/// share goes next.
class MoveSelector {
 public:
  MoveSelector(std::size_t steps, const Worker& worker);

  /// False if all are switched off.
  [[nodiscard]] bool has_moves() const { return !arms_.empty(); }
  [[nodiscard]] const Move& next();
  /// Of the move that `next` gave last.
  void record(double gain, std::uint64_t work);

 private:
  struct Arm {
    Move move;
    /// Both fade as the move is used.
    double gain = 0;
    double work = 1;
    /// Its work so far, each divided by its share then.
    double clock = 0;
  };

  double best_share_;
  std::vector<Arm> arms_;
  std::size_t last_ = 0;
};

}  // namespace loosen::improving
