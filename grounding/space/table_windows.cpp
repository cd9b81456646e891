#include "loosen/grounding/space/table_windows.h"

#include "loosen/grounding/compile/witness.h"
#include "loosen/grounding/simulate/timed_run.h"

namespace loosen::grounding {
namespace {

using Windows = std::vector<operators::Window>;

/// The times at which the literal holds, at least epsilon away from every change.
Windows times_of(const GroundPlan& all, Literal literal, Time epsilon) {
  Windows windows;
  bool holds = all.model().initial.holds[literal] != 0;
  if (holds) windows.emplace_back();
  for (const auto& [time, point] : timed_points(all)) {
    for (const GroundEffect& effect : all.snap(point).effects) {
      const Literal change = holds ? negation(literal) : literal;
      if (std::ranges::count(effect.literals, change) == 0) continue;
      if (holds) windows.back().latest = time - epsilon;
      if (!holds) windows.push_back({time + epsilon});
      holds = !holds;
    }
  }
  return windows;
}

Windows intersection(const Windows& ones, const Windows& others) {
  Windows both;
  for (const operators::Window one : ones) {
    for (const operators::Window other : others) {
      const operators::Window shared{std::max(one.earliest, other.earliest),
                                     std::min(one.latest, other.latest)};
      if (shared.earliest <= shared.latest) both.push_back(shared);
    }
  }
  return both;
}

}  // namespace

std::optional<Windows> start_windows(const GroundPlan& all, StepId step, Time duration,
                                     Time epsilon, const TableFormulas& formulas) {
  Windows starts;
  if (all.model().timed.empty()) return starts;
  const KeptList<Snap> snaps = all.action(step).snaps;
  for (std::size_t phase = 0; phase < snaps.size(); ++phase) {
    std::vector<Literal> literals;
    append_conjuncts(all.model(), snaps[phase].condition, literals);
    for (const Literal literal : literals) {
      if (!formulas.is_timed(atom_of(literal))) continue;
      Windows own = times_of(all, literal, epsilon);
      for (operators::Window& window : own) {
        if (phase == parser::at_end) window.earliest -= duration;
        if (phase != parser::at_start) window.latest -= duration;
      }
      starts = intersection(starts.empty() ? Windows(1) : starts, own);
      if (starts.empty()) return std::nullopt;
    }
  }
  return starts;
}

}  // namespace loosen::grounding
