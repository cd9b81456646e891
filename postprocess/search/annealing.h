#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "postprocess/search/random.h"

namespace loosen::search {

/// Simulated annealing on a priority list.
///
/// A move shifts a few neighbours within the list. The changed list is seldom a valid sequence as
/// it stands, so a decoder repairs it, and only what it returns is rated or kept. Hence the search
/// never leaves the valid sequences. A worse one is accepted with a chance that falls with the
/// temperature. An `Evaluator` has
///
///     bool decode(std::vector<Item>&);        // Turns a list into a valid sequence, or fails.
///     double cost(const std::vector<Item>&);  // Rates the sequence that it last decoded.
template <class Item>
class Annealing {
 public:
  /// Begins a round, which cools from `temperature` over `moves` moves. `cost` is that of the valid
  /// `sequence`.
  void restart(std::vector<Item> sequence, double cost, double temperature, std::size_t moves) {
    current_ = std::move(sequence);
    cost_ = cost;
    temperature_ = temperature;
    cooling_ = std::pow(tuning::annealing::final_temperature, 1 / static_cast<double>(moves));
    moves_left_ = current_.size() < 2 ? 0 : moves;
  }

  [[nodiscard]] bool finished() const { return moves_left_ == 0; }
  [[nodiscard]] const std::vector<Item>& current() const { return current_; }

  /// Makes this many moves of the round, or those that are left.
  template <class Evaluator>
  void run(std::size_t moves, Evaluator& evaluator, Random& random) {
    for (moves = std::min(moves, moves_left_); moves > 0; --moves) {
      try_move(evaluator, random);
      temperature_ *= cooling_;
      --moves_left_;
    }
  }

 private:
  template <class Evaluator>
  void try_move(Evaluator& evaluator, Random& random) {
    candidate_ = current_;
    shift_segment(random);
    if (random.one_in(tuning::annealing::double_move_one_in)) shift_segment(random);
    if (!evaluator.decode(candidate_) || candidate_ == current_) return;
    const double cost = evaluator.cost(candidate_);
    const double accepted_rise = -temperature_ * std::log(random.unit());
    if (cost > cost_ + accepted_rise) return;
    cost_ = cost;
    current_.swap(candidate_);
  }

  /// Swaps two adjacent segments: a short one, and one of any length, short ones being likelier.
  void shift_segment(Random& random) {
    namespace tuned = tuning::annealing;
    const std::size_t size = candidate_.size();
    const std::size_t most_moved = random.coin() ? tuned::short_segment : tuned::long_segment;
    const std::size_t moved = 1 + random.below(std::min(size - 1, most_moved));
    const std::size_t reach = tuned::least_reach << random.below(tuned::reach_doublings);
    const std::size_t passed = 1 + random.below(std::min(size - moved, reach));
    const std::size_t first = random.below(size - moved - passed + 1);
    const bool moves_later = random.coin();
    Item* const items = candidate_.data() + first;
    std::rotate(items, items + (moves_later ? moved : passed), items + moved + passed);
  }

  std::vector<Item> current_;
  std::vector<Item> candidate_;
  double cost_ = 0;
  double temperature_ = 0;
  double cooling_ = 1;
  std::size_t moves_left_ = 0;
};

/// The number of moves in each round, for a list of this many items.
class Rounds {
 public:
  Rounds(tuning::RoundLengths lengths, std::size_t items)
      : growth_divisor_(lengths.growth_divisor),
        moves_(lengths.first * items),
        most_moves_(lengths.longest * items) {}

  std::size_t next() {
    moves_ = std::min(moves_ + moves_ / growth_divisor_, most_moves_);
    return moves_;
  }

 private:
  std::size_t growth_divisor_;
  std::size_t moves_;
  std::size_t most_moves_;
};

/// Counts the rounds in a row that have not changed the best value.
class IdleRounds {
 public:
  /// Call it once a round.
  std::size_t count(std::int64_t best) {
    idle_ = best == last_best_ ? idle_ + 1 : 0;
    last_best_ = best;
    return idle_;
  }

 private:
  std::int64_t last_best_ = -1;
  std::size_t idle_ = 0;
};

}  // namespace loosen::search
