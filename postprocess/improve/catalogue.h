#pragma once

#include <optional>

#include "core/lists.h"
#include "postprocess/improve/machine.h"

namespace loosen::improving {

/// What the moves know of a table's operators, from their structure alone. All of it only steers:
/// a wrong guess costs time, never validity. Threads share it.
///
/// - An operator *owns* the objects that it moves from one state to another: those in both an atom
///   that it deletes and one that it adds. A load owns its package, and a drive its truck.
/// - It is a *means* if it only gets something into position for others: it swaps an atom for
///   another of the same predicate, and either changes no other predicate, or some operator reads
///   the new atom and leaves it. A drive is one. Such an atom is a *position*.
/// - Its *purpose* is the goal that it adds, or else its effect with the fewest achievers.
/// - An *agent* is an owner that some means moves, or that no goal names.
class Catalogue {
 public:
  explicit Catalogue(const Table& table);

  [[nodiscard]] const Table& table() const { return table_; }

  /// Every literal that it may make true, apart from those that it needs.
  [[nodiscard]] std::span<const Literal> changes(OperatorId op) const { return changes_[op]; }
  [[nodiscard]] std::span<const ObjectId> owners(OperatorId op) const { return owners_[op]; }
  /// The same as in its call, but packed for scanning.
  [[nodiscard]] std::span<const ObjectId> arguments(OperatorId op) const { return arguments_[op]; }
  [[nodiscard]] bool is_means(OperatorId op) const { return is_means_[op]; }
  [[nodiscard]] std::optional<Literal> purpose(OperatorId op) const { return purposes_[op]; }
  /// Equal for operators that change the same predicates.
  [[nodiscard]] std::uint64_t family(OperatorId op) const { return families_[op]; }

  [[nodiscard]] std::span<const OperatorId> achievers(Literal literal) const {
    return achievers_[literal];
  }
  [[nodiscard]] bool is_position(Literal literal) const { return is_position_[literal]; }
  [[nodiscard]] bool is_goal(Literal literal) const { return is_goal_[literal]; }
  [[nodiscard]] bool is_agent(ObjectId object) const { return is_agent_[object]; }

  /// The objects that operators of this one's schema have in that place.
  [[nodiscard]] std::span<const ObjectId> alternatives(OperatorId op, std::size_t place) const {
    return alternatives_[table_[op].call.symbol][place];
  }
  [[nodiscard]] std::optional<OperatorId> find_operator(const operators::Call& call) const;
  [[nodiscard]] std::optional<Atom> find_atom(const operators::Call& call) const;

  /// Sets `found` to the operators whose `needs` hold. Gives the number that it tested.
  std::size_t applicable(StateView state, std::vector<OperatorId>& found) const;

 private:
  void find_changes();
  void find_owners();
  void find_means();
  void find_purposes();
  void find_agents();
  void index_calls();
  void index_needs();

  const Table& table_;
  Lists<Literal> changes_;
  Lists<ObjectId> owners_;
  Lists<ObjectId> arguments_;
  std::vector<bool> is_means_;
  std::vector<std::optional<Literal>> purposes_;
  std::vector<std::uint64_t> families_;
  Lists<OperatorId> achievers_;
  std::vector<bool> is_position_;
  std::vector<bool> is_goal_;
  std::vector<bool> is_agent_;
  /// By schema and place.
  std::vector<std::vector<std::vector<ObjectId>>> alternatives_;
  /// Sorted by the hash of the call.
  std::vector<std::pair<std::uint64_t, std::uint32_t>> operator_hashes_;
  std::vector<std::pair<std::uint64_t, std::uint32_t>> atom_hashes_;
  /// By atom: the operators that are tested when it holds. The last list is always tested.
  Lists<OperatorId> watchers_;
};

}  // namespace loosen::improving
