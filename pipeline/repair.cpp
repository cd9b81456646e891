#include "pipeline/repair.h"

#include "grounding/load/baseline.h"
#include "grounding/load/derive.h"
#include "grounding/load/missing_times.h"
#include "grounding/load/side_rules.h"
#include "grounding/relax/task_relaxation.h"
#include "grounding/space/pddl_action_space.h"
#include "loosen/invariant.h"
#include "pipeline/metric_guard.h"
#include "pipeline/no_repair.h"
#include "postprocess/bounds/distance_costs.h"
#include "postprocess/bounds/tuning.h"
#include "postprocess/repair.h"
#include "postprocess/repair/tuning.h"

namespace loosen::pipeline {
namespace {

/// A changed step has gone and has come.
std::size_t distance_of(const grounding::InputPlan& changed) {
  const grounding::History& history = changed.history;
  const auto is_added = [&](const grounding::GroundStep& step) {
    return step.number >= history.first_added_number;
  };
  return history.removed.size() + 2 * history.was.size() +
         std::ranges::count_if(changed.ground.steps(), is_added);
}

/// Those that no plan can have: the unknown and the forbidden.
std::size_t doomed_steps(const grounding::Draft& draft) {
  const auto prohibitions =
      grounding::SideRules(draft.ground, draft.rules->problem.patterns).prohibitions();
  return draft.unknown_steps.size() + prohibitions.size() -
         std::ranges::count(prohibitions, nullptr);
}

class Repair {
 public:
  Repair(const Method& method, const grounding::Draft& broken, Detail detail, SearchOptions limits)
      : reordering_(*find_method(method.reordered_by)),
        minimises_distance_(method.minimizes == Objective::distance),
        broken_(broken),
        detail_(detail),
        limits_(std::move(limits)),
        old_plan_(grounding::old_plan(*broken.history.baseline)),
        criteria_{.objective = Objective::distance,
                  .old_plan = &old_plan_,
                  .ties_go_to_metric = broken.ground.model().metric.has_value()},
        search_limits_(limits_.share(tuning::repair::search_share)),
        prover_([this](const auto& should_stop) { return relax(should_stop); }, Objective::distance,
                old_plan_.size, search_limits_) {
    prover_.raise_lower(whole(doomed_steps(broken)));
    // Other searches count in other objectives.
    limits_.on_progress = nullptr;
    if (!search_limits_.on_progress) return;
    search_limits_.on_progress = [this, show = search_limits_.on_progress](const Progress&) {
      show({Objective::distance, prover_.upper(), std::min(prover_.lower(), prover_.upper())});
    };
  }

  Repaired run() {
    const RepairScope scope = !broken_.rules->knows_all_patterns ? RepairScope::own_actions
                              : minimises_distance_              ? RepairScope::least_distance
                                                                 : RepairScope::first_plan;
    if (broken_.ground.is_temporal() && broken_.unknown_steps.empty()) try_other_durations();
    const auto space = grounding::make_action_space(broken_.ground, broken_.rules);
    const std::string obstacle =
        search_repairs(*space, grounding::action_plan(broken_), criteria_, scope, search_limits_,
                       prover_, [this](const auto& proposal) { return judge_proposal(proposal); });
    if (!best_)
      throw no_repair(broken_, {obstacle, broken_rule_, search_limits_.expired()}, limits_);
    if (minimises_distance_) finish();
    return std::move(*best_);
  }

 private:
  [[nodiscard]] static std::int64_t whole(std::size_t distance) {
    return measure_of(Objective::distance).to_whole(static_cast<double>(distance));
  }

  [[nodiscard]] relaxed::Task relax(const std::function<bool()>& should_stop) const {
    relaxed::Task task =
        grounding::relax_steps(broken_, tuning::bounds::most_actions, should_stop).task;
    bounds::charge_for_distance(task, old_plan_);
    task.suggests_plans = task.suggests_plans && broken_.rules->knows_all_patterns;
    return task;
  }

  [[nodiscard]] Quality quality_of(const CheckedPlan& plan) const {
    const double makespan = to_units(plan.metrics.makespan);
    return {.objective = static_cast<double>(plan.metrics.distance.value()),
            .tie = criteria_.ties_go_to_metric ? metric_loss(plan) : makespan,
            .cost = plan.metrics.cost,
            .steps = plan.size()};
  }

  /// The cheapest repair of all: the written starts with the nearest durations that the domain
  /// allows. Failing that, one step after another, each as short as it can be.
  void try_other_durations() {
    const auto with = [&](std::vector<grounding::Timing> timings) {
      grounding::Draft draft = broken_;
      draft.order_fault.reset();
      draft.when = grounding::DraftTimes{std::move(timings)};
      return grounding::check_draft(std::move(draft));
    };
    std::vector<grounding::Timing> timings = std::get<grounding::DraftTimes>(broken_.when).timings;
    for (grounding::Timing& timing : timings) timing.leeway = to_time(max_time_units);
    if (judge([&] { return with(timings); })) return;
    std::vector<StepId> sequence = first_ids<StepId>(timings.size());
    stable_sort_by(sequence, [&](StepId step) { return timings[step].start; });
    judge([&] {
      return with(
          grounding::one_after_another(broken_.ground, sequence, broken_.rules->problem.epsilon));
    });
  }

  bool judge_proposal(const std::function<Proposal()>& make) {
    return judge([&] {
      const Proposal proposal = make();
      return grounding::changed_input(broken_, proposal.plan, proposal.starts);
    });
  }

  bool judge(const std::function<grounding::InputPlan()>& make) {
    try {
      grounding::InputPlan changed = make();
      CheckedPlan checked =
          in_any_order(changed, limits_.share(tuning::improve::scheduling_share), detail_);
      checked.metrics.distance = distance_of(changed);
      prover_.lower_upper(whole(*checked.metrics.distance));
      if (!best_ || quality_of(checked).is_better_than(quality_of(best_->checked)))
        best_ = {std::move(changed), std::move(checked)};
      return true;
    } catch (const NoSchedule& error) {
      broken_rule_ = error.what();
    } catch (const Error&) {
      // The search simplifies time and numbers.
    }
    return false;
  }

  void finish() {
    CheckedPlan& best = best_->checked;
    const std::size_t distance = best.metrics.distance.value();
    try {
      CheckedPlan reordered =
          apply(reordering_, best_->input, limits_.share(tuning::repair::reordering_share, whole_),
                detail_);
      reordered.metrics.distance = distance;
      if (!quality_of(best).is_better_than(quality_of(reordered))) best = std::move(reordered);
    } catch (const NoSchedule&) {
      // The order in hand meets the rules.
    }
    LOOSEN_ASSERT(prover_.lower() <= whole(distance));
    best.fixed.reset();
    best.optimality = Optimality{.objective = Objective::distance,
                                 .proved = prover_.lower() == whole(distance),
                                 .lower_bound = prover_.lower(),
                                 .covers_task = true};
  }

  const Method& reordering_;
  bool minimises_distance_;
  const grounding::Draft& broken_;
  Detail detail_;
  SearchOptions limits_;
  SearchOptions::Budget whole_ = limits_.left();
  operators::OldPlan old_plan_;
  improving::Criteria criteria_;
  SearchOptions search_limits_;
  bounds::Prover prover_;
  std::optional<Repaired> best_;
  /// Why the last valid plan had no schedule.
  std::string broken_rule_;
};

}  // namespace

Repaired repaired(const Method& method, const grounding::Draft& broken, Detail detail,
                  const SearchOptions& limits) {
  LOOSEN_ASSERT(method.repairs && broken.history.baseline != nullptr);
  return Repair(method, broken, detail, limits).run();
}

}  // namespace loosen::pipeline
