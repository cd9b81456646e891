#include "grounding/check/named_objects.h"

#include <map>

#include "core/lists.h"

namespace loosen::grounding {
namespace {

using ObjectsByType = std::map<std::string_view, std::vector<std::string>>;

std::vector<bool> named_by_steps(const GroundPlan& ground) {
  std::vector<bool> named(ground.syntax().objects.size());
  for (const StepId step : Ids<StepId>(ground.size())) {
    for (const parser::ObjectId object : ground.action(step).arguments) named[object] = true;
  }
  return named;
}

/// For an object without a type, a static predicate of one argument counts as one.
ObjectsByType by_type(const parser::Syntax& syntax, const std::vector<bool>& is_wanted) {
  ObjectsByType groups;
  for_each_initial(syntax, [&](const parser::Symbol& symbol, Tuple atom) {
    if (!is_static_and_unary(symbol) || !is_wanted[atom[1]]) return;
    const parser::Object& object = syntax.objects[atom[1]];
    if (object.types.empty()) groups[symbol.name].push_back(object.name);
  });
  for (parser::ObjectId object = 0; object < is_wanted.size(); ++object) {
    if (!is_wanted[object]) continue;
    for (const parser::TypeId type : supertypes(syntax, syntax.objects[object].types)) {
      const std::string& name = syntax.types[type].name;
      if (type != parser::root_type && !name.starts_with('('))
        groups[name].push_back(syntax.objects[object].name);
    }
  }
  return groups;
}

/// Objects without any type are alike if they come first in the same predicates of the initial
/// state.
void add_untyped(const parser::Syntax& syntax, const std::vector<bool>& named,
                 std::vector<UnusedObjects>& unused) {
  std::vector<std::vector<std::uint32_t>> roles(syntax.objects.size());
  std::vector<bool> has_type(syntax.objects.size());
  for_each_initial(syntax, [&](const parser::Symbol& symbol, Tuple atom) {
    if (symbol.arity == 0) return;
    if (is_static_and_unary(symbol) || !syntax.objects[atom[1]].types.empty())
      has_type[atom[1]] = true;
    if (!has_type[atom[1]]) roles[atom[1]].push_back(atom[0]);
  });
  std::map<std::vector<std::uint32_t>, UnusedObjects> groups;
  for (parser::ObjectId object = 0; object < roles.size(); ++object) {
    if (has_type[object] || roles[object].empty()) continue;
    sort_unique(roles[object]);
    UnusedObjects& group = groups[roles[object]];
    (named[object] ? group.like : group.objects).push_back(syntax.objects[object].name);
  }
  for (auto& [shared_roles, group] : groups) {
    if (!group.like.empty() && !group.objects.empty()) unused.push_back(std::move(group));
  }
}

}  // namespace

std::vector<TypedObjects> named_objects(const GroundPlan& ground) {
  std::vector<TypedObjects> types;
  for (auto& [type, objects] : by_type(ground.syntax(), named_by_steps(ground)))
    types.push_back({std::string(type), std::move(objects)});
  return types;
}

std::vector<UnusedObjects> unused_objects(const GroundPlan& ground) {
  std::vector<bool> named = named_by_steps(ground);
  std::vector<UnusedObjects> unused;
  add_untyped(ground.syntax(), named, unused);
  named.flip();
  for (auto& [type, objects] : by_type(ground.syntax(), named))
    unused.push_back({std::string(type), {}, std::move(objects)});
  return unused;
}

}  // namespace loosen::grounding
