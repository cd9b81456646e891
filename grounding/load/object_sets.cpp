#include "grounding/load/object_sets.h"

#include "core/lists.h"
#include "grounding/instantiate/lifted_task.h"

namespace loosen::grounding {

bool fits_glob(std::string_view name, std::string_view glob) {
  std::size_t star = glob.find('*');
  if (star == std::string_view::npos) return name == glob;
  if (!name.starts_with(glob.substr(0, star))) return false;
  name.remove_prefix(star);
  glob.remove_prefix(star + 1);
  // Taking each middle part at its first place leaves the most for the others.
  while ((star = glob.find('*')) != std::string_view::npos) {
    const std::size_t place = name.find(glob.substr(0, star));
    if (place == std::string_view::npos) return false;
    name.remove_prefix(place + star);
    glob.remove_prefix(star + 1);
  }
  return name.ends_with(glob);
}

void ObjectSets::find_predicate_members() {
  predicate_members_.resize(syntax_.symbols.size());
  for_each_initial(syntax_, [&](const parser::Symbol& symbol, Tuple atom) {
    if (is_static_and_unary(symbol) &&
        (!syntax_.declares_types || syntax_.objects[atom[1]].types.empty()))
      predicate_members_[atom[0]].push_back(atom[1]);
  });
}

const std::vector<parser::ObjectId>* ObjectSets::members_of_predicate(std::string_view name) {
  const std::optional<parser::SymbolId> symbol = syntax_.predicate_names.find(name);
  if (!symbol || !is_static_and_unary(syntax_.symbols[*symbol])) return nullptr;
  if (predicate_members_.empty()) find_predicate_members();
  const std::vector<parser::ObjectId>& members = predicate_members_[*symbol];
  return members.empty() && syntax_.declares_types ? nullptr : &members;
}

const ObjectSet* ObjectSets::of_type(std::string_view name) {
  if (const auto known = by_type_.find(name); known != by_type_.end()) return &known->second;
  ObjectSet set{.declared_type = syntax_.type_names.find(name)};
  const std::vector<parser::ObjectId>* members = members_of_predicate(name);
  if (!set.declared_type && members == nullptr) return nullptr;
  if (set.declared_type) set.objects = types_.objects_of(*set.declared_type);
  if (members != nullptr) set.objects.insert(set.objects.end(), members->begin(), members->end());
  sort_unique(set.objects);
  return &by_type_.emplace(name, std::move(set)).first->second;
}

const ObjectSet& ObjectSets::of_glob(std::string_view glob) {
  if (const auto known = by_glob_.find(glob); known != by_glob_.end()) return known->second;
  ObjectSet set{.glob = std::string(glob)};
  for (parser::ObjectId object = 0; object < syntax_.objects.size(); ++object) {
    if (fits_glob(syntax_.objects[object].name, glob)) set.objects.push_back(object);
  }
  return by_glob_.emplace(glob, std::move(set)).first->second;
}

std::vector<std::string_view> ObjectSets::type_names() {
  std::vector<std::string_view> names;
  for (const parser::Type& type : syntax_.types) names.push_back(type.name);
  for (const parser::Symbol& symbol : syntax_.symbols) {
    if (members_of_predicate(symbol.name) != nullptr) names.push_back(symbol.name);
  }
  return names;
}

bool ObjectSets::is_within(const ObjectSet& inner, const ObjectSet& outer) {
  if (!inner.glob.empty() && !outer.glob.empty()) return fits_glob(inner.glob, outer.glob);
  const auto [known, is_new] = inclusions_.try_emplace({&inner, &outer});
  if (is_new) {
    known->second = inner.declared_type && outer.declared_type
                        ? supertypes(syntax_, {*inner.declared_type}).contains(*outer.declared_type)
                        : std::ranges::includes(outer.objects, inner.objects);
  }
  return known->second;
}

}  // namespace loosen::grounding
