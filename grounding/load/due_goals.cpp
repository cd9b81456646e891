#include "grounding/load/due_goals.h"

#include "grounding/compile/witness.h"
#include "grounding/simulate/timed_run.h"

namespace loosen::grounding {
namespace {

/// What a snap, or all snaps of an action, may do to one atom.
struct Writes {
  bool adds = false;
  bool deletes = false;
  bool is_conditional = false;

  [[nodiscard]] bool any() const { return adds || deletes; }
};

Writes writes_of(std::span<const Snap> snaps, Atom atom) {
  Writes found;
  for (const Snap& snap : snaps) {
    for (const GroundEffect& effect : snap.effects) {
      for (const Literal literal : effect.literals) {
        if (atom_of(literal) != atom) continue;
        (is_positive(literal) ? found.adds : found.deletes) = true;
        found.is_conditional = found.is_conditional || effect.condition != true_node;
      }
    }
  }
  return found;
}

Writes writes_of(const GroundAction& action, Atom atom) {
  return writes_of({action.snaps.begin(), action.snaps.end()}, atom);
}

bool writes_only_at_start(const GroundAction& action, Atom atom) {
  return action.is_durative() && !writes_of({&action.snaps[parser::at_end], 1}, atom).any();
}

bool has_constant_duration(const GroundPlan& plan, StepId step) {
  return std::ranges::any_of(plan.action(step).duration, [&](const GroundBound& bound) {
    return bound.comparator == parser::Comparator::equal &&
           plan.changing_fluents(bound.value).empty();
  });
}

}  // namespace

bool is_for_goals(const parser::SideRule& rule, const parser::Syntax& syntax,
                  PatternReader& reader) {
  if (rule.kind != parser::SideRule::Kind::deadline) return false;
  const std::string_view entry = rule.entries.front();
  const std::string_view name = entry.substr(0, entry.find(' '));
  return std::ranges::count(syntax.symbols, name, &parser::Symbol::name) > 0 &&
         !reader.fits_task(reader.read(entry));
}

std::vector<Atom> goals_matching(std::string_view entry, PatternReader& reader,
                                 const GroundPlan& plan) {
  const std::string_view name = entry.substr(0, entry.find(' '));
  const std::vector<ArgumentPattern> arguments = reader.read(entry).arguments;
  const auto accepts = [](const ArgumentPattern& one, parser::ObjectId object) {
    return one.accepts(object);
  };
  std::vector<Literal> goals;
  append_conjuncts(plan.model(), plan.model().goal.condition, goals);
  std::vector<Atom> found;
  for (const Literal goal : goals) {
    const Tuple atom = plan.model().atoms[atom_of(goal)];
    if (!is_positive(goal) || plan.syntax().symbols[atom[0]].name != name) continue;
    if (arguments.empty() || std::ranges::equal(arguments, atom.subspan(1), accepts))
      found.push_back(atom_of(goal));
  }
  return found;
}

std::vector<DueGoal> due_goals(const GroundPlan& plan, std::span<const parser::SideRule> rules) {
  std::vector<DueGoal> goals;
  if (std::ranges::count(rules, parser::SideRule::Kind::deadline, &parser::SideRule::kind) == 0)
    return goals;
  PatternReader reader(plan.syntax());
  for (const parser::SideRule& rule : rules) {
    if (!is_for_goals(rule, plan.syntax(), reader)) continue;
    for (const Atom atom : goals_matching(rule.entries.front(), reader, plan))
      goals.push_back({atom, to_time(rule.value), &rule});
  }
  return goals;
}

Time deadline_for(const DueGoal& goal, const GroundPlan& plan, StepId step, Time duration) {
  const GroundAction& action = plan.action(step);
  if (!writes_of(action, goal.atom).any()) return never;
  const bool may_end_later =
      writes_only_at_start(action, goal.atom) && has_constant_duration(plan, step);
  return goal.time + (may_end_later ? duration : 0);
}

std::vector<StepId> bind_due_goal(const DueGoal& goal, const GroundPlan& plan, Task& task) {
  bool holds_anyway = plan.model().initial.holds[positive(goal.atom)] != 0;
  bool only_rises = true;
  std::size_t adders = 0;
  for (const auto& [time, point] : timed_points(plan)) {
    const Writes writes = writes_of({&plan.snap(point), 1}, goal.atom);
    holds_anyway = holds_anyway || (writes.adds && time <= goal.time);
    only_rises = only_rises && !writes.deletes;
    adders += writes.adds && time <= goal.time ? 1 : 0;
  }
  std::vector<StepId> steps;
  bool is_strict = false;
  for (const StepId step : task.step_ids()) {
    const Writes writes = writes_of(plan.action(step), goal.atom);
    if (!writes.any()) continue;
    steps.push_back(step);
    adders += writes.adds ? 1 : 0;
    only_rises = only_rises && !writes.deletes && !writes.is_conditional;
    is_strict =
        is_strict || writes.is_conditional ||
        (writes_only_at_start(plan.action(step), goal.atom) && !has_constant_duration(plan, step));
  }
  if (steps.empty() || (only_rises && holds_anyway)) return {};
  if (only_rises)
    steps = {std::ranges::min(steps, {}, [&](StepId step) { return plan.steps()[step].turn; })};

  for (const StepId id : steps) {
    Step& step = task.steps[id];
    step.deadline = std::min(step.deadline, deadline_for(goal, plan, id, step.duration));
  }
  if (is_strict || adders > 1) {
    task.choices.due_steps = true;
    task.exact = false;
  }
  return steps;
}

}  // namespace loosen::grounding
