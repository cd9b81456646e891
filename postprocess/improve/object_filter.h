#pragma once

#include "postprocess/improve/worker.h"

namespace loosen::improving {

/// Which objects a search may move: it uses an operator only if it moves no others.
class ObjectFilter {
 public:
  enum class Breadth : std::uint8_t {
    /// Not just the moved objects but all arguments must be among the chosen objects.
    narrow,
    chosen,
    agents,
    all
  };

  explicit ObjectFilter(const OperatorIndex& index)
      : index_(index), objects_(index.table().object_count) {}

  void clear() { objects_.clear(); }
  void add(std::span<const ObjectId> objects) {
    for (const ObjectId object : objects) objects_.add(object);
  }

  [[nodiscard]] bool allows(OperatorId op) const {
    if (breadth == Breadth::all) return true;
    if (breadth == Breadth::narrow) {
      return std::ranges::all_of(index_.arguments(op),
                                 [&](ObjectId object) { return objects_.has(object); });
    }
    return std::ranges::all_of(index_.moved_objects(op), [&](ObjectId moved) {
      return objects_.has(moved) || (breadth == Breadth::agents && index_.is_agent(moved));
    });
  }

  /// What it may move beside the chosen objects.
  Breadth breadth = Breadth::chosen;

 private:
  const OperatorIndex& index_;
  Marks objects_;
};

}  // namespace loosen::improving
