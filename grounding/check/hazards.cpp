#include "grounding/check/hazards.h"

#include <map>
#include <set>

#include "core/lists.h"

namespace loosen::grounding {
namespace {

class HazardFinder {
 public:
  explicit HazardFinder(const GroundPlan& plan)
      : plan_(plan), is_timed_(plan.model().atoms.size()) {
    for (const Snap& literal : plan.model().timed)
      for_each_write(literal, [&](Atom atom, bool /*is_conditional*/) { is_timed_[atom] = true; });
    writers_ = Lists<StepId>(is_timed_.size(), [&](const auto& emit) {
      for (const StepId step : Ids<StepId>(plan.size())) {
        for (const Snap& snap : plan.action(step).snaps)
          for_each_write(snap, [&](Atom atom, bool /*is_conditional*/) { emit(atom, step); });
      }
    });
  }

  std::vector<Hazard> find(const TemporalPlan& compiled) {
    for (const StepId step : Ids<StepId>(plan_.size())) add_writes(step);
    add_watched_writers(compiled);
    if (hazards_.empty()) return {};
    for (const StepId step : Ids<StepId>(plan_.size())) add_reads(step);

    std::vector<Hazard> found;
    for (auto& [atom, hazard] : hazards_) {
      hazard.steps.insert(hazard.steps.end(), writers_[atom].begin(), writers_[atom].end());
      sort_unique(hazard.steps);
      sort_unique(hazard.writers);
      if (hazard.steps.size() < 2) continue;
      hazard.condition = plan_.name(atom);
      found.push_back(std::move(hazard));
    }
    return found;
  }

 private:
  /// A start is never out of order, since the dispatcher chooses it.
  void add_writes(StepId step) {
    for_each_write(plan_.snap(start_of(step)), [&](Atom atom, bool /*is_conditional*/) {
      if (is_timed_[atom]) hazards_.try_emplace(atom);
    });
    // An instantaneous action takes effect by the time that it is reported.
    const bool is_durative = plan_.action(step).is_durative();
    const Snap& last = plan_.snap(is_durative ? end_of(step) : start_of(step));
    for_each_write(last, [&](Atom atom, bool is_conditional) {
      if (is_timed_[atom] || (is_conditional && is_durative))
        hazards_[atom].writers.push_back(step);
    });
  }

  /// A watched condition keeps the writes to all its atoms in one order, timed literals included.
  void add_watched_writers(const TemporalPlan& compiled) {
    std::set<std::pair<Atom, Atom>> watched_together;
    for (const TemporalStep& step : compiled.steps) {
      for (const Atom timed : step.watches) {
        if (!is_timed_[timed]) continue;
        for (const Atom other : step.watches) {
          if (!writers_[other].empty()) watched_together.emplace(timed, other);
        }
      }
    }
    for (const auto& [timed, other] : watched_together) {
      std::vector<StepId>& steps = hazards_[timed].steps;
      steps.insert(steps.end(), writers_[other].begin(), writers_[other].end());
    }
  }

  void add_reads(StepId step) {
    for (std::size_t phase = 0; phase < plan_.action(step).snaps.size(); ++phase) {
      for (const Atom atom : plan_.reads(step, static_cast<parser::Phase>(phase))) {
        const auto hazard = hazards_.find(atom);
        if (hazard != hazards_.end()) hazard->second.steps.push_back(step);
      }
    }
  }

  const GroundPlan& plan_;
  /// By atom: whether a timed literal changes it, and the steps that may.
  std::vector<bool> is_timed_;
  Lists<StepId> writers_;
  std::map<Atom, Hazard> hazards_;
};

}  // namespace

std::vector<Hazard> hazards_of(const GroundPlan& plan, const TemporalPlan& compiled) {
  return HazardFinder(plan).find(compiled);
}

}  // namespace loosen::grounding
