#pragma once

#include "pipeline/apply.h"
#include "postprocess/bounds/prover.h"

namespace loosen::pipeline {

/// The bound of `improve` on every plan of the input's task. It has a first value at once, from the
/// schemas alone, and its prover raises that.
class TaskBound {
 public:
  /// `input` must outlive it. Unless it `takes_plans`, the prover offers none.
  TaskBound(const grounding::InputPlan& input, Objective objective, SearchOptions limits,
            bool takes_plans);

  [[nodiscard]] bounds::Prover& prover() { return prover_; }
  /// As for `Progress`.
  [[nodiscard]] std::int64_t shown() const;
  /// Tells the prover of a plan that has passed its check. True if it has heard of none as good.
  bool note(const CheckedPlan& plan);
  [[nodiscard]] bool proves(const CheckedPlan& plan) const;
  /// Gives the plan its `optimality`, or the reason why it has none.
  void claim_for(CheckedPlan& plan) const;

 private:
  [[nodiscard]] relaxed::Task relax(const std::function<bool()>& should_stop) const;

  /// How far the plan's value may be off, as a double.
  [[nodiscard]] double noise_in(const CheckedPlan& plan) const;
  /// How far it may beat the bound, since its durations may be a little shorter than the domain's.
  [[nodiscard]] double leeway_in(const CheckedPlan& plan) const;

  const grounding::InputPlan& input_;
  const Measure& measure_;
  SearchOptions limits_;
  bool takes_plans_;
  bool is_maximised_;
  bounds::Prover prover_;
  /// Why the objective can have no bound at all.
  std::string obstacle_;
};

}  // namespace loosen::pipeline
