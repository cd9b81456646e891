#pragma once

#include "supervise/outline.h"

/// Plans that go on with the steps that a run has, or with some of them.
namespace loosen::supervise {

struct Salvage {
  Outline outline;
  /// See `Salvaged`.
  bool is_gain = false;
};

/// The ways that tables suggest, the best first; see postprocess/repair/salvage.h.
[[nodiscard]] std::vector<Salvage> salvages(const Trouble& trouble, const Mission& mission);

/// The first of those that passes. Failing that, it keeps the old order and drops what the check
/// objects to, and in the end everything.
[[nodiscard]] Replan best_salvage(const std::vector<Salvage>& found, const Trouble& trouble,
                                  const Mission& mission);

/// The trouble's steps, and what they were to do for its goals, with the deadlines waived.
[[nodiscard]] Outline in_old_order(const Trouble& trouble);

}  // namespace loosen::supervise
