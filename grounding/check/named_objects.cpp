#include "grounding/check/named_objects.h"

#include <map>
#include <set>

namespace loosen::grounding {

std::vector<TypedObjects> named_objects(const GroundPlan& ground) {
  const parser::Syntax& syntax = ground.syntax();
  std::vector<bool> named(syntax.objects.size());
  for (const StepId step : Ids<StepId>(ground.size())) {
    for (const parser::ObjectId object : ground.action(step).arguments) named[object] = true;
  }
  // An untyped domain says it with static predicates, such as (truck t1).
  std::map<std::string_view, std::vector<std::string>> groups;
  for (Tuple rest = syntax.initial; !rest.empty();
       rest = rest.subspan(syntax.symbols[rest[0]].arity + 1)) {
    const parser::Symbol& symbol = syntax.symbols[rest[0]];
    if (symbol.arity != 1 || symbol.changes || symbol.kind != parser::SymbolKind::basic ||
        !named[rest[1]])
      continue;
    if (syntax.objects[rest[1]].types.empty())
      groups[symbol.name].push_back(syntax.objects[rest[1]].name);
  }
  for (parser::ObjectId object = 0; object < named.size(); ++object) {
    if (!named[object]) continue;
    std::set<parser::TypeId> seen{parser::root_type};
    for (std::vector<parser::TypeId> open = syntax.objects[object].types; !open.empty();) {
      const parser::Type& type = syntax.types[open.back()];
      const bool is_new = seen.insert(open.back()).second;
      open.pop_back();
      if (!is_new || type.name.starts_with('(')) continue;
      groups[type.name].push_back(syntax.objects[object].name);
      open.insert(open.end(), type.parents.begin(), type.parents.end());
    }
  }
  std::vector<TypedObjects> types;
  for (auto& [type, objects] : groups) types.push_back({std::string(type), std::move(objects)});
  return types;
}

}  // namespace loosen::grounding
