#pragma once

#include "grounding/load/user_rules.h"
#include "pipeline/options.h"

namespace loosen::pipeline {

/// A result with what it was checked against. Their steps are in the same order.
struct Runnable {
  Result result;
  grounding::GroundPlan plan;
  std::shared_ptr<const grounding::UserRules> rules;
};

/// As `load_result`, but it never prunes.
[[nodiscard]] Runnable load_runnable(const Inputs& inputs, const Options& options);

}  // namespace loosen::pipeline
