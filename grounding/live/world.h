#pragma once

#include "grounding/live/situation.h"
#include "grounding/simulate/evaluator.h"

namespace loosen::grounding {

/// What happens when a step of the action finishes.
[[nodiscard]] inline const Snap& last_snap(const GroundAction& action) {
  return action.snaps[action.is_durative() ? parser::at_end : parser::at_start];
}

/// The state of a real run of one plan, as far as it is known from what has started and finished.
/// A step that is not durative has its effects when it finishes. Times never run backward. It only
/// reads the plan's task, except where that is said.
///
/// A step that finishes though a condition of its own was false is *spoilt*. PDDL does not say what
/// it does, so the world takes the worse case: it has its effects, but makes no atom true that it
/// has not merely borrowed. That is the worse case only for an atom whose falsity nothing needs, so
/// any other does become true.
class World {
 public:
  /// The plan's clock starts at `origin`.
  World(const GroundPlan& plan, Time origin);

  /// From now on it notes which of these do not hold when they are due. It grounds those that are
  /// no part of the plan's goal.
  void watch(std::vector<DueAtom> due_atoms);

  /// Applies the timed literals before this time, and tests the atoms that are due before it.
  void advance(Time time);
  /// Just the first of those.
  void apply_timed_literals(Time time);
  void start(StepId step, Time time, Time planned_duration);
  /// The steps finish at once.
  void finish(std::span<const StepId> steps, Time time);
  void finish(StepId step, Time time) { finish({&step, 1}, time); }
  /// For a remainder: what its start, which is past, has left behind.
  void resume(StepId step, const Begun& begun);

  [[nodiscard]] WorldState state() const { return world_state(plan_, evaluator_.state()); }
  [[nodiscard]] const Evaluator& evaluator() const { return evaluator_; }
  [[nodiscard]] const std::set<GroundCall>& late_atoms() const { return late_atoms_; }
  /// Adds what the run of this plan says of a step that has started and not finished.
  void complete(StepId step, Begun& begun) const;
  /// A running step that is not durative, and would bring this about by finishing.
  [[nodiscard]] std::optional<StepId> running_cause_of(const Observation& seen);
  /// The step's conditions that would be false if it ran now, in PDDL. It may ground more.
  [[nodiscard]] std::vector<std::string> unmet_conditions(StepId step, Time duration);

 private:
  struct Start {
    Time time = 0;
    Time duration = 0;
    Evaluator::Undo undo;
    std::vector<Change> changes;
    bool is_spoilt = false;
  };

  void run(const Snap& snap, Evaluator::Undo* undo = nullptr);
  void lower_flags();
  void test_invariant(StepId step, Start& start);
  void apply_end(StepId step, const Start& start);
  [[nodiscard]] GroundCall call_of(Atom atom) const;

  GroundPlan plan_;
  Time origin_;
  Evaluator evaluator_;
  Outcome outcome_;
  /// Both with the earliest last.
  std::vector<std::pair<Time, Point>> timed_points_;
  std::vector<std::pair<Time, Atom>> due_atoms_;
  std::set<GroundCall> late_atoms_;
  /// Of the running steps.
  std::map<StepId, Start> starts_;
  std::set<StepId> with_flags_;
};

}  // namespace loosen::grounding
