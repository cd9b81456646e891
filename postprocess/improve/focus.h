#pragma once

#include "postprocess/improve/workshop.h"

namespace loosen::improving {

/// Which objects a search may move: it uses an operator only if all its owners are in focus.
class Focus {
 public:
  enum class Breadth : std::uint8_t {
    /// Not just the owners but all arguments must be among the chosen objects.
    narrow,
    chosen,
    agents,
    all
  };

  explicit Focus(const Catalogue& catalogue)
      : catalogue_(catalogue), objects_(catalogue.table().object_count) {}

  void clear() { objects_.clear(); }
  void add(std::span<const ObjectId> objects) {
    for (const ObjectId object : objects) objects_.add(object);
  }

  [[nodiscard]] bool allows(OperatorId op) const {
    if (breadth == Breadth::all) return true;
    if (breadth == Breadth::narrow) {
      return std::ranges::all_of(catalogue_.arguments(op),
                                 [&](ObjectId object) { return objects_.has(object); });
    }
    return std::ranges::all_of(catalogue_.owners(op), [&](ObjectId owner) {
      return objects_.has(owner) || (breadth == Breadth::agents && catalogue_.is_agent(owner));
    });
  }

  /// What is in focus beside the chosen objects.
  Breadth breadth = Breadth::chosen;

 private:
  const Catalogue& catalogue_;
  Marks objects_;
};

}  // namespace loosen::improving
