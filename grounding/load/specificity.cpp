#include "loosen/grounding/load/specificity.h"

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

bool is_pattern_within(const StepPattern& inner, const StepPattern& outer, ObjectSets& sets) {
  if (!fits_glob(inner.action, outer.action) || repeated_variables(outer) > 0) return false;
  if (outer.demands().empty()) return true;
  if (inner.any_argument.has_value() != outer.any_argument.has_value()) return false;
  return std::ranges::equal(inner.demands(), outer.demands(),
                            [&](const ArgumentPattern& one, const ArgumentPattern& other) {
                              return is_argument_within(one, other, sets);
                            });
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
