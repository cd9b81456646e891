#pragma once

#include <map>

#include "core/warning.h"
#include "grounding/instantiate/ground_plan.h"
#include "grounding/load_options.h"
#include "parser/plan_syntax.h"

namespace loosen::grounding {

/// The rules of the side files, and those that the written plan has stored, as one list.
///
/// A side file replaces only what it states again: the time of the same entry, the capacity of the
/// same resource, or the durations. Within the files, the stricter of two times for one entry
/// holds.
///
/// Throws parser::InputError for an entry that names what the task does not have, or that can be
/// read in two ways. One that merely matches no step of `plan` gets a warning.
[[nodiscard]] std::vector<parser::SideRule> read_rules(const GroundPlan& plan,
                                                       const parser::PlanSyntax& written,
                                                       const LoadOptions& options,
                                                       std::vector<Warning>& warnings);

/// By place and entry: why it fits no action and no goal of a task.
using UnfitEntries = std::map<std::string, std::string>;

[[nodiscard]] UnfitEntries unfit_entries(parser::Syntax syntax, const LoadOptions& options);

}  // namespace loosen::grounding
