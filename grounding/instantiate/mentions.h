#pragma once

#include <map>

#include "grounding/instantiate/argument_index.h"
#include "grounding/instantiate/model.h"
#include "grounding/instantiate/type_index.h"

/// A step reads every atom that its conditions mention, through quantifiers and derived predicates.
/// Expanding those could give millions of atoms, of which only the few that the plan writes matter.
/// So an action keeps *patterns*: atoms in which a quantified variable stays a wildcard. Each plan
/// then matches them against what it writes.
namespace loosen::grounding {

using Patterns = std::vector<std::uint32_t>;

/// Numbers the patterns of a task. Most are simply atoms of the model, and those go by their ids.
class Mentions {
 public:
  Mentions(const parser::Syntax& syntax, const Model& model) : syntax_(syntax), model_(model) {}

  /// Overwrites the slots of the formula's quantified variables.
  void collect(const parser::Formula& formula, Binding& binding, Patterns& found);
  void collect(const parser::Expression& expression, const Binding& binding, Patterns& found);

  [[nodiscard]] static std::optional<Atom> as_atom(std::uint32_t pattern) {
    return pattern >= first_atom ? std::optional(Atom(pattern - first_atom)) : std::nullopt;
  }
  /// Of a pattern that is no atom. Valid until the next pattern is added.
  [[nodiscard]] Tuple operator[](std::uint32_t pattern) const { return patterns_[pattern]; }
  [[nodiscard]] bool is_derived(std::uint32_t pattern) const;
  [[nodiscard]] bool is_numeric(std::uint32_t pattern) const;
  /// The basic patterns that the rules of a derived one mention, through further rules too.
  [[nodiscard]] Patterns through_rules(std::uint32_t pattern);

 private:
  static constexpr std::uint32_t first_atom = 1U << 31U;

  void collect(const parser::Application& application, const Binding& binding, Patterns& found);

  const parser::Syntax& syntax_;
  const Model& model_;
  TupleTable patterns_;
  std::vector<std::uint32_t> scratch_;
};

/// Both lists may have repeats.
struct Matches {
  std::vector<Atom> atoms;
  /// Patterns of facts that match too many atoms to list them for each step; see reads.h.
  Patterns wide;
};

/// Matches patterns against the atoms that one plan writes. The model must gain no atom of the
/// task while it is in use.
class PatternMatcher {
 public:
  /// `written` is by atom.
  PatternMatcher(Mentions& mentions, TypeIndex& types, const Model& model,
                 const std::vector<bool>& written)
      : mentions_(mentions), types_(types), model_(model), written_(written), index_(model.atoms) {}

  void append_matches(std::span<const std::uint32_t> patterns, Matches& found);
  /// Of a basic pattern with a wildcard.
  [[nodiscard]] const std::vector<Atom>& wildcard_matches(std::uint32_t pattern);

 private:
  const Matches& derived_matches(std::uint32_t pattern);

  Mentions& mentions_;
  TypeIndex& types_;
  const Model& model_;
  const std::vector<bool>& written_;
  ArgumentIndex index_;
  std::map<std::uint32_t, std::vector<Atom>> of_wildcards_;
  std::map<std::uint32_t, Matches> of_derived_;
};

}  // namespace loosen::grounding
