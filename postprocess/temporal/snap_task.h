#pragma once

#include "postprocess/analysis/structure.h"
#include "postprocess/temporal/instance.h"

namespace loosen::temporal {

/// A step of the relaxed task. `Structure` numbers them as steps.
using Snap = StepId;

/// Where a snap lies in time.
struct Anchor {
  Point point;
  /// In ticks, the millionths that times count: 1 just after the point's happening, and -1 just
  /// before it.
  Time offset = 0;
};

/// A temporal plan as a task of instantaneous snap actions, or *snaps*, of which every valid
/// schedule is a valid sequence. So what holds of all its sequences holds of all schedules.
///
/// Each point is a snap, with the conditions and effects that it is sure to have. Atoms with
/// conditional effects and all comparisons are left out. A step's `over all` literals are consumed
/// by two more snaps, just after its start and just before its end; between those two, no threat to
/// the literals may come. Take a valid schedule, and list its snaps by time. Points at one time do
/// not conflict, so they may go in any order; the ends of steps that take time go first, and timed
/// literals keep their order. That sequence is valid. It is the one that "precedes" speaks of.
///
/// Steps that differ only in their ids can be exchanged, so they are taken to start in the order of
/// the input. What is found here then holds of some shortest schedule, which is enough for a bound.
class SnapTask {
 public:
  enum class Symmetry : std::uint8_t { kept, broken };

  /// True if the plan is small enough for the matrices.
  [[nodiscard]] static bool suits(const Instance& instance);

  SnapTask(const Instance& relaxed, Symmetry symmetry, const search::Bounds& bounds);

  /// An instantaneous step has one snap for both its ends.
  [[nodiscard]] Snap snap_of(Point point) const { return snaps_.of_point[point]; }
  [[nodiscard]] Anchor anchor(Snap snap) const { return snaps_.anchors[snap]; }
  /// Snap by snap, it is the input's own sequence.
  [[nodiscard]] const Task& task() const { return snaps_.task; }
  /// The plan's atom that one of `task()` stands for, if any.
  [[nodiscard]] std::optional<Atom> original(Atom atom) const { return snaps_.originals[atom]; }
  [[nodiscard]] const analysis::Structure& structure() const { return structure_; }
  /// The snaps that precede this one in every sequence, and not by way of another.
  [[nodiscard]] std::span<const Snap> predecessors(Snap snap) const { return predecessors_[snap]; }
  /// By step that takes time: those of which one ends no later than the other starts, in every
  /// schedule.
  [[nodiscard]] const BitMatrix& disjoint() const { return disjoint_; }
  /// The least time between two snaps in this order: a tick if they cannot coincide, or else 0.
  [[nodiscard]] Time gap(Snap before, Snap after) const;

  const Instance& instance;

 private:
  struct Snaps {
    Task task;
    std::vector<Anchor> anchors;
    std::vector<Snap> of_point;
    std::vector<std::optional<Atom>> originals;
    /// By step: literals that hold whenever it runs, between two happenings.
    std::vector<std::vector<Literal>> while_running;
  };
  class SnapBuilder;

  void add_disjoint(StepId one, StepId other);
  void find_disjoint();
  void break_symmetries();
  bool order_disjoint_steps();
  void reduce();

  Snaps snaps_;
  analysis::Structure structure_;
  BitMatrix disjoint_;
  std::vector<std::vector<Snap>> predecessors_;
};

}  // namespace loosen::temporal
