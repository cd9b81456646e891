#include "grounding/load/step_matching.h"

#include <list>

namespace loosen::grounding {
namespace {

/// Pairs the new steps with the old, the most alike first.
class StepMatching {
 public:
  StepMatching(const Baseline& baseline, const GroundTask& task,
               const std::vector<ActionId>& actions, bool keeps_schemas)
      : old_(baseline.steps), task_(task), actions_(actions), partners_(actions.size()) {
    match_same_actions();
    std::size_t most_arguments = 0;
    for (const ActionId action : actions)
      most_arguments = std::max(most_arguments, task_.action(action).arguments.size());
    for (std::size_t changes = 1; changes <= most_arguments; ++changes)
      match_variants(changes, keeps_schemas);
  }

  /// By new step.
  [[nodiscard]] const std::vector<std::optional<StepId>>& partners() const { return partners_; }

 private:
  void leave_unmatched(StepId step) {
    if (!old_[step].call.empty()) unmatched_[old_[step].call.front()].push_back(step);
  }

  /// Repeats are paired in the order of their starts. If some have gone, those with a release time
  /// or a deadline are the ones that stay.
  void match_same_actions() {
    std::vector<StepId> by_start = first_ids<StepId>(old_.size());
    stable_sort_by(by_start, [&](StepId step) { return old_[step].shown.start; });
    std::map<ActionId, std::list<StepId>> by_action;
    for (const StepId step : by_start) {
      if (old_[step].is_known) {
        by_action[old_[step].step.action].push_back(step);
      } else {
        leave_unmatched(step);
      }
    }
    std::map<ActionId, std::size_t> repeats;
    for (const ActionId action : actions_) ++repeats[action];
    for (auto& [action, steps] : by_action) {
      for (auto step = steps.end(); step != steps.begin() && steps.size() > repeats[action];) {
        if (old_[*--step].has_window) continue;
        leave_unmatched(*step);
        step = steps.erase(step);
      }
    }

    for (std::size_t step = 0; step < actions_.size(); ++step) {
      std::list<StepId>& same = by_action[actions_[step]];
      if (same.empty()) continue;
      partners_[step] = same.front();
      same.pop_front();
    }
    for (const auto& [action, steps] : by_action) {
      for (const StepId step : steps) leave_unmatched(step);
    }
    for (auto& [schema, steps] : unmatched_) steps.sort();
  }

  /// A step that keeps less than half of its objects is a new one, unless it would so escape a
  /// release time or a deadline.
  void match_variants(std::size_t most_changes, bool keeps_schemas) {
    for (std::size_t step = 0; step < actions_.size(); ++step) {
      if (partners_[step]) continue;
      const GroundAction& action = task_.action(actions_[step]);
      const bool pairs_any = keeps_schemas || 2 * most_changes <= action.arguments.size();
      if (!pairs_any && !has_windows_) continue;
      const auto is_alike = [&](StepId old) {
        return (pairs_any || old_[old].has_window) &&
               changed_arguments(action.arguments, Tuple(old_[old].call).subspan(1)) <=
                   most_changes;
      };
      std::list<StepId>& candidates = unmatched_[action.schema];
      const auto found = std::ranges::find_if(candidates, is_alike);
      if (found == candidates.end()) continue;
      partners_[step] = *found;
      candidates.erase(found);
    }
  }

  const std::vector<OldStep>& old_;
  const GroundTask& task_;
  bool has_windows_ = std::ranges::any_of(old_, &OldStep::has_window);
  const std::vector<ActionId>& actions_;
  std::vector<std::optional<StepId>> partners_;
  /// The old steps, by schema.
  std::map<std::uint32_t, std::list<StepId>> unmatched_;
};

}  // namespace

std::vector<GroundStep> numbered_steps(const Baseline& baseline, const UserRules& rules,
                                       const std::vector<ActionId>& actions, bool keeps_schemas,
                                       History& history) {
  const StepMatching matching(baseline, *rules.problem.task, actions, keeps_schemas);
  std::size_t last_number = 0;
  for (std::size_t place = 0; place < rules.written_size; ++place)
    last_number = std::max(last_number, rules.written_number(place));
  history.first_added_number = last_number + 1;
  std::vector<bool> is_kept(baseline.steps.size());
  std::vector<GroundStep> steps;
  for (const std::optional<StepId> partner : matching.partners()) {
    const ActionId action = actions[steps.size()];
    if (!partner) {
      steps.push_back({.action = action, .number = ++last_number});
      continue;
    }
    const OldStep& old = baseline.steps[*partner];
    is_kept[*partner] = true;
    if (!old.is_known || old.step.action != action) history.was[old.step.number] = old.shown.action;
    steps.emplace_back(old.step).action = action;
  }
  const bool are_all_paired =
      steps.size() == is_kept.size() && std::ranges::count(is_kept, false) == 0;
  if (keeps_schemas && !are_all_paired) throw InvalidPlan("more than arguments have changed");
  for (std::size_t step = 0; step < is_kept.size(); ++step) {
    if (!is_kept[step]) history.removed.emplace_back(baseline.steps[step].shown).start = 0;
  }
  stable_sort_by(history.removed, [](const ReportStep& step) { return step.number; });
  return steps;
}

}  // namespace loosen::grounding
