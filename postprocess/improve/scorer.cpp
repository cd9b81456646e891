#include "postprocess/improve/scorer.h"

#include "loosen/invariant.h"
#include "postprocess/improve/pair_count.h"
#include "postprocess/improve/tuning.h"

namespace loosen::improving {
namespace {

class MakespanScorer : public Scorer {
 public:
  MakespanScorer() {
    price.of_duration = 1;
    is_timed = true;
  }

  double calibrate(const Sequence& reference, const Totals& totals) override {
    if (totals.makespan > 0) parallelism_ = std::max(1.0, totals.price / totals.makespan);
    return Scorer::calibrate(reference, totals);
  }

  /// Most changes leave the makespan as it is. Those that reach goals sooner, or leave the agents
  /// less to do, make way for one that does not.
  Score score(const Sequence& /*plan*/, const Totals& totals) override {
    namespace tuned = tuning::improve;
    return {totals.makespan, tuned::goal_time_weight * totals.goal_time +
                                 tuned::busy_time_weight * totals.price / parallelism_};
  }

 private:
  /// How many steps of the reference run at once, on average.
  double parallelism_ = 1;
};

class CostScorer : public Scorer {
 public:
  CostScorer() {
    price.of_cost = 1;
    is_additive = true;
  }

  Score score(const Sequence& /*plan*/, const Totals& totals) override { return {totals.cost}; }
};

class OrderingsScorer : public Scorer {
 public:
  explicit OrderingsScorer(Simulator& simulator)
      : simulator_(simulator), pairs_(simulator.table()) {
    price.of_step = 1;
  }

  double calibrate(const Sequence& reference, const Totals& totals) override {
    return std::max(1.0,
                    score(reference, totals).objective / static_cast<double>(reference.size()));
  }

  Score score(const Sequence& plan, const Totals& /*totals*/) override {
    return {static_cast<double>(pairs_.of(plan, simulator_))};
  }

 private:
  Simulator& simulator_;
  PairCount pairs_;
};

}  // namespace

std::unique_ptr<Scorer> Scorer::make(Objective objective, Simulator& simulator) {
  if (objective == Objective::makespan) return std::make_unique<MakespanScorer>();
  if (objective == Objective::cost) return std::make_unique<CostScorer>();
  LOOSEN_ASSERT(objective == Objective::orderings);
  return std::make_unique<OrderingsScorer>(simulator);
}

}  // namespace loosen::improving
