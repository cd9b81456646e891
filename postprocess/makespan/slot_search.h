#pragma once

#include "postprocess/makespan/beam.h"

/// A search for plans in which few steps can overlap, such as those of one robot with two hands.
/// How short they can be is a matter of counting: which steps can share a moment, in which states,
/// and how often the plan can be in those. A clique does not see that, and SAT cannot count.
///
/// If all steps last equally long and there are no constraints, some shortest execution is a row of
/// *slots*: sets of steps that start together, each as the last has ended. flow/projection.h makes
/// a small graph of the possible slots, flow/flow_bound.h bounds the length of a path in it that
/// uses each step once, and beam.h searches the real executions with that bound.
namespace loosen::sequencing {

class SlotSearch {
 public:
  [[nodiscard]] static bool suits(const Task& task);

  /// `bounds` are tightened, and `best` has a solution.
  SlotSearch(const LowerBounds& bounds, Best& best,
             std::size_t first_states = tuning::slot_search::first_states,
             std::size_t first_width = tuning::slot_search::first_width);

  /// Works for some tens of milliseconds on average. False if too many steps can overlap, and after
  /// its widest pass.
  bool take_turn();
  /// The flow bound of the whole plan.
  [[nodiscard]] Time bound() const { return bound_; }

 private:
  void sharpen();
  bool start_pass();

  const LowerBounds& bounds_;
  Best& best_;
  flow::Kinds kinds_;
  search::Random random_;
  flow::Pattern pattern_;
  std::vector<double> urgency_;
  std::optional<Beam> beam_;
  std::size_t passes_ = 0;
  bool is_in_pass_ = false;
  /// For the next pass.
  std::size_t states_;
  std::size_t width_;
  Time bound_ = 0;
  /// The effort that it may still spend; below 0 it has spent ahead.
  std::int64_t credit_ = 0;
};

}  // namespace loosen::sequencing
