#include "supervise/same_steps.h"

#include <utility>

#include "core/lists.h"
#include "grounding/load/baseline.h"
#include "grounding/space/pddl_action_space.h"
#include "supervise/tuning.h"

namespace loosen::supervise {
namespace {

bool is_going_on(const LiveStep& step) {
  return step.begun && !step.begun->is_cancelled;
}

bool is_inert(const LiveStep& step) {
  return step.begun && step.begun->is_inert;
}

/// More is better.
auto yield_of(const Outline& outline) {
  return std::tuple(std::ranges::count_if(outline.steps, is_going_on),
                    std::ranges::count(outline.goals, Reach::on_time),
                    std::ranges::count(outline.goals, Reach::late), outline.steps.size());
}

Outline outline_of(const Salvaged& salvaged, const Trouble& trouble, bool is_temporal) {
  const std::size_t running = trouble.overruns.size();
  Outline outline;
  for (std::size_t step = 0; step < trouble.steps.size(); ++step) {
    const Obstacle obstacle = salvaged.obstacles[step];
    if (obstacle != Obstacle::none) outline.obstacles[trouble.steps[step].number] = obstacle;
    if (step >= running) continue;
    LiveStep& kept = outline.steps.emplace_back(trouble.steps[step]);
    if (obstacle != Obstacle::none) kept.begun.value().is_cancelled = true;
  }
  for (const auto& [step, start, duration] : salvaged.steps) {
    if (step < running) continue;
    LiveStep& kept = outline.steps.emplace_back(trouble.steps[step]);
    kept.start = start;
    kept.duration = duration;
  }
  if (is_temporal) stable_sort_by(outline.steps, [](const LiveStep& step) { return step.start; });
  // A table has no deadline for a goal that is late already, and knows no more of it.
  for (std::size_t goal = 0; goal < trouble.goals.size(); ++goal)
    outline.goals.push_back(std::min(salvaged.goals[goal], trouble.goals[goal].possible));
  return outline;
}

void give_up(std::vector<LiveStep>::iterator step, Obstacle obstacle, Outline& outline) {
  outline.obstacles[step->number] = obstacle;
  if (step->begun) {
    step->begun->is_inert = std::exchange(step->begun->is_cancelled, true);
  } else {
    outline.steps.erase(step);
  }
}

/// False if the fault names nothing that the outline still has.
bool give_up_culprit(const Fault& fault, const Trouble& trouble, Outline& outline) {
  bool has_changed = false;
  for (std::size_t goal = 0; goal < outline.goals.size() && fault.kind == FaultKind::goal; ++goal) {
    const bool is_unmet = std::ranges::count(fault.unmet, trouble.goals[goal].goal.text,
                                             &UnmetCondition::condition) > 0;
    has_changed = has_changed || (is_unmet && outline.goals[goal] != Reach::lost);
    if (is_unmet) outline.goals[goal] = Reach::lost;
  }
  if (!fault.step) return has_changed;
  const auto step = std::ranges::find(outline.steps, *fault.step, &LiveStep::number);
  if (step == outline.steps.end() || is_inert(*step)) return false;
  give_up(step, fault.kind == FaultKind::condition ? Obstacle::condition : Obstacle::time, outline);
  return true;
}

/// For a fault without a culprit. False if nothing is left.
bool give_up_much(const Trouble& trouble, Outline& outline) {
  const auto has_deadline = [&](std::size_t goal) {
    return outline.goals[goal] == Reach::on_time && !trouble.goals[goal].goal.due_atoms.empty();
  };
  bool has_changed = false;
  for (std::size_t goal = 0; goal < outline.goals.size(); ++goal) {
    if (!has_deadline(goal)) continue;
    outline.goals[goal] = Reach::late;
    has_changed = true;
  }
  if (has_changed) return true;
  const std::size_t running = trouble.overruns.size();
  if (outline.steps.size() > running) {
    outline.steps.resize(running + (outline.steps.size() - running) / 2);
    return true;
  }
  if (std::ranges::count(outline.goals, Reach::lost) < std::ssize(outline.goals)) {
    std::ranges::fill(outline.goals, Reach::lost);
    return true;
  }
  const auto step = std::ranges::find_if_not(outline.steps, is_inert);
  if (step != outline.steps.end()) give_up(step, Obstacle::time, outline);
  return step != outline.steps.end();
}

Replan by_dropping(Outline outline, const Trouble& trouble, const Mission& mission) {
  for (std::size_t drops = 0;; ++drops) {
    try {
      return checked(outline, trouble, mission);
    } catch (const InvalidPlan& error) {
      const bool may_drop_one =
          drops < tuning::supervise::most_single_drops || error.fault.kind == FaultKind::goal;
      if (may_drop_one && give_up_culprit(error.fault, trouble, outline)) continue;
      if (!give_up_much(trouble, outline)) throw;
    } catch (const Error&) {
      if (!give_up_much(trouble, outline)) throw;
    }
  }
}

}  // namespace

Outline in_old_order(const Trouble& trouble) {
  Outline outline{.steps = trouble.steps, .deadlines = grounding::Deadlines::waived};
  for (const LiveGoal& goal : trouble.goals)
    outline.goals.push_back(std::min(goal.served, goal.possible));
  return outline;
}

std::vector<Salvage> salvages(const Trouble& trouble, const Mission& mission) try {
  Outline hoped{trouble.steps};
  for (const LiveGoal& goal : trouble.goals) hoped.goals.push_back(goal.possible);
  const grounding::Draft draft = draft_of(hoped, trouble, mission);
  const auto space = grounding::make_action_space(draft.ground, draft.rules);
  const ActionPlan plan = grounding::action_plan(draft);
  // With all steps split, a table can follow any plan. With fewer, its schedules are surer.
  const std::vector<Splitting> splittings = plan.is_temporal
                                                ? std::vector{Splitting::all, Splitting::envelopes}
                                                : std::vector{Splitting::none};
  std::vector<Salvage> found;
  for (const Splitting splitting : splittings) {
    const operators::Table table =
        space->tabulate(plan, {.splitting = splitting, .has_goal_parts = true});
    const Salvaged salvaged = salvage(table, trouble.steps.size(), trouble.overruns);
    found.push_back({outline_of(salvaged, trouble, plan.is_temporal), salvaged.is_gain});
    if (yield_of(found.back().outline) == yield_of(hoped)) break;
  }
  std::ranges::stable_sort(found, std::greater(),
                           [](const Salvage& one) { return yield_of(one.outline); });
  return found;
} catch (const LimitExceeded&) {
  return {};
}

Replan best_salvage(const std::vector<Salvage>& found, const Trouble& trouble,
                    const Mission& mission) {
  std::optional<Replan> best;
  for (const Salvage& one : found) {
    if (!best) best = if_valid(one.outline, trouble, mission);
  }
  const auto is_for_time = [](const auto& entry) { return entry.second == Obstacle::time; };
  const bool is_sure = best && (!mission.rules.problem.is_temporal ||
                                std::ranges::none_of(best->outline.obstacles, is_for_time));
  if (is_sure) return std::move(*best);
  // A table's schedule may be later than need be.
  Outline old_order = in_old_order(trouble);
  old_order.deadlines = grounding::Deadlines::kept;
  Replan rest = by_dropping(std::move(old_order), trouble, mission);
  const bool is_better = !best || yield_of(rest.outline) > yield_of(best->outline);
  return is_better ? std::move(rest) : std::move(*best);
}

}  // namespace loosen::supervise
