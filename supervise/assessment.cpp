#include "supervise/assessment.h"

#include "core/lists.h"
#include "supervise/tuning.h"

namespace loosen::supervise {
namespace {

LiveStep live_step(const Course& course, StepId step) {
  const grounding::GroundPlan& plan = course.leg().plan;
  const StepId place = course.records[step].place;
  const CarriedStep* carried = course.carried(step);
  LiveStep live =
      carried != nullptr
          ? carried->step
          : LiveStep{grounding::call_of(plan.action(place)), course.step(step).number,
                     plan.steps()[place].written, 0, course.leg().report.steps[place].duration};
  live.deadline = course.deadline_of(step);
  return live;
}

void note_missed_deadlines(const grounding::World& world, std::vector<LiveGoal>& goals) {
  const auto is_late = [&](const grounding::DueAtom& due) {
    return world.late_atoms().contains(due.atom);
  };
  for (LiveGoal& goal : goals) {
    if (std::ranges::any_of(goal.goal.due_atoms, is_late)) goal.possible = Reach::late;
  }
}

/// Those that should have ended are taken to end at once, one after another as they were to.
void add_running_steps(const Course& course, const grounding::World& world, Time now,
                       Outlook outlook, Trouble& trouble) {
  const Leg& leg = course.leg();
  std::vector<StepId> running;
  for (const StepId place : Ids<StepId>(leg.report.steps.size())) {
    if (course.records[course.step_at(place)].status == StepStatus::running)
      running.push_back(course.step_at(place));
  }
  stable_sort_by(running, [&](StepId step) { return course.records[step].expected_end(outlook); });
  Time least = leg.report.epsilon;
  for (const StepId step : running) {
    const Record& record = course.records[step];
    LiveStep& live = trouble.steps.emplace_back(begun_step(course, world, step));
    const Time left = record.expected_end(outlook) - trouble.situation.time;
    const bool is_instant = leg.report.temporal && !leg.plan.action(record.place).is_durative();
    live.duration = is_instant ? 0 : std::max(left, least);
    if (left < least && leg.report.temporal) least += leg.report.epsilon;
    // An overrun, however small, has the step's turns looked at.
    const bool is_announced_late = record.expected_end() > record.start + record.duration;
    const Time announced = std::max<Time>(record.expected_end() - record.expected_end(outlook), 1);
    trouble.overruns.push_back(now >= overdue_time(record) ? now - record.start
                               : is_announced_late         ? announced
                                                           : 0);
  }
}

void add_steps_to_come(const Course& course, Outlook outlook, Trouble& trouble) {
  const std::vector<Time> times = course.projection(trouble.situation.time, outlook);
  const StartRules& rules = course.leg().playbook->rules;
  for (const Point point : rules.order) {
    if (!rules.starts_step(point)) continue;
    const StepId step = course.step_at(step_of(point));
    const Record& record = course.records[step];
    const bool is_retried = outlook.retries && course.is_to_be_retried(step);
    if (record.status != StepStatus::waiting && !is_retried) continue;
    LiveStep& live = trouble.steps.emplace_back(live_step(course, step));
    live.start = times[point] - trouble.situation.time;
    if (!is_retried) continue;
    live.number = trouble.first_new_number + trouble.steps.size();
    live.duration = record.duration;
    live.begun.reset();
  }
  stable_sort_by(trouble.steps, [](const LiveStep& step) { return step.start; });
}

}  // namespace

Time overdue_time(const Record& record) {
  const Time length = record.expected_end() - record.start;
  // A step that is planned to take no time does take some.
  return record.start + tuning::supervise::patience * (length > 0 ? length : time_unit);
}

LiveStep begun_step(const Course& course, const grounding::World& world, StepId step) {
  LiveStep live = live_step(course, step);
  if (!live.begun) live.begun = {course.records[step].start};
  world.complete(course.records[step].place, *live.begun);
  return live;
}

Trouble assess(Course& course, std::vector<LiveGoal>& goals, Time now, Outlook outlook) {
  grounding::World world = course.world(now, goals);
  note_missed_deadlines(world, goals);
  const Time time = course.quiet_time(now);
  world.apply_timed_literals(time);
  Trouble trouble{.situation = {world.state(), time},
                  .goals = goals,
                  .first_new_number = course.first_new_number()};
  add_running_steps(course, world, now, outlook, trouble);
  add_steps_to_come(course, outlook, trouble);
  return trouble;
}

void finish_cancelled(LiveStep step, Time now, const Mission& mission,
                      grounding::Situation& situation) {
  const grounding::Begun cancelled = step.begun.value();
  step.begun.value().is_cancelled = false;
  const grounding::Situation at_its_end{situation.state, now};
  grounding::World world(grounding::draft_from(at_its_end, {&step, 1}, {}, mission.rules).ground,
                         now);
  world.start(StepId(0), now, 0);
  world.resume(StepId(0), cancelled);
  world.finish(StepId(0), now);
  situation.state = world.state();
}

}  // namespace loosen::supervise
