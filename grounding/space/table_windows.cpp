#include "grounding/space/table_windows.h"

#include "grounding/compile/witness.h"
#include "grounding/simulate/timed_run.h"

namespace loosen::grounding {

TableWindows::TableWindows(const GroundPlan& all, const TableFormulas& formulas, Time epsilon,
                           const LoadOptions& options)
    : all_(all), formulas_(formulas), epsilon_(epsilon), options_(options) {
  for (const auto& [time, point] : timed_points(all)) {
    for (const GroundEffect& effect : all.snap(point).effects) {
      for (const Literal literal : effect.literals)
        changes_[atom_of(literal)].push_back({time, literal});
    }
  }
}

/// The times at which the literal holds, at least epsilon away from every change.
TableWindows::Windows TableWindows::times_of(Literal literal) const {
  Windows windows;
  bool holds = all_.model().initial.holds[literal] != 0;
  if (holds) windows.emplace_back();
  for (const Change change : changes_.at(atom_of(literal))) {
    if ((change.literal == literal) == holds) continue;
    if (holds)
      windows.back().latest =
          options_.within_margin(windows.back().earliest, change.time - epsilon_);
    if (!holds) windows.push_back({change.time + epsilon_});
    holds = !holds;
  }
  return windows;
}

std::optional<operators::StartWindows> TableWindows::of(StepId step, Time duration) {
  if (changes_.empty()) return operators::StartWindows();
  std::vector<operators::TimedNeed> needs;
  const KeptList<Snap> snaps = all_.action(step).snaps;
  for (std::size_t phase = 0; phase < snaps.size(); ++phase) {
    std::vector<Literal> literals;
    append_conjuncts(all_.model(), snaps[phase].condition, literals);
    for (const Literal literal : literals) {
      if (!formulas_.is_timed(atom_of(literal))) continue;
      std::shared_ptr<const Windows>& windows = known_[literal];
      if (!windows) windows = std::make_shared<const Windows>(times_of(literal));
      needs.push_back({.windows = windows,
                       .from = phase == parser::at_end ? duration : 0,
                       .until = phase == parser::at_start ? 0 : duration});
    }
  }
  return operators::StartWindows::of(std::move(needs));
}

}  // namespace loosen::grounding
