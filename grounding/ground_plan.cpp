#include "loosen/grounding/ground_plan.h"

#include "loosen/core/errors.h"
#include "loosen/grounding/action_grounder.h"
#include "loosen/parser/step_line.h"

namespace loosen::grounding {

using parser::in_quotes;

GroundPlan::GroundPlan(std::shared_ptr<const parser::Syntax> syntax, parser::PlanSyntax written)
    : syntax_(std::move(syntax)),
      written_(std::move(written)),
      types_(*syntax_),
      instantiator_(*syntax_, types_, model_),
      temporal_(written_.temporal || !syntax_->timed_effects.empty()) {
  ActionGrounder grounder(*syntax_, types_, instantiator_, model_);
  grounder.reserve(size());
  for (const StepId step : Ids<StepId>(size())) {
    try {
      step_actions_.push_back(grounder.add_action(bind(step)));
    } catch (const LimitExceeded& error) {
      throw LimitExceeded(place(step) + ": " + error.what());
    }
    temporal_ = temporal_ || action(step).is_durative();
  }
  grounder.finish();
}

/// The schema, then the objects.
std::vector<std::uint32_t> GroundPlan::bind(StepId step) {
  const std::vector<std::string_view> words = parser::words_of(written_.steps[step].call);
  const auto invalid = [&](const std::string& cause) { return InvalidPlan(place(step) + ": " + cause); };
  const auto first = syntax_->action_names.find(words.front());
  if (!first) {
    throw invalid("the domain has no action " + in_quotes(words.front()) +
                  syntax_->action_names.suggest(words.front()));
  }
  std::vector<std::uint32_t> call(words.size(), *first);
  for (std::size_t i = 1; i < words.size(); ++i) {
    const auto object = syntax_->object_names.find(words[i]);
    if (!object)
      throw invalid("the task has no object " + in_quotes(words[i]) + syntax_->object_names.suggest(words[i]));
    call[i] = *object;
  }
  const auto misfit = [&](const parser::Action& schema) -> std::string {
    if (schema.parameters.size() + 1 != call.size()) {
      return in_quotes(schema.name) + " takes " + std::to_string(schema.parameters.size()) + " argument(s), not " +
             std::to_string(call.size() - 1);
    }
    for (const parser::Variable& parameter : schema.parameters) {
      if (types_.is_a(call[parameter.slot + 1], parameter.type)) continue;
      return in_quotes(words[parameter.slot + 1]) + " is not of type " +
             in_quotes(syntax_->types[parameter.type].name) + ", which " + parameter.name + " needs";
    }
    return "";
  };
  // Some domains give several actions one name.
  for (; call[0] < syntax_->actions.size(); ++call[0]) {
    const parser::Action& schema = syntax_->actions[call[0]];
    if (schema.name == words.front() && misfit(schema).empty()) return call;
  }
  throw invalid(misfit(syntax_->actions[*first]));
}

std::string GroundPlan::label(StepId step) const {
  return "step " + std::to_string(written_.steps[step].number) + " " + name(step);
}

std::string GroundPlan::place(StepId step) const {
  const std::size_t line = written_.steps[step].line;
  return written_.file + (line == 0 ? "" : ":" + std::to_string(line)) + ": " + label(step);
}

std::string GroundPlan::name(Atom atom) const {
  const Tuple tuple = model_.atoms[atom];
  if (tuple[0] == Model::flag_symbol) return "(the condition of a conditional effect)";
  std::string text = "(" + syntax_->symbols[tuple[0]].name;
  for (const parser::ObjectId object : tuple.subspan(1)) (text += ' ') += syntax_->objects[object].name;
  return text += ')';
}

bool GroundPlan::is_fluent(Atom atom) const {
  const parser::SymbolId symbol = model_.atoms[atom][0];
  return symbol != Model::flag_symbol && syntax_->symbols[symbol].kind == parser::SymbolKind::function;
}

Task GroundPlan::empty_task(Time epsilon) const {
  Task task{.epsilon = epsilon};
  task.atoms.reserve(model_.atoms.size());
  for (const Atom atom : Ids<Atom>(model_.atoms.size())) {
    // No ordering rests on an atom that nothing writes, so its name is never shown.
    task.add_atom(model_.writable[atom] ? name(atom) : "", model_.initial.holds[positive(atom)] != 0,
                  is_fluent(atom) ? AtomKind::fluent : AtomKind::fact);
  }
  return task;
}

}  // namespace loosen::grounding
