#include "grounding/load/step_matcher.h"

namespace loosen::grounding {

bool accepts_arguments(const StepPattern& pattern, Tuple objects) {
  for (std::size_t position = 0; position < pattern.arguments.size(); ++position) {
    const ArgumentPattern& argument = pattern.arguments[position];
    if (!argument.accepts(objects[position])) return false;
    if (argument.variable.empty()) continue;
    if (objects[pattern.position_of(argument.variable)] != objects[position]) return false;
  }
  return true;
}

namespace {

/// The position of the smallest set, if that has fewer than `limit` objects.
std::optional<std::uint32_t> smallest_set(const StepPattern& pattern, std::size_t limit) {
  std::optional<std::uint32_t> smallest;
  for (std::uint32_t position = 0; position < pattern.arguments.size(); ++position) {
    const ObjectSet* set = pattern.arguments[position].set;
    if (set == nullptr || set->objects.size() >= limit) continue;
    limit = set->objects.size();
    smallest = position;
  }
  return smallest;
}

}  // namespace

StepMatcher::StepMatcher(const GroundPlan& plan)
    : plan_(plan), by_schema_(plan.syntax().actions.size(), [&](const auto& emit) {
        for (const StepId step : Ids<StepId>(plan.size())) emit(plan.action(step).schema, step);
      }) {}

std::span<const StepId> StepMatcher::look_up(std::uint32_t schema, const Positions& positions,
                                             Tuple objects) {
  if (positions.empty() || by_schema_[schema].empty()) return by_schema_[schema];
  const auto [shape, is_new] = shapes_.try_emplace({schema, positions});
  ShapeIndex& index = shape->second;
  if (is_new) {
    std::vector<parser::ObjectId> key(positions.size());
    for (const StepId step : by_schema_[schema]) {
      for (std::size_t i = 0; i < key.size(); ++i)
        key[i] = plan_.action(step).arguments[positions[i]];
      const std::uint32_t entry = index.objects.insert(key).first;
      index.steps.resize(index.objects.size());
      index.steps[entry].push_back(step);
    }
  }
  const std::optional<std::uint32_t> entry = index.objects.find(objects);
  return entry ? index.steps[*entry] : std::span<const StepId>();
}

void StepMatcher::append_by_position(const StepPattern& pattern, std::uint32_t schema,
                                     std::vector<StepId>& steps) {
  const std::size_t arity = plan_.syntax().actions[schema].parameters.size();
  if (!pattern.arguments.empty() && pattern.arguments.size() != arity) return;
  Positions positions;
  std::vector<parser::ObjectId> objects;
  for (std::uint32_t position = 0; position < pattern.arguments.size(); ++position) {
    const ArgumentPattern& argument = pattern.arguments[position];
    if (argument.is_unknown) return;
    if (!argument.object) continue;
    positions.push_back(position);
    objects.push_back(*argument.object);
  }
  const auto append_accepted = [&](std::span<const StepId> candidates) {
    for (const StepId step : candidates) {
      if (accepts_arguments(pattern, plan_.action(step).arguments)) steps.push_back(step);
    }
  };
  const std::span<const StepId> candidates = look_up(schema, positions, objects);
  const std::optional<std::uint32_t> narrowest = smallest_set(pattern, candidates.size());
  if (!narrowest) return append_accepted(candidates);
  // It is less work to look up each object of the set than to try each candidate.
  positions.push_back(*narrowest);
  objects.emplace_back();
  for (const parser::ObjectId object : pattern.arguments[*narrowest].set->objects) {
    objects.back() = object;
    append_accepted(look_up(schema, positions, objects));
  }
}

void StepMatcher::append_by_any_argument(const ArgumentPattern& argument,
                                         std::vector<StepId>& steps) {
  const std::size_t object_count = plan_.syntax().objects.size();
  if (by_object_.size() != object_count) {
    by_object_ = Lists<StepId>(object_count, [&](const auto& emit) {
      for (const StepId step : Ids<StepId>(plan_.size())) {
        for (const parser::ObjectId object : plan_.action(step).arguments) emit(object, step);
      }
    });
  }
  const auto append = [&](parser::ObjectId object) {
    steps.insert(steps.end(), by_object_[object].begin(), by_object_[object].end());
  };
  if (argument.object) {
    append(*argument.object);
  } else if (argument.set != nullptr) {
    for (const parser::ObjectId object : argument.set->objects) append(object);
  } else if (!argument.is_unknown) {
    for (parser::ObjectId object = 0; object < object_count; ++object) append(object);
  }
}

std::vector<StepId> StepMatcher::matching(const StepPattern& pattern) {
  std::vector<StepId> steps;
  if (pattern.any_argument) {
    append_by_any_argument(*pattern.any_argument, steps);
  } else {
    for (const std::uint32_t schema : pattern.schemas) append_by_position(pattern, schema, steps);
  }
  sort_unique(steps);
  return steps;
}

}  // namespace loosen::grounding
