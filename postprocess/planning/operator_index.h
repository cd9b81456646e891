#pragma once

#include <optional>

#include "core/lists.h"
#include "postprocess/planning/simulator.h"

namespace loosen::planning {

/// Finds operators by what they achieve, and guesses their roles from their structure alone. The
/// roles only steer: a wrong guess costs time, never validity. Threads share it.
///
/// - An operator *moves* the objects that are in both an atom that it deletes and one that it adds.
///   A load moves its package, and a drive its truck.
/// - It is a *movement* if it only gets something to where others need it: it swaps an atom for
///   another of the same predicate, and either changes no other predicate, or some operator reads
///   the new atom and leaves it. A drive is one. So is an operator that does nothing but swap atoms
///   for others with the same arguments, which are read and left. Such an atom is a *location*.
///   Movements join locations into a *variable*, of which at most one holds at first.
/// - Its *main effect* is the goal that it adds. Or else it is an effect on the first object of a
///   relation that it deletes, and of several the one with the fewest achievers.
/// - An *agent* is an object that some movement moves, or that no goal names.
class OperatorIndex {
 public:
  explicit OperatorIndex(const Table& table);

  [[nodiscard]] const Table& table() const { return table_; }

  /// Every literal that it may make true, apart from those that it needs.
  [[nodiscard]] std::span<const Literal> changes(OperatorId op) const { return changes_[op]; }
  [[nodiscard]] std::span<const ObjectId> moved_objects(OperatorId op) const {
    return moved_objects_[op];
  }
  /// The same as in its call, but packed for scanning.
  [[nodiscard]] std::span<const ObjectId> arguments(OperatorId op) const { return arguments_[op]; }
  [[nodiscard]] bool is_movement(OperatorId op) const { return is_movement_[op]; }
  [[nodiscard]] std::optional<Literal> main_effect(OperatorId op) const {
    return main_effects_[op];
  }
  /// Equal for operators that change the same predicates.
  [[nodiscard]] std::uint64_t family(OperatorId op) const { return families_[op]; }

  [[nodiscard]] std::span<const OperatorId> achievers(Literal literal) const {
    return achievers_[literal];
  }
  [[nodiscard]] bool is_location(Literal literal) const { return is_location_[literal]; }
  /// An atom that stands for all of this one's variable; nothing if it belongs to none.
  [[nodiscard]] std::optional<Atom> variable_of(Atom atom) const { return variables_[atom]; }
  [[nodiscard]] bool is_goal(Literal literal) const { return is_goal_[literal]; }
  [[nodiscard]] bool is_agent(ObjectId object) const { return is_agent_[object]; }

  /// The objects that operators of this one's schema have in that place.
  [[nodiscard]] std::span<const ObjectId> alternatives(OperatorId op, std::size_t place) const {
    return alternatives_[table_[op].call.symbol][place];
  }
  [[nodiscard]] std::optional<OperatorId> find_operator(const operators::Call& call) const;
  [[nodiscard]] std::optional<Atom> find_atom(const operators::Call& call) const;

 private:
  void find_changes();
  void find_moved_objects();
  struct Swap {
    OperatorId op;
    Atom from;
    Atom to;
  };

  void find_families();
  [[nodiscard]] std::optional<Atom> swapped_for(OperatorId op, Literal added,
                                                bool by_predicate) const;
  [[nodiscard]] std::vector<Swap> find_swaps() const;
  void find_movements();
  void find_main_effects();
  void find_agents();
  void index_calls();

  const Table& table_;
  Lists<Literal> changes_;
  Lists<ObjectId> moved_objects_;
  Lists<ObjectId> arguments_;
  std::vector<bool> is_movement_;
  std::vector<std::optional<Literal>> main_effects_;
  std::vector<std::uint64_t> families_;
  Lists<OperatorId> achievers_;
  std::vector<bool> is_location_;
  std::vector<std::optional<Atom>> variables_;
  std::vector<bool> is_goal_;
  std::vector<bool> is_agent_;
  /// By schema and place.
  std::vector<std::vector<std::vector<ObjectId>>> alternatives_;
  /// Sorted by the hash of the call.
  std::vector<std::pair<std::uint64_t, std::uint32_t>> operator_hashes_;
  std::vector<std::pair<std::uint64_t, std::uint32_t>> atom_hashes_;
};

}  // namespace loosen::planning
