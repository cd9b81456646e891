#include "loosen/grounding/diagnosis.h"

#include <cmath>

#include "loosen/core/lists.h"
#include "loosen/grounding/pddl_text.h"
#include "loosen/grounding/witness.h"

namespace loosen::grounding {

void CheckedRun::require(StepId step, parser::Phase phase, const std::function<std::string()>& when) {
  const GroundAction& action = plan_.action(step);
  if (evaluator_.holds(action.snaps[phase].condition)) return;
  const parser::Action& schema = plan_.syntax().actions[action.schema];
  Binding binding = action.arguments;
  binding.resize(schema.slots, Instantiator::unbound);
  throw InvalidPlan(plan_.place(step) + (when ? when() : "") +
                    " has unmet conditions:" + explain(schema.conditions.at(phase), binding));
}

void CheckedRun::prepare(StepId step, parser::Phase phase, Outcome& outcome) {
  if (evaluator_.prepare(plan_.action(step).snaps[phase], outcome)) return;
  throw InvalidPlan(plan_.place(step) + " leaves " + plan_.name(*outcome.undefined) +
                    " undefined: its effect uses a value that was never set, or divides by zero");
}

void CheckedRun::commit(std::size_t author, const Snap& snap, const Outcome& outcome) {
  const std::vector<std::uint8_t>& holds = evaluator_.state().holds;
  flipping_.clear();
  for (const std::uint32_t index : outcome.fired) {
    for (const Literal literal : snap.effects[index].literals) {
      if (holds[literal] == 0) flipping_.push_back(literal);
    }
  }
  evaluator_.commit(snap, outcome);
  for (const Literal literal : flipping_) {
    if (holds[literal] != 0) last_change_[atom_of(literal)] = author;
  }
  for (const Change& change : outcome.changes) last_change_[change.fluent] = author;
}

void CheckedRun::require_goal() {
  if (evaluator_.holds(plan_.model().goal.condition)) return;
  const char* state = plan_.size() == 0                ? ": the plan has no steps, and these goals are unmet:"
                      : plan_.written().may_be_cut_off ? ": the plan may be cut off; it ends with these goals unmet:"
                                                       : ": the plan ends with these goals unmet:";
  throw GoalUnmet(plan_.written().file + state +
                  explain(plan_.syntax().goal, Binding(plan_.syntax().goal_slots, Instantiator::unbound)));
}

std::string CheckedRun::explain(const parser::Formula& formula, Binding binding) {
  constexpr std::size_t most_shown = 100;
  std::vector<std::string> lines;
  list_unmet(formula, binding, lines);
  std::string text;
  for (std::size_t i = 0; i < std::min(lines.size(), most_shown); ++i) text += "\n  " + lines[i];
  if (lines.size() > most_shown) text += "\n  and " + std::to_string(lines.size() - most_shown) + " more";
  return text;
}

/// Goes by the lifted formula, because the ground one has lost its static atoms.
void CheckedRun::list_unmet(const parser::Formula& formula, Binding& binding, std::vector<std::string>& lines) {
  Instantiator& instantiator = plan_.instantiator();
  if (formula.connective == parser::Connective::all) {
    for (const parser::Formula& part : formula.parts) list_unmet(part, binding, lines);
    return;
  }
  if (formula.connective == parser::Connective::forall) {
    instantiator.for_each_binding(formula.variables, formula.parts[0], true, binding, [&] {
      list_unmet(formula.parts[0], binding, lines);
      return true;
    });
    return;
  }
  const Node node = instantiator.formula(formula, binding);
  instantiator.finish_rules();
  evaluator_.grow();
  last_change_.resize(plan_.model().atoms.size());
  if (!evaluator_.holds(node)) lines.push_back(to_text(plan_.syntax(), formula, binding) + ": " + history(node));
}

std::string CheckedRun::author_name(std::size_t author) const {
  if (author >= plan_.size()) {
    return "the timed literal at " + number_text(plan_.syntax().timed_effects[author - plan_.size()].time);
  }
  const std::size_t line = plan_.written().steps[author].line;
  return plan_.label(StepId(author)) + (line == 0 ? "" : " on line " + std::to_string(line));
}

std::string CheckedRun::history(Node node) {
  const Model& model = plan_.model();
  const FormulaNode& formula = model.nodes[node];
  if (node == false_node) return "false in the initial state, and no action can change that";
  if (formula.kind == NodeKind::literal) {
    const auto author = last_change_[atom_of(Literal(formula.first))];
    return author ? "last destroyed by " + author_name(*author)
                  : "false in the initial state, and no earlier step achieves it";
  }
  std::string text;
  if (formula.kind == NodeKind::comparison) {
    text = "compares " + number_text(evaluator_.value(formula.first)) + " with " +
           number_text(evaluator_.value(formula.second));
    for (std::vector<Quantity> open{formula.second, formula.first}; !open.empty();) {
      const QuantityNode& quantity = model.quantities[open.back()];
      open.pop_back();
      for (std::uint32_t i = 0; i < quantity.count; ++i) open.push_back(model.children[quantity.first + i]);
      if (quantity.operation != parser::Operation::fluent) continue;
      for (const Atom atom : Ids<Atom>(model.atoms.size())) {
        if (model.slots[atom] != quantity.first || !plan_.is_fluent(atom) || !last_change_[atom]) continue;
        text += "; " + plan_.name(atom) + " was last changed by " + author_name(*last_change_[atom]);
      }
    }
    return text;
  }
  const std::vector<bool> none_safe(2 * model.atoms.size());
  Witness witness(model, evaluator_, none_safe);
  witness.add(node, false);
  std::optional<Atom> latest;
  for (const Literal literal : witness.take()) {
    const Atom atom = atom_of(literal);
    if (last_change_[atom] && (!latest || last_change_[atom] > last_change_[*latest])) latest = atom;
  }
  if (!latest) return "false in the initial state, and no earlier step achieves it";
  return "false; it rests on " + plan_.name(*latest) + ", last changed by " + author_name(*last_change_[*latest]);
}

}  // namespace loosen::grounding
