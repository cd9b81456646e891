#include "grounding/load/due_goals.h"

#include "grounding/compile/witness.h"
#include "grounding/load/step_matcher.h"
#include "grounding/simulate/pddl_simulation.h"
#include "grounding/simulate/timed_run.h"
#include "loosen/invariant.h"

namespace loosen::grounding {

bool is_for_goals(const parser::SideRule& rule, const parser::Syntax& syntax,
                  PatternReader& reader) {
  if (rule.kind != parser::SideRule::Kind::deadline) return false;
  const std::string_view entry = rule.entries.front();
  const std::string_view name = entry.substr(0, entry.find(' '));
  return std::ranges::count(syntax.symbols, name, &parser::Symbol::name) > 0 &&
         !reader.fits_task(reader.read(entry));
}

bool AtomPattern::matches(const parser::Syntax& syntax, Tuple atom) const {
  if (syntax.symbols[atom[0]].name != predicate_) return false;
  const Tuple objects = atom.subspan(1);
  if (pattern_.arguments.size() != objects.size()) return pattern_.arguments.empty();
  return accepts_arguments(pattern_, objects);
}

std::vector<Atom> goals_matching(std::string_view entry, PatternReader& reader,
                                 const GroundTask& task) {
  const AtomPattern pattern(entry, reader);
  std::vector<Literal> goals;
  append_conjuncts(task.model(), task.model().goal.condition, goals);
  std::vector<Atom> found;
  for (const Literal goal : goals) {
    if (is_positive(goal) && pattern.matches(task.syntax(), task.model().atoms[atom_of(goal)]))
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
    for (const Atom atom : goals_matching(rule.entries.front(), reader, plan.task()))
      goals.push_back({atom, to_time(rule.value), &rule});
  }
  return goals;
}

Writes writes_of(std::span<const Snap> snaps, Atom atom) {
  Writes found;
  for (const Snap& snap : snaps) {
    for (const GroundEffect& effect : snap.effects) {
      for (const Literal literal : effect.literals) {
        if (atom_of(literal) != atom) continue;
        found.adds += is_positive(literal) ? 1 : 0;
        found.is_conditional = found.is_conditional || effect.condition != true_node;
      }
    }
  }
  return found;
}

std::vector<Reached> reached_in(const std::vector<DueGoal>& goals, const GroundPlan& plan,
                                const Trace& trace, const Schedule& starts,
                                const std::vector<Time>& durations) {
  std::vector<Time> times(2 * plan.size() + plan.model().timed.size());
  for (const StepId step : Ids<StepId>(plan.size())) {
    times[end_of(step)] = starts[step] + durations[step];
    times[start_of(step)] = plan.is_temporal() ? starts[step] : times[end_of(step)];
  }
  for (const auto& [time, point] : timed_points(plan)) times[point] = time;

  std::vector<Reached> by_atom(plan.model().atoms.size(), {never});
  for (const DueGoal& goal : goals) {
    if (plan.model().initial.holds[positive(goal.atom)] != 0) by_atom[goal.atom] = {};
  }
  const auto simulation = make_simulation(plan, durations, tolerance::kept_duration);
  for (const Event event : trace) {
    const Step* footprint = simulation->apply(event);
    LOOSEN_ASSERT(footprint != nullptr);
    for (const Literal literal : footprint->produces) {
      Reached& own = by_atom[atom_of(literal)];
      if (!is_positive(literal)) own = {never};
      if (is_positive(literal) && times[event.point] < own.time)
        own = {times[event.point], event.point};
    }
  }
  std::vector<Reached> reached;
  for (const DueGoal& goal : goals) reached.push_back(by_atom[goal.atom]);
  return reached;
}

}  // namespace loosen::grounding
