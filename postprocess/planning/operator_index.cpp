#include "postprocess/planning/operator_index.h"

#include <bit>
#include <tuple>

#include <boost/container_hash/hash.hpp>
#include <boost/pending/disjoint_sets.hpp>

namespace loosen::planning {
namespace {

using Hashes = std::vector<std::pair<std::uint64_t, std::uint32_t>>;

std::uint64_t hash_of(const operators::Call& call) {
  std::size_t hash = call.symbol;
  boost::hash_range(hash, call.arguments.begin(), call.arguments.end());
  return hash;
}

template <class CallOf>
Hashes sorted_hashes(std::size_t count, const CallOf& call_of) {
  Hashes hashes;
  for (std::uint32_t index = 0; index < count; ++index)
    hashes.emplace_back(hash_of(call_of(index)), index);
  std::ranges::sort(hashes);
  return hashes;
}

template <class Id, class CallOf>
std::optional<Id> find_call(const Hashes& hashes, const operators::Call& call,
                            const CallOf& call_of) {
  const std::uint64_t hash = hash_of(call);
  auto entry = std::ranges::lower_bound(hashes, Hashes::value_type(hash, 0));
  for (; entry != hashes.end() && entry->first == hash; ++entry) {
    if (call_of(entry->second) == call) return Id(entry->second);
  }
  return std::nullopt;
}

}  // namespace

OperatorIndex::OperatorIndex(const Table& table) : table_(table), is_goal_(2 * table.atoms.size()) {
  for (const Literal literal : table.goal.literals) is_goal_[literal] = true;
  find_changes();
  find_moved_objects();
  find_families();
  find_movements();
  find_main_effects();
  find_agents();
  index_calls();
}

void OperatorIndex::find_changes() {
  const std::size_t count = table_.operators.size();
  std::vector<Literal> possible;
  changes_ = Lists<Literal>(count, [&](const auto& emit) {
    for (const OperatorId id : Ids<OperatorId>(count)) {
      const Operator& op = table_[id];
      possible = op.effects;
      for (const operators::Stage& stage : op.stages) {
        for (const operators::Effect& effect : stage.effects) {
          if (effect.condition.is_trivial()) continue;
          possible.insert(possible.end(), effect.literals.begin(), effect.literals.end());
        }
      }
      if (!op.stages.empty()) sort_unique(possible);
      for (const Literal literal : possible) {
        if (!contains_sorted(op.needs, literal)) emit(id, literal);
      }
    }
  });
  achievers_ = Lists<OperatorId>(is_goal_.size(), [&](const auto& emit) {
    for (const OperatorId id : Ids<OperatorId>(count)) {
      for (const Literal literal : changes_[id]) emit(literal, id);
    }
  });
}

void OperatorIndex::find_moved_objects() {
  const auto changes_object = [&](OperatorId id, ObjectId object, bool adding) {
    return std::ranges::any_of(changes_[id], [&](Literal literal) {
      return is_positive(literal) == adding &&
             std::ranges::count(table_.atoms[atom_of(literal)].arguments, object) > 0;
    });
  };
  moved_objects_ = Lists<ObjectId>(table_.operators.size(), [&](const auto& emit) {
    for (const OperatorId id : Ids<OperatorId>(table_.operators.size())) {
      for (const ObjectId object : table_[id].call.arguments) {
        if (changes_object(id, object, false) && changes_object(id, object, true)) emit(id, object);
      }
    }
  });
}

void OperatorIndex::find_families() {
  for (const OperatorId id : Ids<OperatorId>(table_.operators.size())) {
    std::uint64_t& family = families_.emplace_back();
    for (const Literal literal : changes_[id])
      family |= Word{1} << table_.atoms[atom_of(literal)].symbol % word_bits;
  }
}

/// The atom that the operator needs and deletes, and that is like the one that it adds: of the same
/// predicate, or else with the same arguments.
std::optional<Atom> OperatorIndex::swapped_for(OperatorId op, Literal added,
                                               bool by_predicate) const {
  const operators::Call& own = table_.atoms[atom_of(added)];
  for (const Literal other : changes_[op]) {
    if (is_positive(other)) continue;
    const operators::Call& old = table_.atoms[atom_of(other)];
    const bool is_alike = by_predicate ? old.symbol == own.symbol
                                       : !own.arguments.empty() && old.arguments == own.arguments;
    if (is_alike && contains_sorted(table_[op].needs, negation(other))) return atom_of(other);
  }
  return std::nullopt;
}

std::vector<OperatorIndex::Swap> OperatorIndex::find_swaps() const {
  std::vector<bool> is_read(is_goal_.size());
  std::vector<bool> is_borrowed(is_goal_.size());
  for (const Operator& op : table_.operators) {
    for (const Literal need : op.needs) {
      if (contains_sorted(op.effects, negation(need))) continue;
      (contains_sorted(op.effects, need) ? is_borrowed : is_read)[need] = true;
    }
  }
  std::vector<Swap> swaps;
  std::vector<Swap> own;
  for (const OperatorId id : Ids<OperatorId>(table_.operators.size())) {
    if (table_[id].part == operators::Part::timed) continue;
    const auto find_own = [&](bool by_predicate, const auto& is_location) {
      own.clear();
      for (const Literal added : changes_[id]) {
        if (!is_positive(added) || !is_location(added)) continue;
        if (const std::optional<Atom> old = swapped_for(id, added, by_predicate))
          own.push_back({id, *old, atom_of(added)});
      }
    };
    find_own(false, [&](Literal added) {
      return (is_read[added] || is_borrowed[added]) && !is_goal_[added];
    });
    if (2 * own.size() != changes_[id].size())
      find_own(true,
               [&](Literal added) { return is_read[added] || std::has_single_bit(families_[id]); });
    swaps.insert(swaps.end(), own.begin(), own.end());
  }
  return swaps;
}

void OperatorIndex::find_movements() {
  const std::vector<Swap> swaps = find_swaps();
  boost::disjoint_sets_with_storage<> sets(table_.atoms.size());
  for (const Swap& swap : swaps) sets.union_set<std::size_t>(swap.from, swap.to);
  std::vector<std::uint32_t> true_atoms(table_.atoms.size());
  for (std::size_t atom = 0; atom < table_.atoms.size(); ++atom)
    true_atoms[sets.find_set(atom)] += table_.initial[atom] ? 1 : 0;

  is_location_.resize(is_goal_.size());
  is_movement_.resize(table_.operators.size());
  variables_.resize(table_.atoms.size());
  for (const Swap& swap : swaps) {
    const Atom variable(sets.find_set<std::size_t>(swap.to));
    if (true_atoms[variable] > 1) continue;
    variables_[swap.from] = variables_[swap.to] = variable;
    is_location_[positive(swap.to)] = true;
    is_movement_[swap.op] = true;
  }
}

void OperatorIndex::find_main_effects() {
  std::vector<ObjectId> subjects;
  const auto rank = [&](Literal literal) {
    const std::vector<ObjectId>& objects = table_.atoms[atom_of(literal)].arguments;
    const bool is_on_subject = std::ranges::find_first_of(objects, subjects) != objects.end();
    return std::tuple(!is_goal_[literal], !is_positive(literal), !is_on_subject,
                      achievers_[literal].size());
  };
  for (const OperatorId id : Ids<OperatorId>(table_.operators.size())) {
    subjects.clear();
    for (const Literal literal : changes_[id]) {
      const std::vector<ObjectId>& objects = table_.atoms[atom_of(literal)].arguments;
      if (!is_positive(literal) && objects.size() > 1) subjects.push_back(objects.front());
    }
    std::optional<Literal>& best = main_effects_.emplace_back();
    for (const Literal literal : changes_[id]) {
      if (!contains_sorted(table_[id].effects, literal)) continue;
      if (!best || rank(literal) < rank(*best)) best = literal;
    }
  }
}

void OperatorIndex::find_agents() {
  is_agent_.assign(table_.object_count, true);
  for (const Literal goal : table_.goal.literals) {
    for (const ObjectId object : table_.atoms[atom_of(goal)].arguments) is_agent_[object] = false;
  }
  for (const OperatorId id : Ids<OperatorId>(table_.operators.size())) {
    if (!is_movement_[id]) continue;
    for (const ObjectId moved : moved_objects_[id]) is_agent_[moved] = true;
  }
}

void OperatorIndex::index_calls() {
  for (const Operator& op : table_.operators) {
    alternatives_.resize(std::max<std::size_t>(alternatives_.size(), op.call.symbol + 1));
    std::vector<std::vector<ObjectId>>& places = alternatives_[op.call.symbol];
    places.resize(op.call.arguments.size());
    for (std::size_t place = 0; place < places.size(); ++place) {
      const ObjectId object = op.call.arguments[place];
      const auto next = std::ranges::lower_bound(places[place], object);
      if (next == places[place].end() || *next != object) places[place].insert(next, object);
    }
  }
  arguments_ = Lists<ObjectId>(table_.operators.size(), [&](const auto& emit) {
    for (const OperatorId id : Ids<OperatorId>(table_.operators.size())) {
      for (const ObjectId object : table_[id].call.arguments) emit(id, object);
    }
  });
  operator_hashes_ = sorted_hashes(
      table_.operators.size(), [&](std::size_t index) -> const auto& {
        return table_.operators[index].call;
      });
  atom_hashes_ = sorted_hashes(
      table_.atoms.size(), [&](std::size_t index) -> const auto& { return table_.atoms[index]; });
}

std::optional<OperatorId> OperatorIndex::find_operator(const operators::Call& call) const {
  return find_call<OperatorId>(
      operator_hashes_,
      call, [&](std::size_t index) -> const auto& { return table_.operators[index].call; });
}

std::optional<Atom> OperatorIndex::find_atom(const operators::Call& call) const {
  return find_call<Atom>(
      atom_hashes_, call, [&](std::size_t index) -> const auto& { return table_.atoms[index]; });
}

}  // namespace loosen::planning
