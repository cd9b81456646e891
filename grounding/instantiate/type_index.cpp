#include "grounding/instantiate/type_index.h"

#include <algorithm>

namespace loosen::grounding {

using parser::ObjectId;
using parser::TypeId;

std::set<TypeId> supertypes(const parser::Syntax& syntax, std::vector<TypeId> types) {
  std::set<TypeId> above{parser::root_type};
  while (!types.empty()) {
    const std::vector<TypeId>& parents = syntax.types[types.back()].parents;
    const bool is_new = above.insert(types.back()).second;
    types.pop_back();
    if (is_new) types.insert(types.end(), parents.begin(), parents.end());
  }
  return above;
}

TypeIndex::TypeIndex(const parser::Syntax& syntax)
    : syntax_(syntax),
      children_(syntax.types.size()),
      below_(syntax.types.size()),
      objects_(syntax.types.size()) {
  for (TypeId type = 0; type < syntax.types.size(); ++type) {
    for (const TypeId parent : syntax.types[type].parents) children_[parent].push_back(type);
  }
}

bool TypeIndex::is_a(ObjectId object, TypeId type) {
  if (type == parser::root_type) return true;
  std::vector<bool>& below = below_[type];
  if (below.empty()) {
    below.resize(syntax_.types.size());
    for (std::vector<TypeId> open{type}; !open.empty();) {
      const TypeId next = open.back();
      open.pop_back();
      if (!below[next]) open.insert(open.end(), children_[next].begin(), children_[next].end());
      below[next] = true;
    }
  }
  const std::vector<TypeId>& types = syntax_.objects[object].types;
  return below[parser::root_type] ||
         std::any_of(types.begin(), types.end(), [&](TypeId own) { return below[own]; });
}

const std::vector<ObjectId>& TypeIndex::objects_of(TypeId type) {
  if (!objects_[type]) {
    objects_[type].emplace();
    for (ObjectId object = 0; object < syntax_.objects.size(); ++object) {
      if (is_a(object, type)) objects_[type]->push_back(object);
    }
  }
  return *objects_[type];
}

}  // namespace loosen::grounding
