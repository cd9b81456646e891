#include "postprocess/planning/list_scheduler.h"

#include <utility>

#include "loosen/invariant.h"

namespace loosen::planning {

using operators::Hold;
using operators::Touch;

/// Of a resource, less than this is a rounding error.
constexpr double least_portion = 1e-9;

ListScheduler::ListScheduler(const Table& table)
    : table_(table), runs_(table.is_numeric.size()), pools_(table.resources.size()) {
  clear_steps();
}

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
  for (std::size_t resource = 0; resource < pools_.size(); ++resource) {
    pools_[resource].portions.assign(1, {.amount = table_.resources[resource].capacity});
    pools_[resource].instants.clear();
  }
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

void ListScheduler::wait_for(const operators::Demand& demand, Ready& start) const {
  double missing = demand.amount;
  for (const Portion& portion : pools_[demand.resource].portions) {
    if (portion.free.time > start.time) start = portion.free;
    missing -= portion.amount;
    if (missing < least_portion) return;
  }
}

Time ListScheduler::apart_from_borrowers(const Operator& op, Time start, Time duration) const {
  for (Time tried = -1; std::exchange(tried, start) != start;) {
    for (const operators::Demand& demand : op.demands) {
      const std::vector<Time>& instants = pools_[demand.resource].instants;
      for (const Time offset : {Time{0}, duration}) {
        const auto next = std::ranges::upper_bound(instants, start + offset - table_.epsilon);
        if (next != instants.end() && *next < start + offset + table_.epsilon)
          start = *next + table_.epsilon - offset;
      }
    }
  }
  return start;
}

/// It takes the portions that have been free the shortest, and leaves the others to earlier steps.
void ListScheduler::occupy(const operators::Demand& demand, Time start, Time duration) {
  auto& [portions, instants] = pools_[demand.resource];
  const auto free_at = [](const Portion& portion) { return portion.free.time; };
  auto next = std::ranges::upper_bound(portions, start, {}, free_at);
  for (double missing = demand.amount; missing >= least_portion && next != portions.begin();) {
    const double taken = std::min(missing, (--next)->amount);
    missing -= taken;
    next->amount -= taken;
    if (next->amount < least_portion) next = portions.erase(next);
  }
  const Time free = released(Hold::throughout, start, duration);
  portions.insert(std::ranges::upper_bound(portions, free, {}, free_at),
                  {{free, steps_}, demand.amount});
  if (!table_.resources[demand.resource].is_fluent) return;
  for (const Time instant : {start, start + duration})
    instants.insert(std::ranges::upper_bound(instants, instant), instant);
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
    Delay& delay = delays_[own->end.cause];
    const Time covering = own->duration + end.time - own->end.time;
    delay.duration =
        delay.start > 0 ? std::max(own->duration, std::min(covering, own->longest)) : own->duration;
    delay.start = end.time - delay.duration;
    has_new_delays_ = true;
  } else {
    end = own->end;
  }
  running_.erase(own);
}

ListScheduler::Ready ListScheduler::place(const Operator& op, const Outcome& outcome) {
  const Delay delay = steps_ < delays_.size() ? delays_[steps_] : Delay();
  const Time duration =
      op.part == operators::Part::end ? 0 : std::max(outcome.duration, delay.duration);
  duration_ = duration;
  Ready start{std::max(op.release, delay.start)};
  wait_for(op.touches, duration, start);
  for (const operators::Effect* effect : outcome.fired) wait_for(effect->touches, duration, start);
  for (const operators::Demand& demand : op.demands) wait_for(demand, start);
  start.time = within_windows(op, start.time);
  if (!op.demands.empty()) start.time = apart_from_borrowers(op, start.time, duration);
  if (op.part == operators::Part::end) wait_for_own_start(op, start);
  if (op.part == operators::Part::start)
    running_.push_back({op.running, duration, op.longest, {start.time + duration, steps_}});

  occupy(op.touches, start.time, duration);
  for (const operators::Effect* effect : outcome.fired)
    occupy(effect->touches, start.time, duration);
  for (const operators::Demand& demand : op.demands) occupy(demand, start.time, duration);
  const Time finish = start.time + duration;
  if (finish > op.deadline) lateness_ += to_units(finish - op.deadline);
  if (finish >= end_.time && op.part != operators::Part::timed) end_ = {finish, steps_};
  ++steps_;
  return start;
}

}  // namespace loosen::planning
