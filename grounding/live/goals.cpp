#include "grounding/live/goals.h"

#include <unordered_set>

#include "grounding/compile/witness.h"
#include "grounding/explain/pddl_text.h"
#include "grounding/load/due_goals.h"

namespace loosen::grounding {
namespace {

void substitute(parser::Application& application, std::uint32_t slot, parser::ObjectId object) {
  for (parser::Term& term : application.terms) {
    if (term.is_variable && term.index == slot) term = {false, object};
  }
}

void substitute(parser::Expression& expression, std::uint32_t slot, parser::ObjectId object) {
  substitute(expression.fluent, slot, object);
  for (parser::Expression& operand : expression.operands) substitute(operand, slot, object);
}

void substitute(parser::Formula& formula, std::uint32_t slot, parser::ObjectId object) {
  substitute(formula.atom, slot, object);
  for (parser::Formula& part : formula.parts) substitute(part, slot, object);
  for (parser::Expression& side : formula.sides) substitute(side, slot, object);
}

/// `copies` counts the instances of the quantifiers around it.
void append_goal_conjuncts(parser::Formula formula, std::size_t copies, TypeIndex& types,
                           std::vector<parser::Formula>& conjuncts) {
  constexpr std::size_t most_instances = 10'000;
  const bool is_forall = formula.connective == parser::Connective::forall;
  if (formula.connective == parser::Connective::all || (is_forall && formula.variables.empty())) {
    for (parser::Formula& part : formula.parts)
      append_goal_conjuncts(std::move(part), copies, types, conjuncts);
    return;
  }
  if (!is_forall) return conjuncts.push_back(std::move(formula));
  const parser::Variable variable = formula.variables.front();
  const std::vector<parser::ObjectId>& objects = types.objects_of(variable.type);
  if (copies * objects.size() > most_instances) return conjuncts.push_back(std::move(formula));
  formula.variables.erase(formula.variables.begin());
  for (const parser::ObjectId object : objects) {
    parser::Formula instance = formula;
    substitute(instance, variable.slot, object);
    append_goal_conjuncts(std::move(instance), copies * objects.size(), types, conjuncts);
  }
}

void add_due_atoms(const Problem& problem, std::vector<Goal>& goals) {
  const parser::Syntax& syntax = problem.task->syntax();
  PatternReader reader(syntax);
  std::vector<parser::SideRule> rules = problem.patterns;
  std::erase_if(rules, [&](const auto& rule) { return !is_for_goals(rule, syntax, reader); });
  if (rules.empty()) return;

  // Other threads may be reading the problem's own.
  const std::shared_ptr<GroundTask> task = problem.task->afresh();
  for (Goal& goal : goals) {
    Binding binding(goal.slots, Instantiator::unbound);
    task->instantiator().begin({"the goal", "", syntax.problem_file, syntax.goal_line});
    std::vector<Literal> literals;
    append_conjuncts(task->model(), task->instantiator().formula(goal.formula, binding), literals);
    for (const Literal literal : literals) {
      const Tuple atom = task->model().atoms[atom_of(literal)];
      if (is_positive(literal)) goal.due_atoms.push_back({{atom.begin(), atom.end()}});
    }
  }
  for (const parser::SideRule& rule : rules) {
    const AtomPattern pattern(rule.entries.front(), reader);
    for (Goal& goal : goals) {
      for (DueAtom& due : goal.due_atoms) {
        if (pattern.matches(syntax, due.atom)) due.time = std::min(due.time, to_time(rule.value));
      }
    }
  }
  for (Goal& goal : goals)
    std::erase_if(goal.due_atoms, [](const DueAtom& due) { return due.time == never; });
}

}  // namespace

std::vector<Goal> goals_in(const parser::Formula& condition, std::size_t slots,
                           const Problem& problem) {
  const parser::Syntax& syntax = problem.task->syntax();
  TypeIndex types(syntax);
  std::vector<parser::Formula> conjuncts;
  append_goal_conjuncts(condition, 1, types, conjuncts);
  std::vector<Goal> goals;
  std::unordered_set<std::string> texts;
  const Binding unbound(slots, Instantiator::unbound);
  for (parser::Formula& conjunct : conjuncts) {
    std::string text = to_text(syntax, conjunct, unbound);
    if (texts.insert(text).second) goals.push_back({std::move(text), std::move(conjunct), slots});
  }
  add_due_atoms(problem, goals);
  return goals;
}

std::vector<parser::SideRule> with_due_atoms(const Problem& problem, std::span<const Goal> goals,
                                             Time now) {
  const parser::Syntax& syntax = problem.task->syntax();
  PatternReader reader(syntax);
  std::vector<parser::SideRule> rules = problem.patterns;
  std::erase_if(rules, [&](const auto& rule) { return is_for_goals(rule, syntax, reader); });
  for (const Goal& goal : goals) {
    for (const DueAtom& due : goal.due_atoms) {
      const std::string name = problem.task->name(Tuple(due.atom));
      rules.push_back({.kind = parser::SideRule::Kind::deadline,
                       .place = "the goal " + goal.text,
                       .entries = {name.substr(1, name.size() - 2)},
                       .value = to_units(std::max<Time>(due.time - now, 0))});
    }
  }
  return rules;
}

}  // namespace loosen::grounding
