#pragma once

#include "core/timeline.h"
#include "postprocess/makespan/sequencing.h"
#include "postprocess/search/decoder.h"
#include "postprocess/search/random.h"

/// What the two local searches for the makespan share.
namespace loosen::sequencing {

/// The evaluator for `search::Annealing`: it rates a sequence by its list schedule, and offers each
/// to `best`.
class ListEvaluator {
 public:
  /// `tails` is, by step, the least time from its start to the end of the plan.
  ListEvaluator(const Task& task, std::vector<Time> tails, Best& best)
      : task_(task), tails_(std::move(tails)), best_(best), decoder_(task), timeline_(task) {}

  bool decode(Sequence& list) { return decoder_.decode(list); }
  double cost(const Sequence& sequence);

  /// See `search::ScheduleCost`.
  void set_finish_weight(double weight) { finish_weight_ = weight; }
  /// Of all that it has rated.
  [[nodiscard]] const Sequence& cheapest() const { return cheapest_; }

 private:
  const Task& task_;
  std::vector<Time> tails_;
  Best& best_;
  search::Decoder decoder_;
  Timeline timeline_;
  double finish_weight_ = 0;
  double least_cost_ = HUGE_VAL;
  Sequence cheapest_;
};

/// The scale of a temperature.
[[nodiscard]] double mean_span(const Task& task);

/// A sequence in which steps that depend on each other stand close together, so that one move can
/// carry them all. It keeps the order of every conflict, and so is valid too.
[[nodiscard]] Sequence depth_first(const Task& task, const Sequence& sequence,
                                   search::Random& random);

}  // namespace loosen::sequencing
