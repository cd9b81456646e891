#include "dispatch/execution.h"

#include <utility>

#include "loosen/invariant.h"

namespace loosen::dispatch {

Execution::Execution(std::shared_ptr<const Playbook> playbook, Time now)
    : playbook_(std::move(playbook)),
      rules_(playbook_->rules),
      now_(now),
      statuses_(rules_.steps(), StepStatus::waiting),
      has_missed_(rules_.steps()),
      unsettled_steps_(rules_.steps()),
      open_waits_(rules_.planned.size()),
      ready_times_(rules_.planned.size()),
      has_passed_(rules_.planned.size()),
      times_(rules_.planned.size(), never),
      is_spoilt_(rules_.planned.size()),
      is_overtaken_(rules_.planned.size()),
      locks_(*playbook_),
      claimants_passed_(playbook_->locks.count),
      is_yielding_(rules_.planned.size()),
      forecast_(*playbook_, has_passed_),
      spoilt_in_hazard_(playbook_->hazards.size()),
      begun_in_block_(rules_.openings.size()) {
  for (const Wait& wait : rules_.waits) ++open_waits_[wait.to];
  for (const Point point : Ids<Point>(rules_.planned.size())) {
    const bool is_free = open_waits_[point] == 0 && !rules_.ends_step(point);
    if (is_free && point != rules_.origin) make_candidate_when_ready(point);
  }
  pass(rules_.origin, 0);
  for (const auto [point, latest, is_timed_literal] : rules_.limits) {
    const StepId step = step_of(point);
    closings_.emplace(latest, point, is_timed_literal);
    if (!is_start(point))
      closings_.emplace(latest - rules_.duration(step), start_of(step), is_timed_literal);
    if (is_timed_literal && !playbook_->hazards_to[step].empty())
      hazard_closings_.emplace(latest, point);
  }
  for (const StepId step : Ids<StepId>(playbook_->running_steps)) begin(start_of(step), 0);
  decision_.start.clear();
}

void Execution::make_candidate_when_ready(Point point) {
  if (ready_times_[point] > now_) {
    candidate_timers_.emplace(ready_times_[point], point);
  } else {
    make_candidate(point);
  }
}

/// Without a time, the point never happens, and its gaps do not count.
void Execution::pass(Point point, std::optional<Time> time) {
  LOOSEN_ASSERT(!has_passed_[point]);
  has_passed_[point] = true;
  times_[point] = time.value_or(never);
  for (const Wait& wait : playbook_->waits_from[point]) {
    Time& ready = ready_times_[wait.to];
    if (time) ready = std::max(ready, *time + wait.gap);
    if (--open_waits_[wait.to] == 0) make_candidate_when_ready(wait.to);
  }
  const auto [first, last] = yielding_to_.equal_range(point);
  for (auto entry = first; entry != last; ++entry) {
    if (is_yielding_[entry->second]) make_candidate(entry->second);
    is_yielding_[entry->second] = false;
  }
  yielding_to_.erase(first, last);
}

void Execution::call_next_waiter(LockId lock) {
  if (const std::optional<Point> waiter = locks_.next_waiter(lock))
    candidates_.push({playbook_->ranks[*waiter], lock});
}

void Execution::end_step(StepId step, StepStatus status) {
  statuses_[step] = status;
  --unsettled_steps_;
  pass(end_of(step), now_);
}

void Execution::give_back_later(StepId step, const Share& share) {
  lock_timers_.emplace(now_ + playbook_->rival_gaps[step], share.lock);
}

void Execution::fire_timers() {
  while (!lock_timers_.empty() && lock_timers_.top().first <= now_) {
    const LockId lock = take_least(lock_timers_).second;
    if (locks_.give_back(lock)) call_next_waiter(lock);
  }
  while (!candidate_timers_.empty() && candidate_timers_.top().first <= now_)
    make_candidate(take_least(candidate_timers_).second);
  while (!yield_timers_.empty() && yield_timers_.top().first <= now_) {
    const Point point = take_least(yield_timers_).second;
    if (is_yielding_[point]) make_candidate(point);
    is_yielding_[point] = false;
  }
}

/// See `Policy::guided`. Only the first claimant of each lock is looked at, whatever its mode: it
/// is the most critical, and yielding in vain costs only slack.
std::optional<Point> Execution::rival_to_yield_to(Point point) {
  const Playbook& book = *playbook_;
  if (book.policy != Policy::guided || now_ >= book.latest[point]) return std::nullopt;
  for (const Claim& claim : book.locks.claims[point]) {
    const auto claimants = book.claimants[claim.lock];
    std::uint32_t& passed = claimants_passed_[claim.lock];
    while (has_passed_[claimants[passed].first]) ++passed;
    const Point first = claimants[passed].first;
    if (first != point && now_ + book.holding_times[point] > book.latest[first]) return first;
  }
  return std::nullopt;
}

void Execution::begin(Point point, Time time) {
  locks_.take(point);
  pass(point, time);
  if (!rules_.is_of_step(point)) return;
  const StepId step = step_of(point);
  statuses_[step] = StepStatus::running;
  decision_.start.push_back(step);
  if (playbook_->has_fixed_length[step])
    closings_.emplace(time + rules_.duration(step), end_of(step), true);
  if (!rules_.blocks) return;
  const BlockTree& tree = *rules_.blocks;
  for (BlockTree::Node node = tree.parent(step); node != tree.root(); node = tree.parent(node))
    ++begun_in_block_[node - rules_.steps()];
}

void Execution::try_candidate(Point point) {
  if (has_passed_[point] || locks_.park_if_locked_out(point)) return;
  if (const std::optional<Point> rival = rival_to_yield_to(point)) {
    yielding_to_.emplace(*rival, point);
    is_yielding_[point] = true;
    yield_timers_.emplace(playbook_->latest[point], point);
    return;
  }
  // A junction that takes nothing has happened as soon as it could, however late the update is.
  const bool is_mere_junction = !rules_.is_of_step(point) && playbook_->locks.claims[point].empty();
  begin(point, is_mere_junction ? ready_times_[point] : now_);
}

void Execution::start_what_can() {
  fire_timers();
  while (!candidates_.empty()) {
    const Candidate candidate = take_least(candidates_);
    try_candidate(playbook_->ranked[candidate.rank]);
    if (candidate.called_by) call_next_waiter(*candidate.called_by);
  }
}

std::optional<Time> Execution::next_wake() {
  while (!candidate_timers_.empty() && has_passed_[candidate_timers_.top().second])
    candidate_timers_.pop();
  while (!yield_timers_.empty() &&
         (!is_yielding_[yield_timers_.top().second] || has_passed_[yield_timers_.top().second]))
    yield_timers_.pop();
  Time wake = std::min({forecast_.next_alarm(), next_closing(), next_overtaking_literal()});
  if (!candidate_timers_.empty()) wake = std::min(wake, candidate_timers_.top().first);
  if (!yield_timers_.empty()) wake = std::min(wake, yield_timers_.top().first);
  if (!lock_timers_.empty()) wake = std::min(wake, lock_timers_.top().first);
  return wake == never ? std::nullopt : std::optional(wake);
}

Decision Execution::update(const Update& update) {
  now_ = update.time;
  for (const StepId step : update.failed) fail(step);
  forecast_.advance(now_, decision_.late);
  close_windows();
  for (const StepId step : update.finished) {
    end_step(step, StepStatus::finished);
    for (const Share& share : playbook_->locks.shares[step]) give_back_later(step, share);
  }
  for (const StepId step : update.finished) {
    check_length(step);
    check_demands(end_of(step), true);
  }

  start_what_can();
  for (const StepId step : update.finished) check_demands(end_of(step), false);
  // A step that is ruled out only now may have been in another's way.
  std::size_t checked = 0;
  do {
    while (checked < decision_.start.size())
      check_demands(start_of(decision_.start[checked++]), false);
    start_what_can();
  } while (checked < decision_.start.size());

  decision_.done = unsettled_steps_ == 0;
  decision_.succeeded = decision_.done && !has_gone_wrong_;
  if (!decision_.done) decision_.wake = next_wake();
  std::sort(decision_.blocked.begin(), decision_.blocked.end());
  std::sort(decision_.missed.begin(), decision_.missed.end());
  std::sort(decision_.unsafe.begin(), decision_.unsafe.end());
  return std::exchange(decision_, {});
}

}  // namespace loosen::dispatch
