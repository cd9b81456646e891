#pragma once

#include <map>

#include "core/relaxed_task.h"
#include "grounding/instantiate/ground_task.h"

namespace loosen::grounding {

/// Gives a relaxed task its atoms, conditions and effects, for those of a model.
///
/// An atom of the model is *exact* or *loose*. An exact one has the same value in the relaxed task
/// as in the plan that it follows. For a loose one, the relaxed atom says only that it *may have
/// changed*, and is never deleted. A literal of a loose atom counts as true if it held at first, or
/// if the atom may have changed. So a formula in negation normal form that is true in the plan is
/// true here too.
///
/// Fluents are loose, and a comparison counts as true if it held at first or one of its fluents may
/// have changed. An effect whose condition reads anything loose may fire here and not in the plan,
/// so what it changes is loose as well. A derived atom is loose if its rules read anything that is;
/// its negation then counts as true. In a task with time everything is loose, since points at one
/// time need have no order in which each finds its conditions.
///
/// A disjunction becomes a derived atom of its own.
class RelaxedFormulas {
 public:
  /// `snaps` are all that can ever happen.
  RelaxedFormulas(const GroundTask& source, std::span<const Snap* const> snaps, bool is_temporal,
                  relaxed::Task& task);

  /// Nothing if it can never hold.
  [[nodiscard]] std::optional<relaxed::Literals> condition(Node node);
  /// With the snap's condition and effects. Nothing if it can never happen.
  [[nodiscard]] std::optional<relaxed::Operator> operator_of(const Snap& snap);
  /// False at first, and none of the model's.
  [[nodiscard]] Literal new_atom();
  /// Adds the axioms of the derived atoms met so far.
  void finish();

 private:
  using Bodies = std::vector<relaxed::Literals>;
  static constexpr std::size_t last_stratum = SIZE_MAX;

  void number_atoms(std::span<const Snap* const> snaps);
  void spread_looseness(std::span<const Snap* const> snaps);
  [[nodiscard]] bool is_loose(Node node) const;
  [[nodiscard]] bool held_at_first(Literal literal) const;

  /// Each gives false if the formula can never hold.
  [[nodiscard]] bool add_conjuncts(Node node, relaxed::Literals& literals);
  [[nodiscard]] bool add_literal(Literal literal, relaxed::Literals& literals) const;
  [[nodiscard]] bool add_comparison(Node node, relaxed::Literals& literals);
  [[nodiscard]] bool add_any(Bodies bodies, relaxed::Literals& literals);
  void add_derived(const FormulaNode& node, relaxed::Literals& literals);
  [[nodiscard]] Bodies disjuncts(Node node);
  [[nodiscard]] relaxed::Literals effects_of(const GroundEffect& effect) const;

  const GroundTask& source_;
  const Model& model_;
  relaxed::Task& task_;
  /// By atom of the model. One that nothing changes has no number, nor has a derived one until it
  /// is met.
  std::vector<std::optional<Atom>> numbers_;
  std::vector<bool> is_loose_;
  /// Derived atoms of the model that have a number and no axioms yet.
  std::vector<std::uint32_t> unfinished_;
  /// That of the axiom whose body is being built.
  std::size_t stratum_ = last_stratum;
  std::map<std::pair<std::size_t, Bodies>, Literal> disjunctions_;
};

}  // namespace loosen::grounding
