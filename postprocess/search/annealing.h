#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "loosen/postprocess/search/random.h"

namespace loosen::search {

/// Simulated annealing on a priority list. A move shifts a few neighbours. A `Judge` has
///   bool decode(std::vector<Item>&)           turns a list into a valid sequence, or fails, and
///   double cost(const std::vector<Item>&)     rates the sequence that it last decoded.
template <class Item>
class Annealing {
 public:
  /// Cools from `heat` to a fiftieth of it over `moves` moves.
  void restart(std::vector<Item> sequence, double cost, double heat, std::size_t moves) {
    current_ = std::move(sequence);
    cost_ = cost;
    temperature_ = heat;
    cooling_ = std::pow(0.02, 1 / static_cast<double>(moves));
    moves_left_ = current_.size() < 2 ? 0 : moves;
  }

  [[nodiscard]] bool finished() const { return moves_left_ == 0; }
  [[nodiscard]] const std::vector<Item>& current() const { return current_; }

  template <class Judge>
  void run(std::size_t moves, Judge& judge, Random& random) {
    for (; moves > 0 && moves_left_ > 0; --moves, --moves_left_, temperature_ *= cooling_) {
      candidate_ = current_;
      shift(random);
      if (random.below(8) == 0) shift(random);
      if (!judge.decode(candidate_) || candidate_ == current_) continue;
      const double cost = judge.cost(candidate_);
      if (cost > cost_ - temperature_ * std::log(random.unit())) continue;
      cost_ = cost;
      current_.swap(candidate_);
    }
  }

 private:
  /// Swaps two adjacent stretches: a short one, and one of any length, short ones being likelier.
  void shift(Random& random) {
    const std::size_t size = candidate_.size();
    const std::size_t moved = 1 + random.below(std::min<std::size_t>(size - 1, random.below(2) == 0 ? 2 : 8));
    const std::size_t room = size - moved;
    const std::size_t passed = 1 + random.below(std::min(room, std::size_t{4} << random.below(8)));
    const auto first = candidate_.begin() + static_cast<std::ptrdiff_t>(random.below(room - passed + 1));
    std::rotate(first, first + static_cast<std::ptrdiff_t>(random.below(2) == 0 ? moved : passed),
                first + static_cast<std::ptrdiff_t>(moved + passed));
  }

  std::vector<Item> current_;
  std::vector<Item> candidate_;
  double cost_ = 0;
  double temperature_ = 0;
  double cooling_ = 1;
  std::size_t moves_left_ = 0;
};

}  // namespace loosen::search
