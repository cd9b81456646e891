#pragma once

#include <map>

#include "loosen/grounding/argument_index.h"
#include "loosen/grounding/model.h"
#include "loosen/grounding/type_index.h"

namespace loosen::grounding {

/// Works out what a step reads: every atom that its conditions mention, through quantifiers and derived predicates.
/// It expands neither. A quantified variable stays a wildcard, matched later against the atoms that the plan writes.
class Mentions {
 public:
  using Patterns = std::vector<std::uint32_t>;

  Mentions(const parser::Syntax& syntax, TypeIndex& types) : syntax_(syntax), types_(types) {}

  /// Overwrites the slots of the formula's quantified variables.
  void collect(const parser::Formula& formula, Binding& binding, Patterns& found);
  void collect(const parser::Expression& expression, const Binding& binding, Patterns& found);
  /// The writable atoms that match, sorted. Call it once every effect is in the model.
  [[nodiscard]] std::vector<Atom> resolve(const Patterns& patterns, const Model& model);

 private:
  void collect(const parser::Application& application, const Binding& binding, Patterns& found);
  const std::vector<Atom>& atoms_of(std::uint32_t pattern, const Model& model);
  [[nodiscard]] std::vector<Atom> through_rules(std::uint32_t pattern, const Model& model);
  [[nodiscard]] std::vector<Atom> matching(Tuple pattern, const Model& model);

  const parser::Syntax& syntax_;
  TypeIndex& types_;
  TupleTable patterns_;
  std::map<std::uint32_t, std::vector<Atom>> resolved_;
  std::optional<ArgumentIndex> index_;
  std::vector<std::uint32_t> scratch_;
};

}  // namespace loosen::grounding
