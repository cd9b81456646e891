#include "supervise/mission.h"

#include "dispatch/rehearsal.h"
#include "pipeline/stored_results.h"

namespace loosen::supervise {

Mission::Mission(const Inputs& inputs, const Options& given)
    : options(given), problem(inputs.problem) {
  options.expects_other_steps = options.expects_other_steps || options.recover;
  auto [result, plan, loaded_rules] = pipeline::load_runnable(inputs, options);
  rules = *loaded_rules;
  rules.problem.epsilon = result.epsilon;
  // A margin is there to be used up.
  rules.problem.options.margin = 0;
  options.on_progress = nullptr;
  options.on_warning = nullptr;
  options.on_loaded = nullptr;
  std::shared_ptr<const dispatch::Playbook> playbook = dispatch::choose_playbook(result);
  first_leg =
      std::make_shared<const Leg>(Leg{std::move(plan), std::move(result), std::move(playbook)});
}

const std::vector<grounding::Goal>& Mission::goals() const {
  std::call_once(has_goals_, [&] {
    const grounding::GroundTask& task = *rules.problem.task;
    goals_ = grounding::goals_in(task.goal(), task.syntax().goal_slots, rules.problem);
  });
  return goals_;
}

}  // namespace loosen::supervise
