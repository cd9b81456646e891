#pragma once

#include "output/view/action_kinds.h"
#include "output/view/chain_words.h"
#include "output/view/lanes.h"

namespace loosen::output {

/// What the page and the picture both work out from a result, which has to outlive it.
struct PlanView {
  explicit PlanView(const Report& result)
      : report(result),
        kinds(result),
        agents(find_agents(result)),
        limits(drawn_limits(result)),
        holds(find_holds(result)),
        why(result, holds, agents, kinds) {}
  PlanView(const PlanView&) = delete;
  PlanView& operator=(const PlanView&) = delete;
  ~PlanView() = default;

  const Report& report;
  const ActionKinds kinds;
  const std::vector<ObjectGroup> agents;
  const Lists<TimeLimit> limits;
  const std::vector<Hold> holds;
  const ChainWords why;
};

}  // namespace loosen::output
