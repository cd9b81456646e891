#pragma once

#include <optional>

#include "core/task.h"

namespace loosen::analysis {

/// Some steps of a task, renumbered as listed, between another initial state and goal. It drops
/// names, conditions that nothing needs or that always hold, and accesses that never clash: what is
/// left has the same valid orders and schedules. Linear in the steps' literals.
[[nodiscard]] Task subtask(const Task& task, std::span<const StepId> steps,
                           const std::vector<bool>& initial, std::span<const Literal> goal);

/// All the steps, under their own ids.
[[nodiscard]] Task simplified(const Task& task);

/// By literal: its producer, if it has just one and does not hold initially. Every consumer must
/// follow that step.
[[nodiscard]] std::vector<std::optional<StepId>> sole_producers(const Task& task);

/// The classes of two or more steps that differ in nothing but their ids, each in the order of
/// `sequence`. Exchanging two such steps turns any solution into an equally good one, so a search
/// may fix their order among themselves.
[[nodiscard]] std::vector<std::vector<StepId>> symmetry_classes(const Task& task,
                                                                std::vector<StepId> sequence);

}  // namespace loosen::analysis
