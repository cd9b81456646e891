// The part of `Execution` that deals with failures, closed windows and broken demands.
#include "dispatch/execution.h"

namespace loosen::dispatch {

/// An instantaneous action that fails has had no effect, so its rivals may go on. A durative one
/// has had those of its start and not of its end, and so keeps what it took from them.
void Execution::fail(StepId step) {
  has_gone_wrong_ = true;
  end_step(step, StepStatus::failed);
  times_[end_of(step)] = never;
  // The shares that a block took for it are that block's to keep or give back.
  for (const Share& share : playbook_->locks.shares[step]) {
    if (share.taker == start_of(step)) give_back_later(step, share);
  }
  if (rules_.blocks) {
    const BlockTree& tree = *rules_.blocks;
    for (BlockTree::Node node = tree.parent(step); node != tree.root(); node = tree.parent(node))
      --begun_in_block_[node - rules_.steps()];
    leave_blocks_unfinished(step);
  }
  spoil_rivals(step);
  spoil(start_of(step));
}

/// Spoils the point, those in `to_spoil_`, and all that follows from them.
void Execution::spoil(Point point) {
  for (to_spoil_.push_back(point); !to_spoil_.empty();) {
    const Point next = to_spoil_.back();
    to_spoil_.pop_back();
    if (!is_spoilt_[next]) spoil_now(next);
  }
}

void Execution::spoil_now(Point point) {
  if (rules_.is_of_step(point)) {
    spoil_step(point);
  } else if (!has_passed_[point]) {
    pass(point, std::nullopt);
  }
  is_spoilt_[point] = true;
  for (const Wait& wait : playbook_->waits_from[point]) {
    if (wait.is_needed) to_spoil_.push_back(wait.to);
  }
  for (const Wait& demand : playbook_->demands_from[point]) to_spoil_.push_back(demand.to);
}

/// A step that has finished in good order stays done. Spoiling still goes on through it, since its
/// orderings may stand for one between the steps before and after it.
void Execution::spoil_step(Point point) {
  const StepId step = step_of(point);
  if (statuses_[step] == StepStatus::waiting) rule_out(step);
  if (is_start(point)) {
    to_spoil_.push_back(end_of(step));
    return;
  }
  if (statuses_[step] == StepStatus::running) {
    decision_.unsafe.push_back(step);
  } else if (times_[point] == now_) {
    miss(step);
  } else {
    return;
  }
  spoil_rivals(step);
  for (const std::uint32_t hazard : playbook_->hazards_from[step]) spoil_hazard(hazard, never);
}

void Execution::spoil_rivals(StepId step) {
  if (!playbook_->is_temporal) return;
  for (const auto& [rivalry, mode] : playbook_->domain_rivalries[step]) {
    if (!shut_rivalries_.emplace(rivalry, mode).second) continue;
    for (const Accessor rival : rules_.rivalries[rivalry].rivals) {
      if (clash(mode, rival.mode) && statuses_[rival.step] == StepStatus::waiting)
        to_spoil_.push_back(start_of(rival.step));
    }
  }
}

/// Adds to `to_spoil_` those of its steps that are planned to start by then, and did not end before
/// now.
void Execution::spoil_hazard(std::uint32_t hazard, Time planned_by) {
  const std::vector<StepId>& steps = playbook_->hazards[hazard].steps;
  for (std::uint32_t& next = spoilt_in_hazard_[hazard]; next < steps.size(); ++next) {
    const StepId step = steps[next];
    if (rules_.planned[start_of(step)] > planned_by) return;
    if (times_[end_of(step)] >= now_) to_spoil_.push_back(end_of(step));
  }
}

void Execution::rule_out(StepId step) {
  has_gone_wrong_ = true;
  statuses_[step] = StepStatus::blocked;
  --unsettled_steps_;
  decision_.blocked.push_back(step);
  pass(start_of(step), std::nullopt);
  pass(end_of(step), std::nullopt);
  to_spoil_.push_back(start_of(step));
  if (rules_.blocks) leave_blocks_unfinished(step);
}

/// A block that has begun keeps its locks for this step for good: a robot that is stuck half way
/// round is not at home for the next trip. One that has changed nothing yet is given up whole.
void Execution::leave_blocks_unfinished(StepId step) {
  const BlockTree& tree = *rules_.blocks;
  for (BlockTree::Node node = tree.parent(step); node != tree.root(); node = tree.parent(node)) {
    const Point opening = rules_.beginning_of(node);
    const bool has_begun = begun_in_block_[node - rules_.steps()] > 0;
    // That rules out its other steps, and each of them comes here to give its own shares back.
    if (!has_begun) to_spoil_.push_back(opening);
    for (const Share& share : playbook_->locks.shares[step]) {
      if (share.taker != opening || times_[opening] == never) continue;
      if (has_begun) {
        shut_lock(share);
      } else {
        give_back_later(step, share);
      }
    }
  }
}

void Execution::shut_lock(const Share& share) {
  if (!shut_locks_.emplace(share.lock, share.mode).second) return;
  for (const auto& [claimant, mode] : playbook_->claimants[share.lock]) {
    if (clash(share.mode, mode) && !has_passed_[claimant]) to_spoil_.push_back(claimant);
  }
}

void Execution::miss(StepId step) {
  has_gone_wrong_ = true;
  if (!has_missed_[step]) decision_.missed.push_back(step);
  has_missed_[step] = true;
}

/// A step is not started if its planned duration would take it past its own limit. A timed literal
/// that does not wait for a point overtakes the steps before that point as well.
void Execution::close_windows() {
  while (next_closing() <= now_) {
    const auto [latest, point, breaks_condition] = take_least(closings_);
    const StepId step = step_of(point);
    if (!is_start(point)) miss(step);
    if (is_start(point) || breaks_condition)
      spoil(playbook_->has_fixed_length[step] ? start_of(step) : point);
  }
  while (next_overtaking_literal() <= now_) {
    const auto [latest, point] = take_least(hazard_closings_);
    for (const std::uint32_t hazard : playbook_->hazards_to[step_of(point)])
      spoil_hazard(hazard, latest);
    spoil(point);
  }
}

Time Execution::next_closing() {
  while (!closings_.empty() && has_passed_[std::get<Point>(closings_.top())]) closings_.pop();
  return closings_.empty() ? never : std::get<Time>(closings_.top()) + 1;
}

Time Execution::next_overtaking_literal() {
  while (!hazard_closings_.empty() && times_[hazard_closings_.top().second] != never)
    hazard_closings_.pop();
  return hazard_closings_.empty() ? never : hazard_closings_.top().first + 1;
}

/// Of a step that has just finished. The effects of its start may depend on its length too.
void Execution::check_length(StepId step) {
  if (!playbook_->has_fixed_length[step]) return;
  if (now_ - times_[start_of(step)] == rules_.duration(step)) return;
  miss(step);
  spoil(start_of(step));
}

/// Of a point that has just happened. If it has come too soon for another, either of the two may
/// have lacked a condition. A start that has to coincide with it may yet come in this update.
void Execution::check_demands(Point point, bool are_starts_to_come) {
  for (const Wait& demand : playbook_->demands_to[point]) {
    if (times_[demand.from] + demand.gap <= now_) continue;
    if (are_starts_to_come && demand.gap == 0 && rules_.starts_step(demand.from) &&
        !has_passed_[demand.from])
      continue;
    miss(step_of(point));
    overtake(demand.from);
    spoil(point);
  }
}

/// Adds to `to_spoil_` the point and its ancestors, as far back as they have not happened or lie
/// within epsilon of now. Each point is overtaken once at most, so all calls take linear time.
void Execution::overtake(Point point) {
  std::vector<Point> open{point};
  const auto follow = [&](Point ancestor) {
    if (times_[ancestor] + playbook_->epsilon > now_) open.push_back(ancestor);
  };
  while (!open.empty()) {
    const Point next = open.back();
    open.pop_back();
    if (!rules_.is_of_step(next) || is_overtaken_[next]) continue;
    is_overtaken_[next] = true;
    const StepId step = step_of(next);
    if (statuses_[step] == StepStatus::running || statuses_[step] == StepStatus::finished)
      miss(step);
    to_spoil_.push_back(next);
    if (!is_start(next)) follow(start_of(step));
    for (const Wait& wait : playbook_->waits_to[next]) {
      if (wait.is_needed) follow(wait.from);
    }
    for (const Wait& demand : playbook_->demands_to[next]) follow(demand.from);
  }
}

}  // namespace loosen::dispatch
