#include "output/view/call.h"

#include <algorithm>
#include <tuple>

namespace loosen::output {

CallWords::CallWords(std::string_view action) {
  if (action.starts_with('(') && action.ends_with(')'))
    action = action.substr(1, action.size() - 2);
  name = action.substr(0, action.find(' '));
  action.remove_prefix(name.size());
  while (!action.empty()) {
    action.remove_prefix(1);
    arguments.push_back(action.substr(0, action.find(' ')));
    action.remove_prefix(arguments.back().size());
  }
}

std::string_view atom_in(std::string_view condition) {
  constexpr std::string_view negation = "(not ";
  if (!condition.starts_with(negation)) return condition;
  return condition.substr(negation.size(), condition.size() - negation.size() - 1);
}

bool precedes_by_name(std::string_view one, std::string_view other) {
  const auto key = [](std::string_view name) {
    const std::size_t stem = name.find_last_not_of("0123456789") + 1;
    return std::tuple(name.substr(0, stem), name.size(), name);
  };
  return key(one) < key(other);
}

}  // namespace loosen::output
