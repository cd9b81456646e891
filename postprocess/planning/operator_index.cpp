#include "postprocess/planning/operator_index.h"

#include <bit>
#include <tuple>

#include <boost/container_hash/hash.hpp>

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

void OperatorIndex::find_movements() {
  const auto predicate_of = [&](Literal literal) { return table_.atoms[atom_of(literal)].symbol; };
  std::vector<bool> is_read(is_goal_.size());
  for (const Operator& op : table_.operators) {
    for (const Literal need : op.needs) {
      const bool is_left = !contains_sorted(op.effects, negation(need));
      if (is_left && !contains_sorted(op.effects, need)) is_read[need] = true;
    }
  }
  is_location_.resize(is_goal_.size());
  for (const OperatorId id : Ids<OperatorId>(table_.operators.size())) {
    std::uint64_t family = 0;
    for (const Literal literal : changes_[id])
      family |= Word{1} << predicate_of(literal) % word_bits;
    families_.push_back(family);
    bool is_movement = false;
    for (const Literal added : changes_[id]) {
      const auto is_swapped = [&](Literal other) {
        return !is_positive(other) && predicate_of(other) == predicate_of(added) &&
               contains_sorted(table_[id].needs, negation(other));
      };
      if (!is_positive(added) || !(is_read[added] || std::has_single_bit(family))) continue;
      if (std::ranges::none_of(changes_[id], is_swapped)) continue;
      is_location_[added] = true;
      is_movement = true;
    }
    is_movement_.push_back(is_movement);
  }
}

void OperatorIndex::find_main_effects() {
  const auto rank = [&](Literal literal) {
    return std::tuple(!is_goal_[literal], !is_positive(literal), achievers_[literal].size());
  };
  for (const OperatorId id : Ids<OperatorId>(table_.operators.size())) {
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
