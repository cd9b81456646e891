#include "loosen/grounding/instantiate/ground_task.h"

#include "loosen/core/errors.h"
#include "loosen/parser/step_line.h"

namespace loosen::grounding {

using parser::in_quotes;

GroundTask::GroundTask(std::shared_ptr<const parser::Syntax> syntax)
    : syntax_(std::move(syntax)),
      types_(*syntax_),
      instantiator_(*syntax_, types_, model_),
      mentions_(*syntax_),
      grounder_(*syntax_, instantiator_, mentions_) {}

std::string GroundTask::misfit(const parser::Action& schema, Tuple objects) {
  if (schema.parameters.size() != objects.size()) {
    return in_quotes(schema.name) + " takes " + std::to_string(schema.parameters.size()) +
           " argument(s), not " + std::to_string(objects.size());
  }
  for (const parser::Variable& parameter : schema.parameters) {
    const parser::ObjectId object = objects[parameter.slot];
    if (types_.is_a(object, parameter.type)) continue;
    return in_quotes(syntax_->objects[object].name) + " is not of type " +
           in_quotes(syntax_->types[parameter.type].name) + ", which " + parameter.name + " needs";
  }
  return "";
}

std::vector<std::uint32_t> GroundTask::resolve(std::string_view call) {
  const std::vector<std::string_view> words = parser::words_of(call);
  const std::string_view name = words.empty() ? call : words.front();
  const auto first = syntax_->action_names.find(name);
  if (!first)
    throw InvalidPlan("the domain has no action " + in_quotes(name) +
                      syntax_->action_names.suggest(name));
  std::vector<std::uint32_t> tuple(words.size(), *first);
  for (std::size_t i = 1; i < words.size(); ++i) {
    const auto object = syntax_->object_names.find(words[i]);
    if (!object)
      throw InvalidPlan("the task has no object " + in_quotes(words[i]) +
                        syntax_->object_names.suggest(words[i]));
    tuple[i] = *object;
  }
  // Some domains give several actions one name.
  const Tuple objects = Tuple(tuple).subspan(1);
  for (; tuple[0] < syntax_->actions.size(); ++tuple[0]) {
    const parser::Action& schema = syntax_->actions[tuple[0]];
    if (schema.name == name && misfit(schema, objects).empty()) return tuple;
  }
  throw InvalidPlan(misfit(syntax_->actions[*first], objects));
}

bool GroundTask::is_hidden(Tuple call) {
  const std::string& name = syntax_->actions[call[0]].name;
  for (auto earlier = syntax_->action_names.find(name).value_or(0); earlier < call[0]; ++earlier) {
    const parser::Action& schema = syntax_->actions[earlier];
    if (schema.name == name && misfit(schema, call.subspan(1)).empty()) return true;
  }
  return false;
}

bool GroundTask::has_action(std::string_view call) {
  try {
    return !resolve(call).empty();
  } catch (const InvalidPlan&) {
    return false;
  }
}

ActionId GroundTask::add(Tuple call) {
  model_.actions.push_back(grounder_.action(call));
  return ActionId(model_.actions.size() - 1);
}

ActionId GroundTask::ground(std::string_view call) {
  return ground(resolve(call));
}

ActionId GroundTask::ground(Tuple call) {
  if (const std::optional<std::uint32_t> known = calls_.find(call)) return actions_[*known];
  // The call is entered last, so that one which goes past a limit leaves no trace.
  actions_.push_back(add(call));
  calls_.insert(call);
  return actions_.back();
}

ActionId GroundTask::copy_of(ActionId original, std::size_t repeat) {
  std::vector<ActionId>& copies = copies_[original];
  while (copies.size() < repeat) {
    std::vector<std::uint32_t> call = action(original).arguments;
    call.insert(call.begin(), action(original).schema);
    copies.push_back(add(call));
  }
  return copies[repeat - 1];
}

void GroundTask::complete() {
  if (!has_goal_) grounder_.add_problem(model_);
  has_goal_ = true;
  instantiator_.finish_rules();
}

std::string GroundTask::name(Atom atom) const {
  if (model_.is_flag(atom)) return "(the condition of a conditional effect)";
  const Tuple tuple = model_.atoms[atom];
  std::string text = "(" + syntax_->symbols[tuple[0]].name;
  for (const parser::ObjectId object : tuple.subspan(1)) {
    text += ' ';
    text += syntax_->objects[object].name;
  }
  text += ')';
  return text;
}

bool GroundTask::is_fluent(Atom atom) const {
  return !model_.is_flag(atom) &&
         syntax_->symbols[model_.atoms[atom][0]].kind == parser::SymbolKind::function;
}

}  // namespace loosen::grounding
