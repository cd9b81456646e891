#pragma once

#include <mutex>

#include "dispatch/playbook.h"
#include "grounding/live/situation.h"
#include "pipeline/options.h"

namespace loosen::supervise {

/// A stretch of a run in which one plan is followed. It never changes.
struct Leg {
  /// With the same steps as the report, of which the first are running when it begins.
  grounding::GroundPlan plan;
  Report report;
  std::shared_ptr<const dispatch::Playbook> playbook;
  /// When its clock starts.
  Time origin = 0;
};

/// All that stays the same during a run. Runs on several threads may share it.
class Mission {
 public:
  Mission(const Inputs& inputs, const Options& given);

  /// The conjuncts of the problem's goal. A run without a setback never asks.
  [[nodiscard]] const std::vector<grounding::Goal>& goals() const;

  Options options;
  Source problem;
  std::shared_ptr<const Leg> first_leg;
  grounding::UserRules rules;

 private:
  mutable std::once_flag has_goals_;
  mutable std::vector<grounding::Goal> goals_;
};

}  // namespace loosen::supervise
