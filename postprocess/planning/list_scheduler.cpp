#include "postprocess/planning/list_scheduler.h"

#include "loosen/invariant.h"

namespace loosen::planning {

using operators::Hold;
using operators::Touch;

ListScheduler::ListScheduler(const Table& table)
    : table_(table), runs_(table.is_numeric.size()), units_(table.capacities.size()) {}

void ListScheduler::clear() {
  clear_steps();
  delays_.clear();
  rounds_ = 0;
}

bool ListScheduler::starts_over() {
  // After so many rounds, an end that is still held up counts as lateness.
  constexpr std::size_t most_rounds = 24;
  if (!has_new_delays_ || ++rounds_ > most_rounds) return false;
  clear_steps();
  return true;
}

void ListScheduler::clear_steps() {
  running_.clear();
  has_new_delays_ = false;
  for (const Atom atom : touched_) runs_[atom] = {};
  touched_.clear();
  for (std::vector<Ready>& units : units_) units.clear();
  steps_ = 0;
  end_ = {};
  lateness_ = 0;
}

void ListScheduler::wait_for(std::span<const Touch> touches, Time duration, Ready& start) const {
  for (const Touch touch : touches) {
    const Run& run = runs_[touch.atom];
    Ready ready = clash(touch.mode, run.mode) ? run.after : run.before;
    if (touch.hold == Hold::end) ready.time -= duration;
    if (ready.time > start.time) start = ready;
  }
}

Time ListScheduler::released(Hold hold, Time start, Time duration) const {
  const Time last = !table_.is_temporal   ? start + std::max(duration, table_.epsilon)
                    : hold == Hold::start ? start + table_.epsilon
                                          : start + duration + table_.epsilon;
  return std::min(last, never);
}

void ListScheduler::occupy(std::span<const Touch> touches, Time start, Time duration) {
  for (const Touch touch : touches) {
    Run& run = runs_[touch.atom];
    if (run.after.cause == no_step) touched_.push_back(touch.atom);
    if (clash(touch.mode, run.mode)) run.before = run.after;
    run.mode = touch.mode;
    const Time free = released(touch.hold, start, duration);
    if (free > run.after.time) run.after = {free, steps_};
  }
}

Time ListScheduler::earliest(const Operator& op) const {
  Ready start{op.release};
  wait_for(op.touches, op.duration, start);
  return start.time;
}

Time ListScheduler::within_windows(const Operator& op, Time start) {
  if (op.windows.allows_any_time()) return start;
  if (start <= op.windows.last()) return op.windows.first_from(start);
  lateness_ += to_units(start - op.windows.last());
  return start;
}

void ListScheduler::wait_for_own_start(const Operator& op, Ready& end) {
  const auto own = std::ranges::find(running_, op.running, &Running::atom);
  LOOSEN_ASSERT(own != running_.end());
  if (end.time > own->end.time) {
    lateness_ += to_units(end.time - own->end.time);
    delays_.resize(std::max<std::size_t>(delays_.size(), own->end.cause + 1));
    delays_[own->end.cause] = end.time - own->duration;
    has_new_delays_ = true;
  } else {
    end = own->end;
  }
  running_.erase(own);
}

ListScheduler::Ready ListScheduler::place(const Operator& op, const Outcome& outcome) {
  const Time duration = op.part == operators::Part::end ? 0 : outcome.duration;
  Ready start{std::max(op.release, steps_ < delays_.size() ? delays_[steps_] : 0)};
  wait_for(op.touches, duration, start);
  for (const operators::Effect* effect : outcome.fired) wait_for(effect->touches, duration, start);
  for (const std::uint32_t resource : op.resources) {
    std::vector<Ready>& units = units_[resource];
    if (units.size() < table_.capacities[resource]) continue;
    const auto first_free = std::ranges::min_element(units, {}, &Ready::time);
    if (first_free->time > start.time) start = *first_free;
    units.erase(first_free);
  }
  start.time = within_windows(op, start.time);
  if (op.part == operators::Part::end) wait_for_own_start(op, start);
  if (op.part == operators::Part::start)
    running_.push_back({op.running, duration, {start.time + duration, steps_}});

  occupy(op.touches, start.time, duration);
  for (const operators::Effect* effect : outcome.fired)
    occupy(effect->touches, start.time, duration);
  for (const std::uint32_t resource : op.resources)
    units_[resource].push_back({released(Hold::throughout, start.time, duration), steps_});
  const Time finish = start.time + duration;
  if (finish > op.deadline) lateness_ += to_units(finish - op.deadline);
  if (finish >= end_.time) end_ = {finish, steps_};
  ++steps_;
  return start;
}

}  // namespace loosen::planning
