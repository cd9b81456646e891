#pragma once

#include <map>

#include "dispatch/forecast.h"
#include "dispatch/lock_table.h"

namespace loosen::dispatch {

/// One execution of a playbook.
///
/// A point *passes* when it happens, or when it is clear that it never will. Each point counts its
/// waits whose source has not passed. At 0, and once their gaps are over, a start or an opening
/// becomes a *candidate*. Candidates are taken by rank, and either begin or are parked. So an
/// update touches only what it frees.
///
/// A point is *spoilt* if it will never happen, or if what follows cannot rely on its effects.
/// Spoiling spreads along the needed waits and the demands, and blocks each step that it reaches in
/// time. What still runs has all its ancestors, and so is the beginning of a valid execution.
///
/// A spoilt end still happens, though, and may harm three more kinds of step. If it comes too soon,
/// it *overtakes* its ancestors that are yet to happen. A result lists no ordering that others
/// imply, so any of them may interact with it, and all are spoilt. Its rivals are ordered with it
/// only by a lock. And a `Hazard` has those that no chain of orderings leads to.
///
/// execution.cpp has the way forward, and setbacks.cpp what goes wrong.
class Execution {
 public:
  /// It may be a little before time 0 `now`.
  explicit Execution(std::shared_ptr<const Playbook> playbook, Time now = 0);
  Execution(const Execution&) = delete;
  Execution& operator=(const Execution&) = delete;

  /// The update must be possible.
  Decision update(const Update& update);

  [[nodiscard]] const Playbook& playbook() const { return *playbook_; }
  [[nodiscard]] Time now() const { return now_; }
  [[nodiscard]] StepStatus status(StepId step) const { return statuses_.at(step); }

 private:
  struct Candidate {
    Rank rank;
    /// The lock that it was parked at, whose next waiter is due after it.
    std::optional<LockId> called_by;

    bool operator>(const Candidate& other) const { return rank > other.rank; }
  };

  void pass(Point point, std::optional<Time> time);
  void make_candidate(Point point) { candidates_.push({playbook_->ranks[point]}); }
  void make_candidate_when_ready(Point point);
  void call_next_waiter(LockId lock);
  void end_step(StepId step, StepStatus status);
  void give_back_later(StepId step, const Share& share);
  void fire_timers();
  [[nodiscard]] std::optional<Point> rival_to_yield_to(Point point);
  void begin(Point point, Time time);
  void try_candidate(Point point);
  void start_what_can();
  [[nodiscard]] std::optional<Time> next_wake();

  void fail(StepId step);
  void spoil(Point point);
  void spoil_now(Point point);
  void spoil_step(Point point);
  void spoil_rivals(StepId step);
  void spoil_hazard(std::uint32_t hazard, Time planned_by);
  void rule_out(StepId step);
  void leave_blocks_unfinished(StepId step);
  void shut_lock(const Share& share);
  void miss(StepId step);
  void close_windows();
  [[nodiscard]] Time next_closing();
  [[nodiscard]] Time next_overtaking_literal();
  void check_length(StepId step);
  void check_demands(Point point, bool are_starts_to_come);
  void overtake(Point point);

  std::shared_ptr<const Playbook> playbook_;
  const StartRules& rules_;
  Time now_;
  Decision decision_;
  bool has_gone_wrong_ = false;

  /// By step.
  std::vector<StepStatus> statuses_;
  std::vector<bool> has_missed_;
  std::size_t unsettled_steps_;

  /// By point.
  std::vector<std::uint32_t> open_waits_;
  std::vector<Time> ready_times_;
  std::vector<bool> has_passed_;
  /// `never` unless it has happened.
  std::vector<Time> times_;
  std::vector<bool> is_spoilt_;
  std::vector<bool> is_overtaken_;

  MinHeap<Candidate> candidates_;
  MinHeap<std::pair<Time, Point>> candidate_timers_;
  MinHeap<std::pair<Time, LockId>> lock_timers_;
  LockTable locks_;
  /// By lock: how many of its first claimants have passed.
  std::vector<std::uint32_t> claimants_passed_;
  /// Who yields to each point, and by point whether it still does.
  std::multimap<Point, Point> yielding_to_;
  std::vector<bool> is_yielding_;
  MinHeap<std::pair<Time, Point>> yield_timers_;

  Forecast forecast_;
  /// The last time for each limited point and for the start of its step, and whether missing it
  /// breaks a condition.
  MinHeap<std::tuple<Time, Point, bool>> closings_;
  /// The same for the limits that timed literals set for the steps of a hazard.
  MinHeap<std::pair<Time, Point>> hazard_closings_;
  /// By hazard: how many of its first steps it has spoilt.
  std::vector<std::uint32_t> spoilt_in_hazard_;
  std::vector<Point> to_spoil_;
  /// By block: its steps that are running or have finished.
  std::vector<std::uint32_t> begun_in_block_;
  /// What will never be free again, in which mode.
  std::set<std::pair<LockId, Mode>> shut_locks_;
  std::set<std::pair<std::uint32_t, Mode>> shut_rivalries_;
};

}  // namespace loosen::dispatch
