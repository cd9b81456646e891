#include "grounding/space/schema_instances.h"

#include "grounding/explain/causes.h"

namespace loosen::grounding {

void InstanceCollector::add_instances(std::uint32_t schema) {
  start(schema, Binding(task_.syntax().actions[schema].slots, Instantiator::unbound));
}

void InstanceCollector::add_instances(std::uint32_t schema, const parser::Application& lifted,
                                      Tuple atom) {
  if (lifted.symbol != atom[0]) return;
  const parser::Action& action = task_.syntax().actions[schema];
  Binding binding(action.slots, Instantiator::unbound);
  for (std::size_t i = 0; i < lifted.terms.size(); ++i) {
    const parser::Term term = lifted.terms[i];
    // Constants and the variables of a `forall` are left to the test.
    if (!term.is_variable || term.index >= action.parameters.size()) continue;
    if (!task_.types().is_a(atom[i + 1], action.parameters[term.index].type)) return;
    binding[term.index] = atom[i + 1];
  }
  start(schema, std::move(binding));
}

void InstanceCollector::start(std::uint32_t schema, Binding binding) {
  const parser::Action& action = task_.syntax().actions[schema];
  task_.instantiator().begin({"action", action.name, task_.syntax().domain_file, action.line});
  if (found_.size() < limit_) bind_from(schema, 0, binding);
}

bool InstanceCollector::bind_from(std::uint32_t schema, std::size_t parameter, Binding& binding) {
  const parser::Action& action = task_.syntax().actions[schema];
  const parser::Formula& condition = action.conditions[parser::at_start];
  if (holds_ && has_false_conjunct(condition, binding)) return true;
  if (parameter == action.parameters.size()) {
    consider(schema, binding);
    return found_.size() < limit_;
  }
  const auto bind_rest = [&] { return bind_from(schema, parameter + 1, binding); };
  if (binding[parameter] != Instantiator::unbound) return bind_rest();
  return task_.instantiator().for_each_binding({&action.parameters[parameter], 1}, condition, false,
                                               binding, bind_rest);
}

bool InstanceCollector::has_false_conjunct(const parser::Formula& formula,
                                           const Binding& binding) const {
  if (formula.connective == parser::Connective::all)
    return std::ranges::any_of(formula.parts, [&](const parser::Formula& part) {
      return has_false_conjunct(part, binding);
    });
  if (formula.connective != parser::Connective::atom) return false;
  if (task_.syntax().symbols[formula.atom.symbol].kind != parser::SymbolKind::basic) return false;
  const std::vector<std::uint32_t> atom = ground_tuple(formula.atom, binding);
  const bool is_ground = std::ranges::count(atom, Instantiator::unbound) == 0;
  return is_ground && !holds_(atom);
}

void InstanceCollector::consider(std::uint32_t schema, const Binding& binding) {
  std::vector<std::uint32_t> call{schema};
  for (const parser::Variable& parameter : task_.syntax().actions[schema].parameters)
    call.push_back(binding[parameter.slot]);
  const ActionId id = task_.ground(call);
  task_.complete();
  const GroundAction& action = task_.action(id);
  const bool is_ruled_out = std::ranges::any_of(
      action.snaps, [](const Snap& snap) { return snap.condition == false_node; });
  if (!is_ruled_out && seen_.insert(id).second && accepts_(action)) found_.push_back(id);
}

}  // namespace loosen::grounding
