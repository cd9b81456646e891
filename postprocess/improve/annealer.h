#pragma once

#include "postprocess/improve/move_selector.h"
#include "postprocess/improve/solution_pool.h"

namespace loosen::improving {

/// Simulated annealing on one thread, in episodes. Each has a temperature and a length of its own,
/// and most start from the lowest score of all threads.
///
/// If only arguments may change, a plan that has become shorter needs harmless steps as *padding*.
/// Some episodes pad after every move. That is exact but slow, so the others only put a price on
/// the steps that are missing, and pad only their best plans.
class Annealer {
 public:
  Annealer(const PlanningTask& task, const Criteria& criteria, const Sequence& start,
           SolutionPool& pool, std::uint64_t seed,
           double longest_episode = tuning::improve::longest_episode);

  /// False once nothing has been gained for long.
  bool run_slice();
  [[nodiscard]] std::uint64_t work() const { return worker_.simulator.work; }

 private:
  void begin_episode();
  [[nodiscard]] Candidate episode_start();
  [[nodiscard]] double temperature() const;
  void catch_up();
  void try_move();
  void analyse_current();
  [[nodiscard]] std::optional<Candidate> neighbour(const Move& move);

  [[nodiscard]] bool pads_each_move() const {
    return worker_.criteria.keeps_schemas && !padding_price_;
  }
  [[nodiscard]] Candidate evaluated(Sequence plan);
  [[nodiscard]] std::optional<Candidate> padded(Sequence plan);
  /// Without redundant steps, or padded. `original` is as for `eliminate`.
  [[nodiscard]] std::optional<Candidate> finished(std::optional<Sequence> plan,
                                                  const Sequence* original = nullptr);
  void offer(const Candidate& candidate);

  SolutionPool& pool_;
  Worker worker_;
  CausalStructure structure_;
  CausalStructure unpadded_structure_;
  SchemaCounts schemas_;
  Neighbourhoods neighbourhoods_;
  MoveSelector selector_;
  double longest_episode_;

  Candidate current_;
  bool is_analysed_ = false;
  /// Of this episode.
  Candidate own_lowest_;
  std::optional<double> padding_price_;
  double first_score_ = 0;
  double first_temperature_ = 0;
  double episode_length_ = 1;
  std::uint64_t episode_end_ = 0;

  /// The lowest score of all threads, and how many episodes have begun since it fell.
  double known_score_ = HUGE_VAL;
  std::size_t stagnant_episodes_ = 0;
  double stagnation_limit_ = 0;
  std::size_t gains_seen_ = 0;
  std::size_t gains_caught_ = 0;
  std::uint64_t last_gain_ = 0;
};

}  // namespace loosen::improving
