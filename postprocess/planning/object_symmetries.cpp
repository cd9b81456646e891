#include "postprocess/planning/object_symmetries.h"

#include <bit>
#include <map>

namespace loosen::planning {
namespace {

Word mixed(Word word) {
  constexpr Word golden_ratio = 0x9E3779B97F4A7C15U;
  word = (word + 1) * golden_ratio;
  word = (word ^ word >> 32U) * golden_ratio;
  return word ^ word >> 32U;
}

/// Of a call in which `own` has lost its name, and each other object has the name given.
template <class Name>
Word hash_around(const operators::Call& call, ObjectId own, const Name& name) {
  Word hash = mixed(call.symbol);
  for (const ObjectId object : call.arguments)
    hash = mixed(hash + (object == own ? 0 : Word{1} + name(object)));
  return hash;
}

/// Two objects are of one class if each has the other's operators, with the same further arguments
/// and at the same price.
std::vector<ObjectId> find_representatives(const Table& table) {
  std::vector<Word> sums(table.object_count);
  for (const Operator& op : table.operators) {
    const Word price = mixed(std::bit_cast<Word>(op.cost) + op.duration);
    for (const ObjectId own : op.call.arguments)
      sums[own] += mixed(price + hash_around(op.call, own, std::identity()));
  }
  std::map<Word, ObjectId> firsts;
  std::vector<ObjectId> representatives;
  for (ObjectId object = 0; object < table.object_count; ++object)
    representatives.push_back(
        sums[object] == 0 ? object : firsts.try_emplace(sums[object], object).first->second);
  return representatives;
}

}  // namespace

ObjectSymmetries::ObjectSymmetries(const OperatorIndex& index)
    : representatives_(find_representatives(index.table())),
      atom_count_(index.table().atoms.size()) {
  const Table& table = index.table();
  std::vector<bool> has_peer(table.object_count);
  for (ObjectId object = 0; object < table.object_count; ++object) {
    if (representatives_[object] != object)
      has_peer[object] = has_peer[representatives_[object]] = true;
  }
  for (ObjectId object = 0; object < table.object_count; ++object) {
    if (has_peer[object]) interchangeable_.push_back(object);
  }
  const auto representative_of = [&](ObjectId object) { return representatives_[object]; };
  roles_ = Lists<Role>(atom_count_, [&](const auto& emit) {
    for (const Atom atom : Ids<Atom>(atom_count_)) {
      for (const ObjectId own : table.atoms[atom].arguments) {
        if (has_peer[own])
          emit(atom, Role{own, hash_around(table.atoms[atom], own, representative_of)});
      }
    }
  });
}

bool SymmetricHasher::set_target(const operators::Condition& target) {
  if (symmetries_.is_trivial()) return false;
  target_hashes_.resize(symmetries_.representatives_.size());
  for (const ObjectId object : symmetries_.interchangeable_)
    target_hashes_[object] = mixed(symmetries_.representatives_[object]);
  for (const Literal literal : target.literals) {
    const std::span<const ObjectSymmetries::Role> roles = symmetries_.roles_[atom_of(literal)];
    // Objects that the target relates to each other keep their names.
    for (const ObjectSymmetries::Role role : roles)
      target_hashes_[role.object] +=
          mixed(roles.size() > 1 ? role.object + literal : role.hash + literal % 2);
  }
  sums_.clear();
  for (const ObjectId object : symmetries_.interchangeable_)
    sums_.push_back(target_hashes_[object]);
  std::ranges::sort(sums_);
  const bool has_equals = std::ranges::adjacent_find(sums_) != sums_.end();
  sums_.resize(target_hashes_.size());
  return has_equals;
}

Word SymmetricHasher::of(StateView state, Simulator& simulator) {
  for (const ObjectId object : symmetries_.interchangeable_) sums_[object] = target_hashes_[object];
  Word hash = 0;
  const std::size_t atom_words = symmetries_.atom_count_ / word_bits + 1;
  for (std::size_t word = 0; word < atom_words; ++word) {
    simulator.work += std::popcount(state[word]) / 4;
    for (Word bits = state[word]; bits != 0; bits &= bits - 1) {
      const std::size_t atom = word * word_bits + std::countr_zero(bits);
      const std::span<const ObjectSymmetries::Role> roles = symmetries_.roles_[atom];
      if (roles.size() != 1) hash += mixed(atom);
      if (roles.size() == 1) sums_[roles[0].object] += roles[0].hash;
    }
  }
  for (const ObjectId object : symmetries_.interchangeable_) hash += mixed(sums_[object]);
  for (const Word fluent : state.subspan(atom_words)) hash = mixed(hash + fluent);
  return hash;
}

}  // namespace loosen::planning
