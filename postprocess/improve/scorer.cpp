#include "postprocess/improve/scorer.h"

#include "loosen/invariant.h"
#include "postprocess/improve/pair_count.h"
#include "postprocess/improve/tuning.h"

namespace loosen::improving {
namespace {

/// Most changes leave the makespan as it is. Those that reach goals sooner, or leave the agents
/// less to do, make way for one that does not.
class MakespanSlope {
 public:
  explicit MakespanSlope(const Totals& reference)
      : parallelism_(
            reference.makespan > 0 ? std::max(1.0, reference.busy_time / reference.makespan) : 1) {}

  double operator()(const Totals& totals) const {
    namespace tuned = tuning::improve;
    return tuned::goal_time_weight * totals.goal_time +
           tuned::busy_time_weight * totals.busy_time / parallelism_;
  }

 private:
  /// How many steps of the reference run at once, on average.
  double parallelism_;
};

class MakespanScorer : public Scorer {
 public:
  MakespanScorer(Simulator& simulator, const Totals& reference) : slope_(reference) {
    price = Pricing({.of_duration = 1}, simulator);
    time_share = 1;
  }

  Score score(const Sequence& /*plan*/, const Totals& totals) override {
    return {totals.makespan, slope_(totals)};
  }

 private:
  MakespanSlope slope_;
};

class CostScorer : public Scorer {
 public:
  explicit CostScorer(Simulator& simulator) {
    price = Pricing({.of_cost = 1}, simulator);
    is_additive = follows_prices = true;
  }

  Score score(const Sequence& /*plan*/, const Totals& totals) override { return {totals.cost}; }
};

/// Plans are scored by the metric itself, whatever its form. Only the prices, which steer the
/// moves, come from its linearisation.
class MetricScorer : public Scorer {
 public:
  MetricScorer(Simulator& simulator, StateView state, const Totals& reference)
      : slope_(reference),
        time_weight_(std::max(simulator.linearise_metric(state, reference.makespan), 0.0)) {
    price = Pricing({.of_duration = time_weight_, .of_loss = 1}, simulator);
    is_additive = follows_prices = time_weight_ == 0;
    time_share = is_additive ? 0 : 1;
  }

  double calibrate(const Sequence& reference, const Totals& totals) override {
    const double for_time = time_weight_ * totals.makespan;
    const double for_fluents = std::abs(totals.price - time_weight_ * totals.busy_time);
    if (for_time > 0) time_share = for_time / (for_time + for_fluents);
    follows_prices = time_share < tuning::improve::most_time_share_for_routes;
    return Scorer::calibrate(reference, totals);
  }

  /// Beside other terms, the slope would make time count for more than it does.
  Score score(const Sequence& /*plan*/, const Totals& totals) override {
    constexpr double undefined = 1e30;
    return {std::isfinite(totals.metric) ? totals.metric : undefined,
            time_share * time_share * time_weight_ * slope_(totals)};
  }

 private:
  MakespanSlope slope_;
  double time_weight_;
};

class OrderingsScorer : public Scorer {
 public:
  explicit OrderingsScorer(Simulator& simulator)
      : simulator_(simulator), pairs_(simulator.table()) {
    price = Pricing({.of_step = 1}, simulator);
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

class DistanceScorer : public Scorer {
 public:
  DistanceScorer(const Criteria& criteria, Simulator& simulator)
      : by_metric_(criteria.ties_go_to_metric), old_size_(criteria.old_plan->size) {
    distance = std::make_unique<Distance>(simulator.table(), *criteria.old_plan);
    price = Pricing({.of_step = 1}, simulator);
    is_additive = true;
  }

  double calibrate(const Sequence& reference, const Totals& totals) override {
    // A plan that is mostly new gets nearer by getting shorter.
    follows_prices = reference.size() > 2 * old_size_;
    if (std::isnormal(tie_of(totals))) tie_scale_ = std::abs(tie_of(totals));
    return 1;
  }

  Score score(const Sequence& plan, const Totals& totals) override {
    const double tie = tie_of(totals);
    return {static_cast<double>(distance->of(plan)),
            tuning::improve::tie_weight * std::atan(tie / tie_scale_), tie};
  }

 private:
  [[nodiscard]] double tie_of(const Totals& totals) const {
    if (!by_metric_) return totals.makespan;
    return std::isfinite(totals.metric) ? totals.metric : HUGE_VAL;
  }

  bool by_metric_;
  std::size_t old_size_;
  double tie_scale_ = 1;
};

}  // namespace

std::unique_ptr<Scorer> Scorer::make(const Criteria& criteria, Simulator& simulator,
                                     StateView state, const Totals& totals) {
  const Objective objective = criteria.objective;
  if (objective == Objective::distance)
    return std::make_unique<DistanceScorer>(criteria, simulator);
  if (objective == Objective::makespan) return std::make_unique<MakespanScorer>(simulator, totals);
  if (objective == Objective::cost) return std::make_unique<CostScorer>(simulator);
  if (objective == Objective::metric)
    return std::make_unique<MetricScorer>(simulator, state, totals);
  LOOSEN_ASSERT(objective == Objective::orderings);
  return std::make_unique<OrderingsScorer>(simulator);
}

}  // namespace loosen::improving
