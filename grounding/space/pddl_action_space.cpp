#include "grounding/space/pddl_action_space.h"

#include "core/tolerances.h"
#include "grounding/compile/classical.h"
#include "grounding/simulate/pddl_simulation.h"
#include "grounding/space/near_faults.h"
#include "grounding/space/tabulation.h"
#include "loosen/invariant.h"

namespace loosen::grounding {
namespace {

class PddlActionSpace : public ActionSpace {
 public:
  PddlActionSpace(const GroundPlan& plan, std::shared_ptr<const UserRules> rules)
      : origin_(plan), rules_(std::move(rules)) {}

  operators::Table tabulate(const ActionPlan& plan, const TableScope& scope) override {
    return make_table(origin_, *rules_, plan, scope);
  }

  std::vector<operators::ObjectId> objects_near_faults(const ActionPlan& plan) override {
    return grounding::objects_near_faults(plan_of(plan.actions), plan.trace);
  }

  ActionId action_of(const operators::Call& call) override {
    return origin_.task().ground(tuple_of(call));
  }

  std::unique_ptr<Simulation> simulate(const ActionPlan& plan) override {
    const GroundPlan ground = plan_of(plan.actions);
    LOOSEN_ASSERT(!ground.is_temporal() || plan.durations.size() == plan.actions.size());
    return make_simulation(ground, plan.durations, tolerance::kept_duration);
  }

  Task compile(const ActionPlan& plan) override {
    const GroundPlan ground = plan_of(plan.actions);
    LOOSEN_ASSERT(!ground.is_temporal() && plan.trace.size() == plan.actions.size());
    std::vector<StepId> sequence;
    for (const Event event : plan.trace) sequence.push_back(step_of(event.point));
    return to_task(ground, Order::total(sequence), sequence, default_epsilon).task;
  }

 private:
  [[nodiscard]] GroundPlan plan_of(std::span<const ActionId> actions) const {
    if (std::ranges::equal(actions, origin_.steps(), {}, {}, &GroundStep::action)) return origin_;
    std::vector<GroundStep> steps;
    for (const ActionId action : actions)
      steps.push_back({.action = action, .number = steps.size() + 1});
    return origin_.with_steps(std::move(steps));
  }

  GroundPlan origin_;
  std::shared_ptr<const UserRules> rules_;
};

}  // namespace

std::unique_ptr<ActionSpace> make_action_space(const GroundPlan& plan,
                                               std::shared_ptr<const UserRules> rules) {
  if (!rules) rules = std::make_shared<const UserRules>();
  return std::make_unique<PddlActionSpace>(plan, std::move(rules));
}

}  // namespace loosen::grounding
