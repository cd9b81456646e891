// The part of `Execution` that deals with failures, closed windows and broken demands.
#include "loosen/dispatch/execution.h"

namespace loosen::dispatch {

/// An instantaneous action that fails has had no effect, so its rivals may go on. A durative one
/// has had those of its start and not of its end, and so keeps what it took from them.
void Execution::fail(StepId step) {
  end_step(step, StepStatus::failed);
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
  for (const auto& [rivalry, mode] : playbook_->domain_rivalries[step]) {
    if (!playbook_->is_temporal || !shut_rivalries_.emplace(rivalry, mode).second) continue;
    for (const Accessor rival : rules_.rivalries[rivalry].rivals) {
      if (clash(mode, rival.mode) && statuses_[rival.step] == StepStatus::waiting)
        to_spoil_.push_back(start_of(rival.step));
    }
  }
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
    const StepId step = step_of(point);
    // What has run to its end in good order stays done.
    if (statuses_[step] == StepStatus::finished && !has_missed_[step]) return;
    if (statuses_[step] == StepStatus::waiting) rule_out(step);
    if (statuses_[step] == StepStatus::running && !is_start(point))
      decision_.unsafe.push_back(step);
    if (is_start(point)) to_spoil_.push_back(end_of(step));
  } else if (!has_passed_[point]) {
    pass(point, std::nullopt);
  }
  is_spoilt_[point] = true;
  for (const Wait& wait : playbook_->waits_from[point]) {
    if (wait.is_needed) to_spoil_.push_back(wait.to);
  }
  for (const Wait& demand : playbook_->demands_from[point]) to_spoil_.push_back(demand.to);
}

void Execution::rule_out(StepId step) {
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
  if (!has_missed_[step]) decision_.missed.push_back(step);
  has_missed_[step] = true;
}

/// A step is not started if its planned duration would take it past its own limit.
void Execution::close_windows() {
  while (next_closing() <= now_) {
    const auto [latest, point, is_timed_literal] = take_least(closings_);
    if (!is_start(point)) miss(step_of(point));
    if (is_start(point) || is_timed_literal) spoil(point);
  }
}

Time Execution::next_closing() {
  while (!closings_.empty() && has_passed_[std::get<Point>(closings_.top())]) closings_.pop();
  return closings_.empty() ? never : std::get<Time>(closings_.top()) + 1;
}

/// If the step has ended too soon for another point, either of the two may have lacked a condition.
/// A start that has to coincide with the end may yet come in this update.
void Execution::check_demands(StepId step, bool are_starts_to_come) {
  for (const Wait& demand : playbook_->demands_to[end_of(step)]) {
    if (is_spoilt_[demand.from] || times_[demand.from] + demand.gap <= now_) continue;
    if (are_starts_to_come && demand.gap == 0 && rules_.starts_step(demand.from)) continue;
    miss(step);
    if (rules_.is_of_step(demand.from)) {
      if (statuses_[step_of(demand.from)] != StepStatus::waiting) miss(step_of(demand.from));
      to_spoil_.push_back(demand.from);
    }
    spoil(demand.to);
  }
}

}  // namespace loosen::dispatch
