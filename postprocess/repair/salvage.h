#pragma once

#include "postprocess/planning/simulator.h"

namespace loosen {

/// What a plan does for a goal, from the worst to the best.
enum class Reach : std::uint8_t { lost, late, on_time };

/// Why a step cannot run.
enum class Obstacle : std::uint8_t { none, condition, time, others };

/// The steps of a plan that can still run.
struct Salvaged {
  struct Step {
    StepId step;
    Time start = 0;
    Time duration = 0;
  };

  /// A valid sequence, unless the plan is temporal.
  std::vector<Step> steps;
  /// By step of the plan.
  std::vector<Obstacle> obstacles;
  /// By goal part of the table.
  std::vector<Reach> goals;
  /// True if the plan's own order does worse, or keeps a step waiting for one that is overdue.
  bool is_gain = false;
};

/// Finds an order in which as much as possible of the table's plan can run, without adding a step.
/// It ranks the running steps first, then the goals, and then the other steps. As ever with a
/// table, the result has to be checked.
///
/// It takes the steps as a priority list. One that does not apply is put off until it does, and one
/// that is too late is dropped. Before that it climbs by two moves, which the list's faults
/// suggest: it drops a step that destroys what others need, or it lets a step *jump* the one that
/// holds it up. The steps that depend on the jumper go with it until the other can go on, so a turn
/// of several steps, such as enter, ride and leave, moves as one.
///
/// The plan has `steps` steps, of which the first are running, one for each of `overruns`. Those
/// say by how much longer than the table says they are feared to take. A step that can start in
/// that time jumps too. The work is limited by the plan's size, so the result is always the same.
[[nodiscard]] Salvaged salvage(const operators::Table& table, std::size_t steps,
                               const std::vector<Time>& overruns);

}  // namespace loosen
