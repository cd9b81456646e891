#pragma once

#include "core/simulation.h"
#include "postprocess/search_options.h"

namespace loosen::pruning {

/// Runs parts of a trace, and keeps the cheapest valid one.
class Subsequences {
 public:
  Subsequences(Simulation& simulated, const Trace& events, std::size_t steps,
               const SearchOptions& limits);

  [[nodiscard]] bool is_step(Point point) const { return step_of(point) < best.size(); }
  /// Applies one event unless its step is out. A step that cannot start is taken out. False if the
  /// plan has failed.
  bool pass(std::size_t position, std::vector<bool>& kept);
  /// Runs on from the simulation's state. True if the result is valid and the best yet.
  bool finish_and_offer(std::size_t position, std::vector<bool> kept);
  [[nodiscard]] bool is_better(double cost, std::size_t steps) const;

  Simulation& simulation;
  const Trace& trace;
  const SearchOptions& options;
  std::vector<bool> best;
  /// If set, it has the last word on each subsequence.
  std::function<bool(const std::vector<bool>&)> filter;
  /// False if some step has a negative cost, so that a dearer prefix may still win.
  bool costs_only_grow = true;

  /// True if a subsequence was turned down for what other times might mend: a conflict, or a
  /// changed duration. Or if the filter turned it down.
  bool passed_over = false;

 private:
  [[nodiscard]] bool has_conflict(const std::vector<bool>& kept);

  std::vector<Time> durations_;
  double best_cost_ = 0;
  std::size_t best_steps_;
};

/// Each returns whether it has proved `plan.best` the cheapest.
[[nodiscard]] bool cheapest_by_max_sat(Subsequences& plan, const Task& task);
/// Depth-first over "keep or leave out", with a table of the states seen.
[[nodiscard]] bool cheapest_by_states(Subsequences& plan);

}  // namespace loosen::pruning
