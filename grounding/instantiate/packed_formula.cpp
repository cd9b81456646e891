#include "grounding/instantiate/packed_formula.h"

#include <algorithm>

namespace loosen::grounding {
namespace {

/// In the place of a connective. An index into the whole parts follows.
constexpr std::uint32_t kept_whole = UINT32_MAX;

bool can_be_packed(const parser::Formula& formula) {
  using enum parser::Connective;
  if (formula.connective == atom)
    return std::ranges::none_of(formula.atom.terms, &parser::Term::is_variable);
  return formula.connective == all || formula.connective == any || formula.connective == negation ||
         formula.connective == implication;
}

}  // namespace

void PackedFormula::pack(parser::Formula& formula) {
  if (!can_be_packed(formula)) {
    words_.push_back(kept_whole);
    words_.push_back(whole_.size());
    whole_.push_back(std::move(formula));
    return;
  }
  words_.push_back(static_cast<std::uint32_t>(formula.connective));
  if (formula.connective == parser::Connective::atom) {
    words_.push_back(formula.atom.symbol);
    words_.push_back(formula.atom.terms.size());
    for (const parser::Term term : formula.atom.terms) words_.push_back(term.index);
    return;
  }
  words_.push_back(formula.parts.size());
  for (parser::Formula& part : formula.parts) pack(part);
}

void PackedFormula::unpack(std::size_t& next, parser::Formula& formula) const {
  const std::uint32_t connective = words_[next++];
  if (connective == kept_whole) {
    formula = whole_[words_[next++]];
    return;
  }
  formula.connective = static_cast<parser::Connective>(connective);
  if (formula.connective == parser::Connective::atom) {
    formula.atom.symbol = words_[next++];
    formula.atom.terms.resize(words_[next++]);
    for (parser::Term& term : formula.atom.terms) term.index = words_[next++];
    return;
  }
  formula.parts.resize(words_[next++]);
  for (parser::Formula& part : formula.parts) unpack(next, part);
}

parser::Formula PackedFormula::unpacked() const {
  parser::Formula formula;
  std::size_t next = 0;
  unpack(next, formula);
  return formula;
}

}  // namespace loosen::grounding
