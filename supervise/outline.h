#pragma once

#include "postprocess/repair/salvage.h"
#include "supervise/mission.h"

namespace loosen::supervise {

using grounding::LiveStep;

/// A goal of a run, and what has become of it.
struct LiveGoal {
  grounding::Goal goal;
  /// What the present plan does for it, and what any plan still can.
  Reach served = Reach::on_time;
  Reach possible = Reach::on_time;
};

/// How much is wrong with a plan.
enum class Doubt : std::uint8_t {
  none,
  /// It can go on, and a new one has to be better.
  delay,
  /// The state is not as planned. If its order is still valid it stays, though it may miss
  /// deadlines.
  state,
  /// It cannot go on, or the goals have changed.
  plan,
};

/// A run at a moment when its plan is in doubt.
struct Trouble {
  grounding::Situation situation;
  /// The running steps, and then those that wait or may be tried again, at the times that the old
  /// order gives them.
  std::vector<LiveStep> steps{};
  /// By running step: how much longer than its duration it is feared to take.
  std::vector<Time> overruns{};
  std::vector<LiveGoal> goals{};
  /// A step with this id or a higher one is new.
  std::size_t first_new_number = 0;
  Doubt doubt = Doubt::delay;
  /// The world has changed so that a lost goal may be in reach again.
  bool has_new_hope = false;
  bool has_dropped_goals = false;
};

/// How a run is to go on, before it has been checked.
struct Outline {
  /// As in `Trouble`. It has all the running steps, some of which may be cancelled.
  std::vector<LiveStep> steps;
  /// By goal of the trouble.
  std::vector<Reach> goals;
  /// By id, for steps that it has left out or cancelled, if the cause is known.
  std::map<std::size_t, Obstacle> obstacles{};
  /// If they are waived, each step keeps the deadline that it has had, but need not meet it.
  grounding::Deadlines deadlines = grounding::Deadlines::kept;
  /// The goals that no plan can reach together with those that this one does.
  std::set<std::size_t> hopeless_goals{};

  [[nodiscard]] std::ptrdiff_t cancelled_steps() const {
    return std::ranges::count_if(
        steps, [](const LiveStep& step) { return step.begun && step.begun->is_cancelled; });
  }
};

/// An outline that has passed the full check, with the orderings that it needs.
struct Replan {
  Outline outline;
  grounding::InputPlan input;
  Report report;
};

/// With just the goals that it is to reach, and the deadlines of those that are to be on time.
[[nodiscard]] grounding::Draft draft_of(const Outline& outline, const Trouble& trouble,
                                        const Mission& mission);

/// Gives new steps the next ids, also if it fails. The outcome depends on no clock. Throws
/// InvalidPlan, NoSchedule or another Error.
[[nodiscard]] Replan checked(Outline& outline, const Trouble& trouble, const Mission& mission);
[[nodiscard]] std::optional<Replan> if_valid(Outline outline, const Trouble& trouble,
                                             const Mission& mission);

}  // namespace loosen::supervise
