#include "grounding/load/specificity.h"

#include <algorithm>

namespace loosen::grounding {
namespace {

std::size_t repeated_variables(const StepPattern& pattern) {
  std::size_t repeats = 0;
  for (std::size_t position = 0; position < pattern.arguments.size(); ++position) {
    const std::string_view variable = pattern.arguments[position].variable;
    if (!variable.empty() && pattern.position_of(variable) < position) ++repeats;
  }
  return repeats;
}

bool is_argument_within(const ArgumentPattern& inner, const ArgumentPattern& outer,
                        ObjectSets& sets) {
  if (inner.object) return outer.accepts(*inner.object);
  if (outer.object) return false;
  if (outer.set == nullptr) return true;
  return inner.set != nullptr && sets.is_within(*inner.set, *outer.set);
}

bool is_restricted(const ArgumentPattern& argument) {
  return argument.object || argument.set != nullptr;
}

bool are_one_object(const ArgumentPattern& one, const ArgumentPattern& other) {
  if (one.object) return one.object == other.object;
  return !one.variable.empty() && one.variable == other.variable;
}

bool is_pattern_within(const StepPattern& inner, const StepPattern& outer, ObjectSets& sets) {
  if (!fits_glob(inner.action, outer.action)) return false;
  if (outer.any_argument) {
    return std::ranges::any_of(inner.demands(), [&](const ArgumentPattern& argument) {
      return is_argument_within(argument, *outer.any_argument, sets);
    });
  }
  if (std::ranges::none_of(outer.arguments, is_restricted) && repeated_variables(outer) == 0)
    return true;
  if (inner.arguments.size() != outer.arguments.size()) return false;
  for (std::size_t position = 0; position < outer.arguments.size(); ++position) {
    const ArgumentPattern& own = inner.arguments[position];
    const ArgumentPattern& wider = outer.arguments[position];
    if (!is_argument_within(own, wider, sets)) return false;
    const std::size_t first = wider.variable.empty() ? position : outer.position_of(wider.variable);
    if (first < position && !are_one_object(inner.arguments[first], own)) return false;
  }
  return true;
}

}  // namespace

Specificity specificity_of(const StepPattern& pattern) {
  using Naming = Specificity::Naming;
  Specificity specificity{.restrictions = repeated_variables(pattern)};
  for (const ArgumentPattern& argument : pattern.arguments) {
    if (argument.object) ++specificity.objects;
    if (argument.set != nullptr) ++specificity.restrictions;
  }
  if (pattern.action != "*") specificity.action = Naming::several;
  if (pattern.is_action_exact) specificity.action = Naming::one;
  if (const std::optional<ArgumentPattern>& argument = pattern.any_argument) {
    if (argument->set != nullptr) specificity.any_argument = Naming::several;
    if (argument->object) specificity.any_argument = Naming::one;
  }
  return specificity;
}

bool is_special_case(const StepPattern& one, const StepPattern& other, ObjectSets& sets) {
  return is_pattern_within(one, other, sets) && !is_pattern_within(other, one, sets);
}

}  // namespace loosen::grounding
