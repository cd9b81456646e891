#pragma once

#include <deque>

#include "dispatch/execution.h"
#include "grounding/live/world.h"
#include "supervise/outline.h"

namespace loosen::supervise {

/// What a look ahead takes for granted.
struct Outlook {
  /// The steps that have failed start again.
  bool retries = false;
  /// A step that is announced to be late may still end as planned.
  bool is_hopeful = false;
};

/// What has become of one step of a run.
struct Record {
  StepStatus status = StepStatus::waiting;
  bool has_missed = false;
  /// Among the steps of the leg, while it waits or runs.
  StepId place;
  /// `never` until it has happened.
  Time start = never;
  Time end = never;
  /// Once it has started: the duration that was planned for it, and when the executor expects it to
  /// end, if it has said.
  Time duration = 0;
  std::optional<Time> announced_end{};

  [[nodiscard]] Time expected_end() const { return announced_end.value_or(start + duration); }
  [[nodiscard]] Time expected_end(Outlook outlook) const {
    return outlook.is_hopeful ? std::min(expected_end(), start + duration) : expected_end();
  }
};

/// What a running step brings from earlier legs. The leg's own step is just its remainder.
struct CarriedStep {
  LiveStep step;
  bool has_fixed_length = false;
};

/// The steps of a run, and how far its present leg has got. A StepId is one of the run's, unless it
/// is called a place. Times are the run's too.
class Course {
 public:
  explicit Course(const Mission& mission);

  [[nodiscard]] const Leg& leg() const { return *leg_; }
  [[nodiscard]] std::size_t size() const { return records.size(); }
  [[nodiscard]] const ReportStep& step(StepId step) const;
  [[nodiscard]] StepId step_at(StepId place) const {
    return steps_.empty() ? place : steps_[place];
  }
  [[nodiscard]] std::size_t first_new_number() const;
  /// Null unless it was running when the leg began, and was so at the last update.
  [[nodiscard]] const CarriedStep* carried(StepId step) const;
  [[nodiscard]] const std::map<StepId, CarriedStep>& carried_steps() const { return carried_; }
  [[nodiscard]] bool has_fixed_length(StepId step) const;
  [[nodiscard]] bool is_cancelled(StepId step) const;
  /// It has failed in this leg. The plan has already made up for one that was cancelled.
  [[nodiscard]] bool is_to_be_retried(StepId step) const {
    return records[step].status == StepStatus::failed && !is_cancelled(step);
  }
  [[nodiscard]] Time deadline_of(StepId step) const;
  /// False if the step, started now, would outlast a running one that it has to end before.
  [[nodiscard]] bool would_fit(StepId step, Time now) const;
  [[nodiscard]] bool has_waiting_steps() const { return waiting_ > 0; }

  /// Notes the ends, and asks the leg's dispatcher. Its steps are the run's. None has started until
  /// `start` says so.
  [[nodiscard]] Decision update(const Update& update);
  void start(StepId step, Time now);
  /// Once all that an update has brought has been dealt with.
  void forget_ended_steps();

  /// After all that has been noted, and the timed literals up to `now`.
  [[nodiscard]] grounding::World& world(Time now, std::span<const LiveGoal> goals);
  /// The first time at which a step can start without coming within epsilon of what has happened.
  [[nodiscard]] Time quiet_time(Time now) const;
  /// By point of the leg: when it has happened, or will if all goes as planned from `from` on.
  [[nodiscard]] std::vector<Time> projection(Time from, Outlook outlook) const;

  /// Begins another leg at `origin`, whose first steps are running. Gives the steps that are new.
  std::vector<StepId> turn_to(Replan next, Time origin, Time now);

  /// By step.
  std::vector<Record> records;

 private:
  struct Happening {
    Time time = 0;
    Point point;
  };

  [[nodiscard]] Update in_leg(const Update& update) const;
  [[nodiscard]] Decision in_run(Decision decision) const;
  void note_end(StepId step, StepStatus status, Time now);

  const Mission& mission_;
  /// Those after the result's.
  std::deque<ReportStep> added_;
  std::shared_ptr<const Leg> leg_;
  /// By place; empty in the first leg.
  std::vector<StepId> steps_;
  std::map<StepId, CarriedStep> carried_;
  /// By place, for the steps that were running when the leg began.
  std::vector<grounding::Begun> resumed_;
  /// By place, on the leg's clock: those that its plan misses.
  std::map<StepId, Time> late_deadlines_;
  std::unique_ptr<dispatch::Execution> execution_;
  std::size_t waiting_;
  Time quiet_from_ = 0;
  /// The leg's starts and finishes. Only a setback has them applied to the world.
  std::vector<Happening> unapplied_;
  std::optional<grounding::World> world_;
};

}  // namespace loosen::supervise
