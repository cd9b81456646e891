#include "supervise/timekeeper.h"

#include "core/lists.h"
#include "supervise/assessment.h"
#include "supervise/tuning.h"

namespace loosen::supervise {

Timekeeper::Timekeeper(const Course& course)
    : course_(course), credit_(tuning::supervise::first_credit) {}

void Timekeeper::watch(StepId step) {
  overdue_alarms_.emplace(overdue_time(course_.records[step]), step);
}

bool Timekeeper::advance(Time now) {
  credit_ += tuning::supervise::credit_an_update;
  bool has_one = false;
  while (!overdue_alarms_.empty()) {
    const auto [time, step] = overdue_alarms_.top();
    const Record& record = course_.records[step];
    const bool is_running = record.status == StepStatus::running;
    if (is_running && time > now) break;
    overdue_alarms_.pop();
    if (!is_running) continue;
    const bool is_overdue = now >= overdue_time(record);
    has_one = has_one || is_overdue;
    const Time later = record.start + tuning::supervise::patience * (now - record.start);
    overdue_alarms_.emplace(is_overdue ? later : overdue_time(record), step);
  }
  return has_one;
}

Time Timekeeper::next_alarm() const {
  return course_.has_waiting_steps() && !overdue_alarms_.empty() ? overdue_alarms_.top().first
                                                                 : never;
}

bool Timekeeper::has_new_alarm(const std::vector<Lateness>& alarms) {
  const std::size_t known = alarmed_.size();
  for (const Lateness& alarm : alarms) alarmed_.emplace(alarm.step, alarm.point);
  return alarmed_.size() > known;
}

bool Timekeeper::pays(std::int64_t price) {
  if (credit_ < price) return false;
  credit_ -= price;
  return true;
}

bool Timekeeper::pays_for_search() {
  return course_.has_waiting_steps() &&
         pays(tuning::supervise::replanning_price_a_step * std::ssize(course_.leg().report.steps));
}

std::vector<Lateness> Timekeeper::lateness(std::vector<Lateness> alarms, bool has_new_forecast,
                                           Time now) {
  const Leg& leg = course_.leg();
  const bool may_have_news = !alarms.empty() || has_new_forecast || !forecasts_.empty();
  if (!may_have_news ||
      !pays(std::ssize(leg.report.steps) / tuning::supervise::steps_projected_a_unit))
    return alarms;
  const std::vector<Time> times = course_.projection(now, {});
  std::vector<PointLimit> limits = leg.playbook->rules.limits;
  stable_sort_by(
      limits, [&](const PointLimit& limit) { return std::pair(times[limit.point], limit.latest); });
  std::vector<Lateness> news;
  std::map<StepEnd, Time> forecasts;
  for (const auto [point, latest, is_timed_literal] : limits) {
    const StepId step = course_.step_at(step_of(point));
    const Record& record = course_.records[step];
    const Lateness late{step, is_start(point) ? Endpoint::start : Endpoint::end,
                        leg.origin + latest, times[point]};
    const bool is_to_come =
        (is_start(point) ? record.start : record.end) == never && !record.has_missed;
    if (!is_to_come || late.expected <= late.deadline) continue;
    // Only the tightest limit of a point is told.
    if (!forecasts.try_emplace({step, late.point}, late.expected).second) continue;
    const auto told = forecasts_.find({step, late.point});
    if (told == forecasts_.end() || told->second != late.expected) news.push_back(late);
  }
  forecasts_ = std::move(forecasts);
  return news;
}

}  // namespace loosen::supervise
