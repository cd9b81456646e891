#pragma once

#include "grounding/space/table_formulas.h"

namespace loosen::grounding {

/// Turns each fluent that steps only borrow from into a resource, so that they may overlap.
///
/// Every step that changes such a fluent takes a constant amount at its start, and gives it back at
/// its end. Nothing reads it but those starts, which compare it with a constant. Its value is then
/// the initial one less what the running steps hold, and each comparison bounds that sum. The least
/// bound is the capacity.
void find_resources(const TableFormulas& formulas, operators::Table& table);

}  // namespace loosen::grounding
