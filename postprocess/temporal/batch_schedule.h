#pragma once

#include "postprocess/temporal/batches.h"
#include "postprocess/temporal/profile.h"

namespace loosen::temporal {

/// Schedules a sequence of batches without gaps, by serial schedule generation: each in turn starts
/// as early as those before it allow, in any hole of its resources that is long enough.
///
/// A point stays after the points of earlier batches that it conflicts with, and a threat after the
/// earlier steps whose `over all` literal it destroys. So every step sees what it would see if the
/// batches ran one after another, except on the atoms that resources replace.
class BatchScheduler {
 public:
  BatchScheduler(const Instance& instance, const Batches& batches);

  /// The starts, by batch.
  const Schedule& forward(std::span<const Batch> sequence);
  /// The mirror image, from the last batch of the plan to the first: by batch, the time from its
  /// end to the end of the plan.
  const Schedule& backward(std::span<const Batch> sequence);

 private:
  /// A time that earlier batches push on and later ones wait for, such as "this atom may be read".
  struct Gate {
    std::uint32_t index;
    /// Of the point concerned, from the batch's start.
    Time offset;
  };
  struct Holding {
    std::uint32_t resource;
    Level amount;
    Time offset;
    Time duration;
  };
  struct Needs {
    Time release = 0;
    std::vector<Gate> waits;
    std::vector<Gate> pushes;
    std::vector<Holding> holdings;
  };

  void wait(Point point, std::uint32_t gate);
  void push(Point point, std::uint32_t gate);
  void add_conflict_gates();
  void add_invariant_gates();
  [[nodiscard]] static Needs mirrored(const Needs& needs, Time duration);
  [[nodiscard]] Time place(const std::vector<Holding>& holdings, Time start);
  const Schedule& schedule(std::span<const Batch> sequence, const std::vector<Needs>& needs);

  const Instance& instance_;
  const Batches& batches_;
  /// By batch.
  std::vector<Needs> forward_;
  std::vector<Needs> backward_;
  Schedule starts_;
  std::uint32_t gate_count_ = 0;
  std::vector<Time> gates_;
  std::vector<Profile> profiles_;
};

}  // namespace loosen::temporal
