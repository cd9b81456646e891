#pragma once

#include "postprocess/planning/simulator.h"

namespace loosen::planning {

/// Schedules steps one by one, each as early as it can go without passing an earlier step that it
/// conflicts with. For instantaneous actions this is PRF's schedule.
///
/// Every atom then sees its readers and writers in the order of the sequence, so the timed plan
/// passes through the same values, and is valid if the sequence is.
///
/// A resource is cut into portions, and a step waits for as many as it needs. No portion has two
/// holders at once, so the capacity holds.
///
/// The end of a split action may be held up past its time. Its start then has to wait as much, and
/// the steps must be placed again; see `starts_over`. If it is held up once more, it lasts longer
/// instead, where it may.
class ListScheduler {
 public:
  static constexpr std::uint32_t no_step = UINT32_MAX;

  /// A time, and the step that holds things up until then.
  struct Ready {
    Time time = 0;
    std::uint32_t cause = no_step;
  };

  explicit ListScheduler(const Table& table);

  void clear();
  /// When the operator could start, if it took its usual time and had no conditional effects.
  [[nodiscard]] Time earliest(const Operator& op) const;
  /// Adds the next step, and gives its start.
  Ready place(const Operator& op, const Outcome& outcome);
  /// Call it after the last step. If it gives true, it is empty again and needs the same steps.
  [[nodiscard]] bool starts_over();

  /// That of the step that was placed last.
  [[nodiscard]] Time duration() const { return duration_; }
  /// The end of the step that ends last.
  [[nodiscard]] Ready end() const { return end_; }
  /// By how much the steps miss their windows, deadlines and own ends, summed, in units.
  [[nodiscard]] double lateness() const { return lateness_; }

 private:
  /// The latest run of steps that touch an atom in one mode, and so may overlap.
  struct Run {
    Mode mode = Mode::exclusive;
    /// When all steps before the run have let go, and when all its own have too.
    Ready before;
    Ready after;
  };

  struct Running {
    Atom atom;
    Time duration = 0;
    Time longest = 0;
    Ready end;
  };

  /// The least that lets a step's end be on time.
  struct Delay {
    Time start = 0;
    Time duration = 0;
  };

  /// A part of a resource, which one step after another holds.
  struct Portion {
    Ready free;
    double amount = 0;
  };
  struct Pool {
    /// By the time at which they are free.
    std::vector<Portion> portions;
    /// Of a fluent: the sorted times at which steps take from it or give to it.
    std::vector<Time> instants;
  };

  void clear_steps();
  void wait_for(const operators::Demand& demand, Ready& start) const;
  [[nodiscard]] Time apart_from_borrowers(const Operator& op, Time start, Time duration) const;
  void occupy(const operators::Demand& demand, Time start, Time duration);
  void wait_for_own_start(const Operator& op, Ready& end);
  void wait_for(std::span<const operators::Touch> touches, Time duration, Ready& start) const;
  void occupy(std::span<const operators::Touch> touches, Time start, Time duration);
  [[nodiscard]] Time released(operators::Hold hold, Time start, Time duration) const;
  [[nodiscard]] Time within_windows(const Operator& op, Time start);

  const Table& table_;
  std::vector<Run> runs_;
  std::vector<Atom> touched_;
  /// By resource.
  std::vector<Pool> pools_;
  std::vector<Running> running_;
  /// By step, as far as there are any.
  std::vector<Delay> delays_;
  bool has_new_delays_ = false;
  std::size_t rounds_ = 0;
  std::uint32_t steps_ = 0;
  Time duration_ = 0;
  Ready end_;
  double lateness_ = 0;
};

}  // namespace loosen::planning
