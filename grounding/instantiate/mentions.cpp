#include "loosen/grounding/instantiate/mentions.h"

#include <algorithm>
#include <unordered_set>

namespace loosen::grounding {
namespace {

/// The other bits hold a type.
constexpr std::uint32_t wildcard = ArgumentIndex::open;

bool is_wildcard(std::uint32_t argument) {
  return argument >= wildcard;
}

}  // namespace

void Mentions::collect(const parser::Application& application, const Binding& binding,
                       Patterns& found) {
  const parser::Symbol& symbol = syntax_.symbols[application.symbol];
  if (!symbol.changes) return;
  scratch_.assign(1, application.symbol);
  for (const parser::Term term : application.terms)
    scratch_.push_back(term.is_variable ? binding[term.index] : term.index);
  const std::optional<std::uint32_t> atom =
      symbol.kind == parser::SymbolKind::derived ? std::nullopt : model_.atoms.find(scratch_);
  found.push_back(atom ? first_atom + *atom : patterns_.insert(scratch_).first);
}

void Mentions::collect(const parser::Expression& expression, const Binding& binding,
                       Patterns& found) {
  if (expression.operation == parser::Operation::fluent) collect(expression.fluent, binding, found);
  for (const parser::Expression& operand : expression.operands) collect(operand, binding, found);
}

void Mentions::collect(const parser::Formula& formula, Binding& binding, Patterns& found) {
  if (formula.connective == parser::Connective::atom) collect(formula.atom, binding, found);
  for (const parser::Variable& variable : formula.variables)
    binding[variable.slot] = wildcard | variable.type;
  for (const parser::Formula& part : formula.parts) collect(part, binding, found);
  for (const parser::Expression& side : formula.sides) collect(side, binding, found);
}

bool Mentions::is_derived(std::uint32_t pattern) const {
  return !as_atom(pattern) &&
         syntax_.symbols[patterns_[pattern][0]].kind == parser::SymbolKind::derived;
}

Patterns Mentions::through_rules(std::uint32_t pattern) {
  Patterns basic;
  std::unordered_set<std::uint32_t> seen;
  for (Patterns open{pattern}; !open.empty();) {
    const std::uint32_t next = open.back();
    open.pop_back();
    if (!seen.insert(next).second) continue;
    if (!is_derived(next)) {
      basic.push_back(next);
      continue;
    }
    for (const parser::Rule& rule : syntax_.rules) {
      if (rule.head != patterns_[next][0]) continue;
      Binding binding(patterns_[next].begin() + 1, patterns_[next].end());
      binding.resize(rule.slots);
      collect(rule.body, binding, open);
    }
  }
  return basic;
}

void PatternMatcher::append_matches(std::span<const std::uint32_t> patterns,
                                    std::vector<Atom>& atoms) {
  const std::ptrdiff_t first = std::ssize(atoms);
  for (const std::uint32_t index : patterns) {
    if (const std::optional<Atom> atom = Mentions::as_atom(index)) {
      if (written_[*atom]) atoms.push_back(*atom);
      continue;
    }
    const Tuple pattern = mentions_[index];
    if (mentions_.is_derived(index) || std::ranges::any_of(pattern, is_wildcard)) {
      const std::vector<Atom>& more = remembered_matches(index);
      atoms.insert(atoms.end(), more.begin(), more.end());
    } else if (const auto atom = model_.atoms.find(pattern); atom && written_[*atom]) {
      atoms.emplace_back(*atom);
    }
  }
  std::sort(atoms.begin() + first, atoms.end());
  atoms.erase(std::unique(atoms.begin() + first, atoms.end()), atoms.end());
}

const std::vector<Atom>& PatternMatcher::remembered_matches(std::uint32_t pattern) {
  if (const auto known = remembered_.find(pattern); known != remembered_.end())
    return known->second;
  std::vector<Atom> atoms;
  if (mentions_.is_derived(pattern)) {
    append_matches(mentions_.through_rules(pattern), atoms);
  } else {
    atoms = wildcard_matches(mentions_[pattern]);
  }
  return remembered_.emplace(pattern, std::move(atoms)).first->second;
}

std::vector<Atom> PatternMatcher::wildcard_matches(Tuple pattern) {
  const auto fits = [&](std::uint32_t wanted, std::uint32_t actual) {
    return is_wildcard(wanted) ? types_.is_a(actual, wanted - wildcard) : wanted == actual;
  };
  std::vector<Atom> atoms;
  for (const std::uint32_t atom : index_.narrow(pattern)) {
    if (written_[atom] && std::ranges::equal(pattern, model_.atoms[atom], fits))
      atoms.emplace_back(atom);
  }
  return atoms;
}

}  // namespace loosen::grounding
