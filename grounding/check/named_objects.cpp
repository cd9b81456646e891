#include "grounding/check/named_objects.h"

#include <map>

namespace loosen::grounding {

std::vector<TypedObjects> named_objects(const GroundPlan& ground) {
  const parser::Syntax& syntax = ground.syntax();
  std::vector<bool> named(syntax.objects.size());
  for (const StepId step : Ids<StepId>(ground.size())) {
    for (const parser::ObjectId object : ground.action(step).arguments) named[object] = true;
  }
  std::map<std::string_view, std::vector<std::string>> groups;
  for_each_initial(syntax, [&](const parser::Symbol& symbol, Tuple atom) {
    if (!is_static_and_unary(symbol) || !named[atom[1]]) return;
    const parser::Object& object = syntax.objects[atom[1]];
    if (object.types.empty()) groups[symbol.name].push_back(object.name);
  });
  for (parser::ObjectId object = 0; object < named.size(); ++object) {
    if (!named[object]) continue;
    for (const parser::TypeId type : supertypes(syntax, syntax.objects[object].types)) {
      const std::string& name = syntax.types[type].name;
      if (type != parser::root_type && !name.starts_with('('))
        groups[name].push_back(syntax.objects[object].name);
    }
  }
  std::vector<TypedObjects> types;
  for (auto& [type, objects] : groups) types.push_back({std::string(type), std::move(objects)});
  return types;
}

}  // namespace loosen::grounding
