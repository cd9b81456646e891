#pragma once

#include "loosen/invariant.h"
#include "postprocess/improve/paying_steps.h"
#include "postprocess/improve/plan_evaluator.h"
#include "postprocess/improve/tuning.h"
#include "postprocess/search/random.h"
#include "postprocess/search/techniques.h"

namespace loosen::improving {

/// What the moves of one thread work with: a planner, an evaluator of plans, and random numbers.
struct Worker : Workspace {
  /// `reference` is as for PlanEvaluator. `stop` includes the limits of `given_options`.
  Worker(const PlanningTask& task, const Criteria& given_criteria, const Sequence& reference,
         const SearchOptions& given_options, std::uint64_t seed, std::function<bool()> stop)
      : Workspace(task, tuning::improve::state_bytes / given_options.threads, std::move(stop)),
        criteria(given_criteria),
        options(given_options),
        evaluator(criteria, simulator, reference),
        scorer(evaluator.scorer()),
        paying(simulator, scorer.price, index),
        planner(*this),
        navigator(roads, simulator, scorer.price,
                  tuning::improve::least_road_length * evaluator.mean_price(),
                  tuning::improve::road_bytes / given_options.threads),
        random(seed) {}

  [[nodiscard]] bool uses(search::Technique technique) const { return is_on(technique, options); }

  template <class Range>
  auto pick(const Range& values) {
    LOOSEN_ASSERT_SLOW(!values.empty());
    return values[random.below(values.size())];
  }

  const Criteria& criteria;
  const SearchOptions& options;
  PlanEvaluator evaluator;
  const Scorer& scorer;
  PayingSteps paying;
  WeightedAStar planner;
  Navigator navigator;
  search::Random random;
};

/// A turn whose work is what the simulator counts meanwhile.
class MeasuredTurn {
 public:
  MeasuredTurn(search::Technique technique, const Worker& worker)
      : turn_(technique, worker.options), simulator_(worker.simulator) {}
  MeasuredTurn(const MeasuredTurn&) = delete;
  MeasuredTurn& operator=(const MeasuredTurn&) = delete;
  ~MeasuredTurn() { turn_.set_work(work()); }

  [[nodiscard]] std::uint64_t work() const { return simulator_.work - first_work_; }

 private:
  search::Turn turn_;
  const Simulator& simulator_;
  std::uint64_t first_work_ = simulator_.work;
};

}  // namespace loosen::improving
