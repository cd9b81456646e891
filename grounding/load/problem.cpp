#include "grounding/load/problem.h"

#include "loosen/invariant.h"

namespace loosen::grounding {
namespace {

void set_initial_state(const Facts& facts, const Values& values, LiftedTask& task) {
  parser::Syntax& syntax = task.syntax;
  syntax.initial.clear();
  syntax.initial_values.clear();
  syntax.initial_digits.clear();
  task.computed_values.clear();
  const auto add = [&](Tuple atom, parser::SymbolKind kind) {
    const parser::Symbol& symbol = syntax.symbols.at(atom.front());
    LOOSEN_ASSERT(symbol.kind == kind && symbol.arity + 1 == atom.size());
    for (const parser::ObjectId object : atom.subspan(1))
      LOOSEN_ASSERT(object < syntax.objects.size());
    syntax.initial.insert(syntax.initial.end(), atom.begin(), atom.end());
  };
  for (const auto& fact : facts) add(fact, parser::SymbolKind::basic);
  for (const auto& [function, value] : values) {
    LOOSEN_ASSERT(value.is_defined());
    add(function, parser::SymbolKind::function);
    task.computed_values.push_back(value);
  }
}

}  // namespace

Problem Problem::from_state(const Facts& facts, const Values& values, Time time,
                            const std::function<void(LiftedTask&)>& amend) const {
  LOOSEN_ASSERT(time >= 0);
  const auto shifted = [&](double units) { return to_units(to_time(units) - time); };
  const auto lifted = std::make_shared<LiftedTask>(task->lifted());
  set_initial_state(facts, values, *lifted);
  std::vector<parser::TimedEffect>& timed = lifted->syntax.timed_effects;
  for (parser::TimedEffect& one : timed) one.time = shifted(one.time);
  std::erase_if(timed, [](const parser::TimedEffect& one) { return one.time < 0; });
  if (amend) amend(*lifted);

  Problem rest = *this;
  rest.task = std::make_shared<GroundTask>(lifted);
  for (parser::SideRule& rule : rest.patterns) {
    using Kind = parser::SideRule::Kind;
    if (rule.kind == Kind::release) rule.value = std::max(0.0, shifted(rule.value));
    if (rule.kind == Kind::deadline) rule.value = shifted(rule.value);
  }
  return rest;
}

}  // namespace loosen::grounding
