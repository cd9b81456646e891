#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/operator_table.h"

/// A propositional task from which a bound on *every* plan of a source task may be drawn.
///
/// Each plan of the source maps to a sequence of operators that reaches the goal here, such that
///
///     its value >= offset + the sum of the operators' costs + the goal's earliest time.
///
/// That time is the least at which the goal can hold if nothing is ever deleted, and an operator
/// has its effects `duration` after both its needs and its release. Unlike an `operators::Table`,
/// the task lacks no action that a plan could use. It may have plans that the source has not.
///
/// If every operator has a duration, each is a whole step, and a plan falls into *layers*: a step's
/// is the length of the longest chain of steps that end before it starts. Steps of one layer
/// overlap, so they do not conflict, and apply in any order. The number of layers times the least
/// duration may then stand for the earliest time.
///
/// All figures are millionths of the objective's unit, rounded down.
namespace loosen::relaxed {

/// A conjunction, sorted.
using Literals = std::vector<Literal>;

/// Conditions are read before the operator. If effects that fire disagree, the add wins.
struct ConditionalEffect {
  Literals condition;
  Literals literals;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implied 0 for a pointer.
  auto operator<=>(const ConditionalEffect&) const = default;
};

struct Operator {
  Literals needs;
  /// Sure to hold afterwards. None is among `needs`, and no conditional effect is on their atoms.
  Literals effects;
  std::vector<ConditionalEffect> conditional{};
  /// These three are never negative.
  std::int64_t cost = 0;
  std::int64_t duration = 0;
  std::int64_t release = 0;
  /// Set if it is a whole step of the source, or the start of one.
  std::optional<operators::Call> call{};
};

/// Its head is a *derived* atom, which no operator changes, and which holds only if an axiom makes
/// it. The body has derived atoms of this stratum or a lower one, and negates only lower ones.
struct Axiom {
  Atom head;
  Literals body;
  std::size_t stratum = 0;
};

struct Task {
  /// By atom. False for those that are derived.
  std::vector<bool> initial;
  Literals goal;
  std::vector<Operator> operators;
  std::vector<Axiom> axioms;
  std::int64_t offset = 0;
  /// True if the calls of a cheapest plan are worth trying as a plan of the source.
  bool suggests_plans = false;

  [[nodiscard]] std::size_t atom_count() const { return initial.size(); }
  [[nodiscard]] bool holds_initially(Literal literal) const {
    return initial[atom_of(literal)] == is_positive(literal);
  }
  /// By atom.
  [[nodiscard]] std::vector<bool> derived_atoms() const {
    std::vector<bool> is_derived(atom_count());
    for (const Axiom& axiom : axioms) is_derived[axiom.head] = true;
    return is_derived;
  }
};

/// A part of the source goal's outer conjunction.
struct NamedGoal {
  /// In PDDL.
  std::string text;
  Literals literals;
};

/// Calls `visit` on each literal that the operator may make true; there may be repeats.
template <class Visit>
void for_each_effect(const Operator& op, const Visit& visit) {
  for (const Literal literal : op.effects) visit(literal);
  for (const ConditionalEffect& effect : op.conditional) {
    for (const Literal literal : effect.literals) visit(literal);
  }
}

/// Says, as a clause, why a task has no such relaxation.
struct NoBound : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace loosen::relaxed
