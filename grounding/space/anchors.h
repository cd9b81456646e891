#pragma once

#include "grounding/instantiate/ground_task.h"

namespace loosen::grounding {

/// Further conditions of schemas, which keep a large task's actions near a plan.
///
/// Most actions of a large task put something down where it has no reason to be: any parcel at any
/// place, any block on any other. So a schema that adds an atom like a goal's may add only those
/// that the plan adds. Atoms that steps read and leave, such as a truck's position, stay free.
struct Anchors {
  /// With their schemas. Each is an add effect whose symbol is raised by the number of symbols.
  std::vector<std::pair<std::uint32_t, parser::Application>> conditions;
  /// The true atoms of those symbols.
  std::vector<std::vector<std::uint32_t>> atoms;
};

/// `kinds` are those of `Table::object_kinds`.
[[nodiscard]] Anchors anchors_of(const GroundTask& task, std::span<const ActionId> plan,
                                 const std::vector<std::uint32_t>& kinds);

}  // namespace loosen::grounding
