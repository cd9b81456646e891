#include "postprocess/temporal/point_list.h"

#include "core/happening.h"
#include "loosen/invariant.h"
#include "postprocess/search/tuning.h"
#include "postprocess/temporal/deorder.h"
#include "postprocess/temporal/splitting.h"

namespace loosen::temporal {

PointList::PointList(const Instance& instance)
    : plan_(instance.plan),
      simulation_(plan_.simulate(duration_tolerance(instance.gaps))),
      spaced_(plan_, instance.gaps),
      tight_(plan_, {instance.gaps.conflict, 0, instance.gaps.keeps_durations}) {
  for (const Event event : plan_.trace) {
    if (plan_.is_timed(event.point)) timed_order_.push_back(event.point);
  }
}

std::vector<Point> PointList::items_of(const Trace& trace) {
  companions_.assign(plan_.points(), {});
  std::vector<Point> items;
  bool begins_happening = true;
  for (const Event event : finest_trace(plan_, *simulation_, trace)) {
    (begins_happening ? items : companions_[items.back()]).push_back(event.point);
    begins_happening = event.ends_happening;
  }
  return items;
}

bool PointList::apply(Event event) {
  const bool is_timed = plan_.is_timed(event.point);
  if (is_timed && event.point != timed_order_[next_timed_]) return false;
  const Step* footprint = simulation_->apply(event);
  if (footprint == nullptr) return false;
  next_timed_ += is_timed ? 1 : 0;
  run_.trace.push_back(event);
  run_.footprints.push_back(footprint);
  return true;
}

/// Of the run's events from this one on: none conflict, and no step that takes time has both ends
/// among them. A simulation takes that for granted.
bool PointList::can_coincide(std::size_t first_event) const {
  Happening happening(plan_.steps.size());
  const std::span<const Event> events = std::span(run_.trace).subspan(first_event);
  for (std::size_t i = 0; i < events.size(); ++i) {
    const Point point = events[i].point;
    for (const Access access : run_.footprints[first_event + i]->accesses) {
      if (happening.add(point, access)) return false;
    }
    if (plan_.is_timed(point) || is_start(point)) continue;
    const bool has_started_here =
        std::ranges::find(events, start_of(step_of(point)), &Event::point) != events.end();
    if (has_started_here && simulation_->duration(step_of(point)) > tolerance::simultaneous)
      return false;
  }
  return true;
}

bool PointList::attempt(Point item) {
  const std::vector<Point>& companions = companions_[item];
  if (companions.empty()) return apply({item});

  const std::string state = simulation_->save();
  const std::size_t length = run_.trace.size();
  const std::size_t timed = next_timed_;
  const auto follows = [&](Point point) { return apply({point, point == companions.back()}); };
  if (apply({item, false}) && std::ranges::all_of(companions, follows) && can_coincide(length))
    return true;
  simulation_->restore(state, 0);
  run_.trace.resize(length);
  run_.footprints.resize(length);
  next_timed_ = timed;
  return false;
}

bool PointList::decode(std::vector<Point>& list) {
  simulation_->reset();
  run_.trace.clear();
  run_.footprints.clear();
  taken_.clear();
  waiting_.clear();
  next_timed_ = 0;
  for (const Point item : list) {
    if (!attempt(item)) {
      waiting_.push_back(item);
      if (waiting_.size() > tuning::point_search::most_waiting_points) return false;
      continue;
    }
    taken_.push_back(item);
    for (auto next = waiting_.begin(); next != waiting_.end();) {
      if (attempt(*next)) {
        taken_.push_back(*next);
        waiting_.erase(next);
        next = waiting_.begin();
      } else {
        ++next;
      }
    }
  }
  if (!waiting_.empty() || !simulation_->reaches_goal()) return false;
  list = taken_;
  return true;
}

bool PointList::schedule() {
  run_.durations.clear();
  for (const StepId step : plan_.task->step_ids())
    run_.durations.push_back(simulation_->duration(step));
  const bool fits = spaced_.schedule(run_);
  const bool is_in_time = fits && spaced_.lateness() == 0;
  is_tight_ = !is_in_time && spaced_.gaps().invariant > 0 && tight_.schedule(run_) &&
              (!fits || tight_.lateness() == 0);
  return fits || is_tight_;
}

TemporalSolution solution_of(const TemporalPlan& plan, const Candidate& candidate) {
  const std::unique_ptr<Simulation> simulation = plan.simulate(duration_tolerance(candidate.gaps));
  Run run{candidate.trace};
  Network network(plan, candidate.gaps);
  const bool runs_again = simulate(plan, *simulation, run) && network.schedule(run);
  LOOSEN_ASSERT(runs_again);
  return network.solution(run);
}

}  // namespace loosen::temporal
