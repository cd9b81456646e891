#include "dispatch/forecast.h"

#include <utility>

#include "core/report_parts.h"

namespace loosen::dispatch {

namespace {

/// In edges followed. The first credit is several walks through the whole plan.
constexpr std::int64_t least_first_credit = 200'000;
constexpr std::int64_t first_credit_an_edge = 2;
constexpr std::int64_t credit_an_update = 4;

}  // namespace

template <class Visit>
void Forecast::for_each_successor(Point point, const Visit& visit) const {
  const StartRules& rules = playbook_.rules;
  if (rules.starts_step(point)) visit(end_of(step_of(point)), rules.duration(step_of(point)));
  for (const Wait& wait : playbook_.waits_from[point]) {
    if (!is_past_[wait.to]) visit(wait.to, wait.gap);
  }
}

Forecast::Forecast(const Playbook& playbook, const std::vector<bool>& is_past)
    : playbook_(playbook), is_past_(is_past) {
  const StartRules& rules = playbook.rules;
  if (rules.limits.empty()) return;
  credit_ = least_first_credit +
            first_credit_an_edge * (std::ssize(rules.waits) + std::ssize(rules.planned));
  limits_.assign(rules.planned.size(), never);
  due_times_.assign(rules.planned.size(), never);
  places_ = positions_in(rules.order);
  for (const PointLimit& limit : rules.limits)
    limits_[limit.point] = std::min(limits_[limit.point], limit.latest);
  std::for_each(rules.order.rbegin(), rules.order.rend(),
                [&](Point point) { update_due_time(point); });
}

void Forecast::update_due_time(Point point) {
  Time due = limits_[point];
  for_each_successor(point, [&](Point next, Time length) {
    if (due_times_[next] != never) due = std::min(due, due_times_[next] - length);
  });
  if (due != never && due != due_times_[point]) alarms_.emplace(due, point);
  due_times_[point] = due;
}

void Forecast::advance(Time now, std::vector<Lateness>& late) {
  while (next_alarm() <= now) overdue_[places_[take_least(alarms_).second]] = now;
  credit_ += credit_an_update;
  if (credit_ < 0) return;
  const StartRules& rules = playbook_.rules;
  // Waits lead forward, so the loop reaches what it adds.
  for (const auto& entry : overdue_) {
    const Point point = rules.order[entry.first];
    const Time expected = is_past_[point] ? entry.second : std::max(now, entry.second);
    if (expected > limits_[point] && !is_past_[point]) {
      late.push_back(
          {step_of(point), endpoint_of(point), std::exchange(limits_[point], never), expected});
    }
    for_each_successor(point, [&](Point next, Time length) {
      --credit_;
      if (expected + length <= due_times_[next]) return;
      Time& next_expected = overdue_[places_[next]];
      next_expected = std::max(next_expected, expected + length);
    });
  }
  for (auto entry = overdue_.rbegin(); entry != overdue_.rend(); ++entry)
    update_due_time(rules.order[entry->first]);
  overdue_.clear();
}

Time Forecast::next_alarm() {
  for (; !alarms_.empty(); alarms_.pop()) {
    const auto [due, point] = alarms_.top();
    if (!is_past_[point] && due == due_times_[point]) return due + 1;
  }
  return never;
}

}  // namespace loosen::dispatch
