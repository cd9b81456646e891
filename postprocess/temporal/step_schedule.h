#pragma once

#include "loosen/postprocess/temporal/problem.h"
#include "loosen/postprocess/temporal/profile.h"

namespace loosen::temporal {

/// Schedules a sequence of whole steps without gaps, by serial schedule generation: each step in
/// turn starts as early as those before it allow, in any hole of its resources that is long enough.
///
/// A point stays after the points of earlier steps that it conflicts with, and a threat after the
/// earlier steps whose `over all` literal it destroys. So every step sees what it would see if the
/// steps ran one after another, except on the atoms that resources replace. It knows only the
/// `PointRules`, and so suits a plan that is all plain.
class StepScheduler {
 public:
  explicit StepScheduler(const Problem& problem);

  /// The starts, by step.
  const Schedule& forward(std::span<const StepId> sequence);
  /// The mirror image, from the last step of the plan to the first: by step, the time from its end
  /// to the end of the plan.
  const Schedule& backward(std::span<const StepId> sequence);

 private:
  /// A time that earlier steps push on and later ones wait for, such as "this atom may be read".
  struct Gate {
    std::uint32_t index;
    /// Of the point concerned, from the step's start.
    Time offset;
  };
  struct Holding {
    std::uint32_t resource;
    Level amount;
  };
  struct Needs {
    std::vector<Gate> waits;
    std::vector<Gate> pushes;
    std::vector<Holding> holdings;
  };

  void add_gates();
  [[nodiscard]] Time place(StepId step, Time start);
  void reset();

  const Problem& problem_;
  std::vector<Needs> needs_;
  std::vector<Time> gates_;
  std::vector<Profile> profiles_;
  Schedule starts_;
};

}  // namespace loosen::temporal
