#include "loosen/grounding/mentions.h"

#include <unordered_set>

#include "loosen/core/lists.h"

namespace loosen::grounding {
namespace {

/// The other bits hold a type.
constexpr std::uint32_t wildcard = ArgumentIndex::open;

bool is_wildcard(std::uint32_t argument) {
  return argument >= wildcard;
}

}  // namespace

void Mentions::collect(const parser::Application& application, const Binding& binding, Patterns& found) {
  if (!syntax_.symbols[application.symbol].changes) return;
  scratch_.assign(1, application.symbol);
  for (const parser::Term term : application.terms)
    scratch_.push_back(term.is_variable ? binding[term.index] : term.index);
  found.push_back(patterns_.insert(scratch_).first);
}

void Mentions::collect(const parser::Expression& expression, const Binding& binding, Patterns& found) {
  if (expression.operation == parser::Operation::fluent) collect(expression.fluent, binding, found);
  for (const parser::Expression& operand : expression.operands) collect(operand, binding, found);
}

void Mentions::collect(const parser::Formula& formula, Binding& binding, Patterns& found) {
  if (formula.connective == parser::Connective::atom) collect(formula.atom, binding, found);
  for (const parser::Variable& variable : formula.variables) binding[variable.slot] = wildcard | variable.type;
  for (const parser::Formula& part : formula.parts) collect(part, binding, found);
  for (const parser::Expression& side : formula.sides) collect(side, binding, found);
}

std::vector<Atom> Mentions::resolve(const Patterns& patterns, const Model& model) {
  std::vector<Atom> atoms;
  atoms.reserve(patterns.size());
  for (const std::uint32_t index : patterns) {
    const Tuple pattern = patterns_[index];
    if (syntax_.symbols[pattern[0]].kind == parser::SymbolKind::derived ||
        std::any_of(pattern.begin(), pattern.end(), is_wildcard)) {
      const std::vector<Atom>& matches = atoms_of(index, model);
      atoms.insert(atoms.end(), matches.begin(), matches.end());
    } else if (const auto atom = model.atoms.find(pattern); atom && model.writable[*atom]) {
      atoms.emplace_back(*atom);
    }
  }
  sort_unique(atoms);
  return atoms;
}

const std::vector<Atom>& Mentions::atoms_of(std::uint32_t pattern, const Model& model) {
  if (const auto known = resolved_.find(pattern); known != resolved_.end()) return known->second;
  const bool derived = syntax_.symbols[patterns_[pattern][0]].kind == parser::SymbolKind::derived;
  return resolved_.emplace(pattern, derived ? through_rules(pattern, model) : matching(patterns_[pattern], model))
      .first->second;
}

std::vector<Atom> Mentions::through_rules(std::uint32_t pattern, const Model& model) {
  Patterns basic;
  std::unordered_set<std::uint32_t> seen;
  for (Patterns open{pattern}; !open.empty();) {
    const std::uint32_t next = open.back();
    open.pop_back();
    if (!seen.insert(next).second) continue;
    const parser::SymbolId symbol = patterns_[next][0];
    if (syntax_.symbols[symbol].kind != parser::SymbolKind::derived) {
      basic.push_back(next);
      continue;
    }
    for (const parser::Rule& rule : syntax_.rules) {
      if (rule.head != symbol) continue;
      Binding binding(patterns_[next].begin() + 1, patterns_[next].end());
      binding.resize(rule.slots);
      collect(rule.body, binding, open);
    }
  }
  return resolve(basic, model);
}

std::vector<Atom> Mentions::matching(Tuple pattern, const Model& model) {
  if (!index_) index_.emplace(model.atoms);
  const auto fits = [&](std::uint32_t wanted, std::uint32_t actual) {
    return is_wildcard(wanted) ? types_.is_a(actual, wanted - wildcard) : wanted == actual;
  };
  std::vector<Atom> atoms;
  for (const std::uint32_t atom : index_->narrow(pattern)) {
    if (model.writable[atom] && std::equal(pattern.begin(), pattern.end(), model.atoms[atom].begin(), fits))
      atoms.emplace_back(atom);
  }
  return atoms;
}

}  // namespace loosen::grounding
