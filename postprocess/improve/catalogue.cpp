#include "postprocess/improve/catalogue.h"

#include <bit>
#include <map>
#include <tuple>

#include <boost/container_hash/hash.hpp>

namespace loosen::improving {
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

Catalogue::Catalogue(const Table& table) : table_(table), is_goal_(2 * table.atoms.size()) {
  for (const Literal literal : table.goal.literals) is_goal_[literal] = true;
  find_changes();
  find_owners();
  find_means();
  find_purposes();
  find_agents();
  index_calls();
  index_needs();
}

void Catalogue::find_changes() {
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

void Catalogue::find_owners() {
  const auto changes_object = [&](OperatorId id, ObjectId object, bool adding) {
    return std::ranges::any_of(changes_[id], [&](Literal literal) {
      return is_positive(literal) == adding &&
             std::ranges::count(table_.atoms[atom_of(literal)].arguments, object) > 0;
    });
  };
  owners_ = Lists<ObjectId>(table_.operators.size(), [&](const auto& emit) {
    for (const OperatorId id : Ids<OperatorId>(table_.operators.size())) {
      for (const ObjectId object : table_[id].call.arguments) {
        if (changes_object(id, object, false) && changes_object(id, object, true)) emit(id, object);
      }
    }
  });
}

void Catalogue::find_means() {
  const auto predicate_of = [&](Literal literal) { return table_.atoms[atom_of(literal)].symbol; };
  std::vector<bool> is_read(is_goal_.size());
  for (const Operator& op : table_.operators) {
    for (const Literal need : op.needs) {
      const bool is_left = !contains_sorted(op.effects, negation(need));
      if (is_left && !contains_sorted(op.effects, need)) is_read[need] = true;
    }
  }
  is_position_.resize(is_goal_.size());
  for (const OperatorId id : Ids<OperatorId>(table_.operators.size())) {
    std::uint64_t family = 0;
    for (const Literal literal : changes_[id])
      family |= Word{1} << predicate_of(literal) % word_bits;
    families_.push_back(family);
    bool is_means = false;
    for (const Literal added : changes_[id]) {
      const auto is_swapped = [&](Literal other) {
        return !is_positive(other) && predicate_of(other) == predicate_of(added) &&
               contains_sorted(table_[id].needs, negation(other));
      };
      if (!is_positive(added) || !(is_read[added] || std::has_single_bit(family))) continue;
      if (std::ranges::none_of(changes_[id], is_swapped)) continue;
      is_position_[added] = true;
      is_means = true;
    }
    is_means_.push_back(is_means);
  }
}

void Catalogue::find_purposes() {
  const auto rank = [&](Literal literal) {
    return std::tuple(!is_goal_[literal], !is_positive(literal), achievers_[literal].size());
  };
  for (const OperatorId id : Ids<OperatorId>(table_.operators.size())) {
    std::optional<Literal>& best = purposes_.emplace_back();
    for (const Literal literal : changes_[id]) {
      if (!contains_sorted(table_[id].effects, literal)) continue;
      if (!best || rank(literal) < rank(*best)) best = literal;
    }
  }
}

void Catalogue::find_agents() {
  is_agent_.assign(table_.object_count, true);
  for (const Literal goal : table_.goal.literals) {
    for (const ObjectId object : table_.atoms[atom_of(goal)].arguments) is_agent_[object] = false;
  }
  for (const OperatorId id : Ids<OperatorId>(table_.operators.size())) {
    if (!is_means_[id]) continue;
    for (const ObjectId owner : owners_[id]) is_agent_[owner] = true;
  }
}

void Catalogue::index_calls() {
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

/// An operator waits on its need whose predicate has the smallest share of true atoms.
void Catalogue::index_needs() {
  std::map<std::uint32_t, std::pair<double, double>> counts;
  for (const Atom atom : Ids<Atom>(table_.atoms.size())) {
    auto& [true_atoms, all_atoms] = counts[table_.atoms[atom].symbol];
    true_atoms += table_.initial[atom] ? 1 : 0;
    all_atoms += 1;
  }
  std::vector<double> shares;
  for (const operators::Call& atom : table_.atoms)
    shares.push_back((counts[atom.symbol].first + 1) / counts[atom.symbol].second);
  const std::size_t always = table_.atoms.size();
  watchers_ = Lists<OperatorId>(always + 1, [&](const auto& emit) {
    for (const OperatorId id : Ids<OperatorId>(table_.operators.size())) {
      std::size_t rarest = always;
      for (const Literal need : table_[id].needs) {
        if (is_positive(need) && (rarest == always || shares[atom_of(need)] < shares[rarest]))
          rarest = atom_of(need);
      }
      emit(rarest, id);
    }
  });
}

std::optional<OperatorId> Catalogue::find_operator(const operators::Call& call) const {
  return find_call<OperatorId>(
      operator_hashes_,
      call, [&](std::size_t index) -> const auto& { return table_.operators[index].call; });
}

std::optional<Atom> Catalogue::find_atom(const operators::Call& call) const {
  return find_call<Atom>(
      atom_hashes_, call, [&](std::size_t index) -> const auto& { return table_.atoms[index]; });
}

std::size_t Catalogue::applicable(StateView state, std::vector<OperatorId>& found) const {
  found.clear();
  std::size_t tested = 0;
  const auto test = [&](std::size_t list) {
    tested += watchers_[list].size();
    for (const OperatorId id : watchers_[list]) {
      if (all_hold(state, table_[id].needs)) found.push_back(id);
    }
  };
  test(table_.atoms.size());
  for (std::size_t word = 0; word * word_bits < table_.atoms.size(); ++word) {
    for (Word bits = state[word]; bits != 0; bits &= bits - 1)
      test(word * word_bits + std::countr_zero(bits));
  }
  return tested;
}

}  // namespace loosen::improving
