#pragma once

#include "postprocess/planning/operator_index.h"

namespace loosen::planning {

/// Objects that no operator tells apart, such as the slots of a tank or the trays of a kitchen.
/// Searches would otherwise try every way to choose among them. Threads share it.
class ObjectSymmetries {
 public:
  explicit ObjectSymmetries(const OperatorIndex& index);

  [[nodiscard]] bool is_trivial() const { return interchangeable_.empty(); }

 private:
  friend class SymmetricHasher;

  /// An interchangeable object in an atom, and a hash of the atom as that object sees it.
  struct Role {
    ObjectId object = 0;
    Word hash = 0;
  };

  /// By object: the first of its class.
  std::vector<ObjectId> representatives_;
  std::vector<ObjectId> interchangeable_;
  /// By atom.
  Lists<Role> roles_;
  std::size_t atom_count_;
};

/// Gives two states one hash if they differ only in the names of interchangeable objects that the
/// target treats alike. An atom with several such objects keeps their names, so a few other
/// states may share a hash too. A search that takes them for one may miss a path, no more.
class SymmetricHasher {
 public:
  explicit SymmetricHasher(const ObjectSymmetries& symmetry) : symmetries_(symmetry) {}

  /// False if the target tells all objects apart, so that there is nothing to gain.
  bool set_target(const operators::Condition& target);
  [[nodiscard]] Word of(StateView state, Simulator& simulator);

 private:
  const ObjectSymmetries& symmetries_;
  /// By object: a hash of its class and of what the target says of it, and that with a state's.
  std::vector<Word> target_hashes_;
  std::vector<Word> sums_;
};

}  // namespace loosen::planning
