#pragma once

#include "postprocess/improve/move_chooser.h"
#include "postprocess/improve/records.h"

namespace loosen::improving {

/// Simulated annealing on one thread, in episodes. Each has a temperature and a length of its own,
/// and most start from the lowest score of all threads.
///
/// If only arguments may change, a plan that has become shorter needs harmless steps as *padding*.
/// Some episodes pad after every move. That is exact but slow, so the others only put a price on
/// the steps that are missing, and pad their records.
class Annealer {
 public:
  Annealer(const Knowledge& knowledge, const Aim& aim, const Sequence& start, Records& records,
           std::uint64_t seed);

  /// False once it has lost patience.
  bool run_slice();

 private:
  void begin_episode();
  [[nodiscard]] Candidate episode_start();
  [[nodiscard]] double temperature() const;
  void try_move();
  void study_current();
  [[nodiscard]] std::optional<Candidate> neighbour();

  [[nodiscard]] bool pads_each_move() const { return shop_.aim.keeps_schemas && !padding_price_; }
  [[nodiscard]] Candidate judged(Sequence plan);
  [[nodiscard]] std::optional<Candidate> padded(Sequence plan);
  /// Without redundant steps, or padded. `original` is as for `eliminate`.
  [[nodiscard]] std::optional<Candidate> finished(std::optional<Sequence> plan,
                                                  const Sequence* original = nullptr);
  void offer(const Candidate& candidate);

  Records& records_;
  Workshop shop_;
  Study study_;
  Study unpadded_study_;
  SchemaCounts schemas_;
  Mover mover_;
  MoveChooser chooser_;
  bool has_varying_prices_;

  Candidate current_;
  bool is_studied_ = false;
  /// Of this episode.
  Candidate own_lowest_;
  std::optional<double> padding_price_;
  double first_score_ = 0;
  double first_temperature_ = 0;
  double episode_length_ = 1;
  std::uint64_t episode_end_ = 0;

  /// The lowest score of all threads, and how many episodes have begun since it fell.
  double known_score_ = HUGE_VAL;
  std::size_t barren_episodes_ = 0;
  double patience_ = 0;
  std::size_t gains_seen_ = 0;
  std::uint64_t last_gain_ = 0;
};

}  // namespace loosen::improving
