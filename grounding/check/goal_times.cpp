#include "grounding/check/goal_times.h"

#include <unordered_map>

#include "grounding/compile/witness.h"
#include "grounding/explain/pddl_text.h"
#include "grounding/load/due_goals.h"
#include "grounding/simulate/timed_run.h"

namespace loosen::grounding {
namespace {

/// The basic atoms and fluents of a formula. False if it has a derived atom, and so may depend on
/// any.
bool append_atoms(const Model& model, Node node, std::vector<Atom>& atoms) {
  const FormulaNode& formula = model.nodes[node];
  if (formula.kind == NodeKind::derived) return false;
  if (formula.kind == NodeKind::literal) {
    atoms.push_back(atom_of(Literal(formula.first)));
    return true;
  }
  if (formula.kind == NodeKind::comparison) {
    model.append_fluents(formula.first, atoms);
    model.append_fluents(formula.second, atoms);
    return true;
  }
  return std::ranges::all_of(model.children_of(formula),
                             [&](Node child) { return append_atoms(model, child, atoms); });
}

/// Finds the entry from which each goal holds for good. For a literal that is the last one to make
/// it true. For the others the run is undone from its end until each has been false, which most are
/// soon.
class LastReached {
 public:
  LastReached(const GroundPlan& plan, const std::vector<Node>& goals, const Recording& recording)
      : model_(plan.model()),
        goals_(goals),
        recording_(recording),
        evaluator_(plan),
        entries_(goals.size()) {}

  /// Null for a goal that always holds.
  std::vector<const Recording::Entry*> find() {
    const auto is_literal = [&](Node goal) { return model_.nodes[goal].kind == NodeKind::literal; };
    const bool needs_undoing = !std::ranges::all_of(goals_, is_literal);
    std::vector<const Recording::Entry*> last_change(model_.atoms.size());
    Recording::Difference difference;
    for (const Recording::Entry& entry : recording_.entries) {
      recording_.play(entry, model_, evaluator_.edit(), difference);
      for (const Literal literal : difference.literals) last_change[atom_of(literal)] = &entry;
      if (needs_undoing) differences_.push_back(difference);
    }
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
      if (is_literal(goals_[goal])) {
        entries_[goal] = last_change[atom_of(Literal(model_.nodes[goals_[goal]].first))];
      } else {
        watch(goal);
      }
    }
    undo_run();
    return std::move(entries_);
  }

 private:
  void watch(std::size_t goal) {
    std::vector<Atom> atoms;
    if (!append_atoms(model_, goals_[goal], atoms)) return derived_.push_back(goal);
    sort_unique(atoms);
    for (const Atom atom : atoms) watchers_[atom].push_back(goal);
  }

  void undo_run() {
    for (std::size_t place = differences_.size(); place-- > 0;) {
      const Recording::Difference& difference = differences_[place];
      Recording::undo(difference, model_, evaluator_.edit());
      const auto is_settled = [&](std::size_t goal) {
        if (entries_[goal] == nullptr && !evaluator_.holds(goals_[goal]))
          entries_[goal] = &recording_.entries[place];
        return entries_[goal] != nullptr;
      };
      const auto look_at = [&](Atom atom) {
        if (const auto found = watchers_.find(atom); found != watchers_.end())
          std::erase_if(found->second, is_settled);
      };
      for (const Literal literal : difference.literals) look_at(atom_of(literal));
      for (const auto& [fluent, value] : difference.fluents) look_at(fluent);
      std::erase_if(derived_, is_settled);
    }
  }

  const Model& model_;
  const std::vector<Node>& goals_;
  const Recording& recording_;
  Evaluator evaluator_;
  std::vector<const Recording::Entry*> entries_;
  std::vector<Recording::Difference> differences_;
  /// The goals that have not been false yet: by the atoms that they read, and those with derived
  /// ones.
  std::unordered_map<std::uint32_t, std::vector<std::size_t>> watchers_;
  std::vector<std::size_t> derived_;
};

class DueDates {
 public:
  DueDates(const GroundPlan& plan, const UserRules& rules, const Task& steps,
           const Schedule& starts, const Recording& recording)
      : plan_(plan), steps_(steps), starts_(starts), recording_(recording) {
    for (const DueGoal& goal : due_goals(plan, rules.problem.patterns)) {
      DueGoal& earliest = stated_[positive(goal.atom)];
      if (goal.time < earliest.time) earliest = goal;
    }
    for (const auto& [time, point] : timed_points(plan)) {
      for (const GroundEffect& effect : plan.snap(point).effects) {
        for (const Literal literal : effect.literals) losses_[negation(literal)].push_back(time);
      }
    }
  }

  void set(Node node, std::optional<StepId> step, ReachedGoal& goal) const {
    const FormulaNode& formula = plan_.model().nodes[node];
    const auto stated =
        formula.kind == NodeKind::literal ? stated_.find(formula.first) : stated_.end();
    if (stated != stated_.end()) {
      goal.due = stated->second.time;
      goal.due_by = stated->second.rule->place;
    }
    if (step) set_by_step(*step, goal);
  }

 private:
  void set_by_step(StepId step, ReachedGoal& goal) const {
    const auto offer = [&](Time margin, const auto& words) {
      if (goal.time + margin >= goal.due) return;
      goal.due = goal.time + margin;
      goal.due_by = words();
    };
    const Time start = starts_[step];
    const Time end =
        start + (plan_.is_temporal() ? recording_.durations[step] : steps_.steps[step].duration);
    const Time deadline = steps_.steps[step].deadline;
    // A step also has a deadline from another goal that it reaches.
    if (deadline < plan_.steps()[step].due)
      offer(deadline - end, [] { return "the step's deadline"; });
    if (losses_.empty()) return;

    const KeptList<Snap> snaps = plan_.action(step).snaps;
    for (std::size_t phase = 0; phase < snaps.size(); ++phase) {
      const Time needed_until = phase == parser::at_start ? start : end;
      std::vector<Literal> needs;
      append_conjuncts(plan_.model(), snaps[phase].condition, needs);
      for (const Literal need : needs) {
        const auto losses = losses_.find(need);
        if (losses == losses_.end()) continue;
        const auto loss = std::ranges::lower_bound(losses->second, needed_until);
        if (loss == losses->second.end()) continue;
        offer(*loss - needed_until,
              [&] { return to_text(plan_.task(), need) + " ends at " + format_time(*loss); });
      }
    }
  }

  const GroundPlan& plan_;
  const Task& steps_;
  const Schedule& starts_;
  const Recording& recording_;
  /// Both by literal. The times at which timed literals make it false are sorted.
  std::unordered_map<std::uint32_t, DueGoal> stated_;
  std::unordered_map<std::uint32_t, std::vector<Time>> losses_;
};

}  // namespace

std::vector<ReachedGoal> reached_goals(const GroundPlan& plan, const UserRules& rules,
                                       const Task& steps, const Schedule& starts,
                                       const Recording& recording) {
  std::vector<Node> parts;
  plan.model().append_parts(plan.model().goal.condition, parts);
  const std::vector<const Recording::Entry*> entries = LastReached(plan, parts, recording).find();
  const DueDates due_dates(plan, rules, steps, starts, recording);
  std::vector<ReachedGoal> goals;
  goals.reserve(parts.size());
  for (std::size_t part = 0; part < parts.size(); ++part) {
    ReachedGoal& goal = goals.emplace_back(ReachedGoal{to_text(plan.task(), parts[part])});
    std::optional<StepId> step;
    if (const Recording::Entry* entry = entries[part]) {
      goal.time = std::max<Time>(entry->time, 0);
      if (step_of(entry->point) < plan.size()) step = step_of(entry->point);
    }
    if (step) goal.step = plan.steps()[*step].number;
    due_dates.set(parts[part], step, goal);
  }
  return goals;
}

}  // namespace loosen::grounding
