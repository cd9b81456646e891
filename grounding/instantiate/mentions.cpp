#include "grounding/instantiate/mentions.h"

#include <algorithm>
#include <unordered_set>

namespace loosen::grounding {
namespace {

/// The other bits hold a type.
constexpr std::uint32_t wildcard = ArgumentIndex::open;

/// A pattern that matches more facts than this is wide.
constexpr std::size_t most_listed_matches = 256;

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

bool Mentions::is_numeric(std::uint32_t pattern) const {
  return syntax_.symbols[patterns_[pattern][0]].kind == parser::SymbolKind::function;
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

void PatternMatcher::append_matches(std::span<const std::uint32_t> patterns, Matches& found) {
  const auto append = [](auto& list, const auto& more) {
    list.insert(list.end(), more.begin(), more.end());
  };
  for (const std::uint32_t pattern : patterns) {
    if (const std::optional<Atom> known = Mentions::as_atom(pattern)) {
      if (written_[*known]) found.atoms.push_back(*known);
    } else if (mentions_.is_derived(pattern)) {
      const Matches& more = derived_matches(pattern);
      append(found.atoms, more.atoms);
      append(found.wide, more.wide);
    } else if (std::ranges::any_of(mentions_[pattern], is_wildcard)) {
      const std::vector<Atom>& more = wildcard_matches(pattern);
      if (more.size() > most_listed_matches && !mentions_.is_numeric(pattern)) {
        found.wide.push_back(pattern);
      } else {
        append(found.atoms, more);
      }
    } else if (const auto atom = model_.atoms.find(mentions_[pattern]); atom && written_[*atom]) {
      found.atoms.emplace_back(*atom);
    }
  }
}

const Matches& PatternMatcher::derived_matches(std::uint32_t pattern) {
  const auto [entry, is_new] = of_derived_.try_emplace(pattern);
  if (is_new) {
    append_matches(mentions_.through_rules(pattern), entry->second);
    sort_unique(entry->second.atoms);
  }
  return entry->second;
}

const std::vector<Atom>& PatternMatcher::wildcard_matches(std::uint32_t pattern) {
  const auto [entry, is_new] = of_wildcards_.try_emplace(pattern);
  if (!is_new) return entry->second;
  const auto fits = [&](std::uint32_t wanted, std::uint32_t actual) {
    return is_wildcard(wanted) ? types_.is_a(actual, wanted - wildcard) : wanted == actual;
  };
  for (const std::uint32_t atom : index_.narrow(mentions_[pattern])) {
    if (written_[atom] && std::ranges::equal(mentions_[pattern], model_.atoms[atom], fits))
      entry->second.emplace_back(atom);
  }
  return entry->second;
}

}  // namespace loosen::grounding
