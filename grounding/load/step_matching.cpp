#include "grounding/load/step_matching.h"

#include <list>

namespace loosen::grounding {
namespace {

/// Pairs the new steps with the input's, the most alike first.
class StepMatching {
 public:
  StepMatching(const InputPlan& input, const std::vector<ActionId>& actions, bool keeps_schemas)
      : input_(input.ground), task_(input.task()), actions_(actions), partners_(actions.size()) {
    match_same_actions(input);
    std::size_t most_arguments = 0;
    for (const ActionId action : actions)
      most_arguments = std::max(most_arguments, input_.task().action(action).arguments.size());
    for (std::size_t changes = 1; changes <= most_arguments; ++changes)
      match_variants(changes, keeps_schemas);
  }

  /// By new step.
  [[nodiscard]] const std::vector<std::optional<StepId>>& partners() const { return partners_; }

 private:
  [[nodiscard]] bool is_free(StepId id) const {
    return task_.steps[id].release == 0 && task_.steps[id].deadline == never;
  }

  /// Repeats are paired in the order of their starts. If some have gone, those with a release time
  /// or a deadline are the ones that stay.
  void match_same_actions(const InputPlan& input) {
    std::vector<StepId> by_start = first_ids<StepId>(input_.size());
    stable_sort_by(by_start, [&](StepId step) { return input.starts[step]; });
    std::map<ActionId, std::list<StepId>> by_action;
    for (const StepId step : by_start) by_action[input_.steps()[step].action].push_back(step);
    std::map<ActionId, std::size_t> repeats;
    for (const ActionId action : actions_) ++repeats[action];
    for (auto& [action, steps] : by_action) {
      for (auto step = steps.end(); step != steps.begin() && steps.size() > repeats[action];) {
        if (!is_free(*--step)) continue;
        unmatched_[input_.action(*step).schema].push_back(*step);
        step = steps.erase(step);
      }
    }

    for (std::size_t step = 0; step < actions_.size(); ++step) {
      std::list<StepId>& same = by_action[actions_[step]];
      if (same.empty()) continue;
      partners_[step] = same.front();
      same.pop_front();
    }
    for (auto& [action, steps] : by_action) {
      std::list<StepId>& others = unmatched_[input_.task().action(action).schema];
      others.splice(others.end(), steps);
    }
    for (auto& [schema, steps] : unmatched_) steps.sort();
  }

  /// A step that keeps less than half of its objects is a new one, unless it would so escape a
  /// release time or a deadline.
  void match_variants(std::size_t most_changes, bool keeps_schemas) {
    for (std::size_t step = 0; step < actions_.size(); ++step) {
      if (partners_[step]) continue;
      const GroundAction& action = input_.task().action(actions_[step]);
      const bool pairs_any = keeps_schemas || 2 * most_changes <= action.arguments.size();
      if (!pairs_any && !has_windows_) continue;
      const auto is_alike = [&](StepId old) {
        return (pairs_any || !is_free(old)) &&
               changed_arguments(action.arguments, input_.action(old).arguments) <= most_changes;
      };
      std::list<StepId>& candidates = unmatched_[action.schema];
      const auto found = std::ranges::find_if(candidates, is_alike);
      if (found == candidates.end()) continue;
      partners_[step] = *found;
      candidates.erase(found);
    }
  }

  const GroundPlan& input_;
  const Task& task_;
  bool has_windows_ = !std::ranges::all_of(first_ids<StepId>(task_.size()),
                                           [this](StepId id) { return is_free(id); });
  const std::vector<ActionId>& actions_;
  std::vector<std::optional<StepId>> partners_;
  /// The input's steps, by schema.
  std::map<std::uint32_t, std::list<StepId>> unmatched_;
};

}  // namespace

std::vector<GroundStep> numbered_steps(const InputPlan& input, const std::vector<ActionId>& actions,
                                       bool keeps_schemas, History& history) {
  const StepMatching matching(input, actions, keeps_schemas);
  std::size_t last_number = 0;
  for (std::size_t place = 0; place < input.rules->written_size; ++place)
    last_number = std::max(last_number, input.rules->written_number(place));
  history.first_added_number = last_number + 1;
  std::vector<bool> is_kept(input.ground.size());
  std::vector<GroundStep> steps;
  for (const std::optional<StepId> partner : matching.partners()) {
    const ActionId action = actions[steps.size()];
    GroundStep step =
        partner ? input.ground.steps()[*partner] : GroundStep{.number = ++last_number};
    if (partner) is_kept[*partner] = true;
    if (partner && step.action != action) history.was[step.number] = input.ground.name(*partner);
    step.action = action;
    steps.push_back(step);
  }
  const bool are_all_paired =
      steps.size() == is_kept.size() && std::ranges::count(is_kept, false) == 0;
  if (keeps_schemas && !are_all_paired) throw InvalidPlan("more than arguments have changed");
  for (const StepId id : input.task().step_ids()) {
    if (!is_kept[id]) history.note_removal(input.task().steps[id]);
  }
  stable_sort_by(history.removed, [](const ReportStep& step) { return step.number; });
  return steps;
}

}  // namespace loosen::grounding
