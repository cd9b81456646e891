#include "grounding/space/anchors.h"

#include <set>

#include "grounding/space/relevance.h"

namespace loosen::grounding {
namespace {

/// A predicate, and the kind of its first argument.
using Signature = std::pair<parser::SymbolId, std::uint32_t>;

std::vector<std::uint32_t> bound_atom(const parser::Application& lifted, Tuple arguments) {
  std::vector<std::uint32_t> atom{lifted.symbol};
  for (const parser::Term term : lifted.terms)
    atom.push_back(term.is_variable ? arguments[term.index] : term.index);
  return atom;
}

/// Atoms with one argument are few anyway.
Conjuncts relations_added(const parser::Action& schema) {
  const auto is_bound = [&](parser::Term term) {
    return !term.is_variable || term.index < schema.parameters.size();
  };
  Conjuncts added;
  for (const parser::Effect& effect : schema.effects) {
    for (const parser::Application& atom : effect.adds) {
      if (atom.terms.size() > 1 && std::ranges::all_of(atom.terms, is_bound))
        added.push_back(&atom);
    }
  }
  return added;
}

Conjuncts relations_read_and_left(const parser::Syntax& syntax, const parser::Action& schema) {
  const auto is_same_term = [](parser::Term one, parser::Term other) {
    return one.is_variable == other.is_variable && one.index == other.index;
  };
  Conjuncts read = needed_atoms(syntax, schema);
  std::erase_if(read, [](const parser::Application* atom) { return atom->terms.size() < 2; });
  for (const parser::Effect& effect : schema.effects) {
    for (const parser::Application& deleted : effect.deletes) {
      std::erase_if(read, [&](const parser::Application* atom) {
        return atom->symbol == deleted.symbol &&
               std::ranges::equal(atom->terms, deleted.terms, is_same_term);
      });
    }
  }
  return read;
}

}  // namespace

Anchors anchors_of(const GroundTask& task, std::span<const ActionId> plan,
                   const std::vector<std::uint32_t>& kinds) {
  const parser::Syntax& syntax = task.syntax();
  const auto signature = [&](const parser::Application& lifted, Tuple arguments) {
    return Signature(lifted.symbol, kinds[bound_atom(lifted, arguments)[1]]);
  };
  std::vector<std::vector<Tuple>> steps(syntax.actions.size());
  for (const ActionId id : plan) {
    const GroundAction& action = task.action(id);
    steps[action.schema].emplace_back(action.arguments.begin(), action.arguments.end());
  }

  std::set<Signature> anchored;
  const parser::Formula goals = task.goal();
  for (const parser::Application* goal : positive_conjuncts(syntax, goals)) {
    if (goal->terms.size() > 1) anchored.insert(signature(*goal, {}));
  }
  for (std::size_t schema = 0; schema < steps.size(); ++schema) {
    for (const parser::Application* read :
         relations_read_and_left(syntax, syntax.actions[schema])) {
      for (const Tuple step : steps[schema]) anchored.erase(signature(*read, step));
    }
  }

  Anchors anchors;
  for (std::uint32_t schema = 0; schema < steps.size(); ++schema) {
    for (const parser::Application* added : relations_added(syntax.actions[schema])) {
      const auto is_anchored = [&](Tuple step) {
        return anchored.contains(signature(*added, step));
      };
      if (std::ranges::none_of(steps[schema], is_anchored)) continue;
      parser::Application& condition = anchors.conditions.emplace_back(schema, *added).second;
      condition.symbol += syntax.symbols.size();
      for (const Tuple step : steps[schema]) anchors.atoms.push_back(bound_atom(condition, step));
    }
  }
  return anchors;
}

}  // namespace loosen::grounding
