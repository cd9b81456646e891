#include "postprocess/temporal/windows.h"

#include <numeric>

#include "postprocess/analysis/cliques.h"

namespace loosen::temporal {
namespace {

/// Work is summed in doubles, since it may not fit a whole number. This share of a sum is far more
/// than their rounding can add to it.
constexpr double work_rounding = 1e-11;

double work_of(const Instance& instance, Demand demand) {
  return static_cast<double>(demand.amount) *
         static_cast<double>(instance.least_durations[demand.step]);
}

Time least_time_for(double work, Level capacity) {
  const double time = work / static_cast<double>(std::max<Level>(capacity, 1));
  return static_cast<Time>(
      std::ceil(std::min(time * (1 - work_rounding), static_cast<double>(never) / 4)));
}

Time rounded_up(Time time, Time quantum) {
  return (time + quantum - 1) / quantum * quantum;
}

Cumulative as_load(const std::vector<StepId>& clique) {
  Cumulative load;
  for (const StepId step : clique) load.demands.push_back({step});
  return load;
}

}  // namespace

Time load_bound(const Instance& instance) {
  Time bound = 0;
  for (const Cumulative& resource : instance.resources) {
    double work = 0;
    Time quantum = 0;
    for (const Demand demand : resource.demands) {
      work += work_of(instance, demand);
      quantum = std::gcd(quantum, instance.least_durations[demand.step]);
    }
    // By themselves, these steps have a shortest schedule that is a sum of their durations.
    bound = std::max(bound, rounded_up(least_time_for(work, resource.capacity), quantum));
  }
  return bound;
}

Windows::Windows(const SnapTask& bounded, BestSchedule& best)
    : snap_task(bounded),
      instance_(bounded.instance),
      structure_(bounded.structure()),
      best_(best),
      random_(best.options().seed),
      loads_(instance_.resources) {
  Time last_release = 0;
  for (const StepId step : instance_.task.step_ids()) {
    const Time release = instance_.task.steps[step].release;
    const Time duration = instance_.least_durations[step];
    heads_.insert(heads_.end(), {release, release + duration});
    tails_.insert(tails_.end(), {duration, 0});
    quantum_ = std::gcd(quantum_, std::gcd(release, duration));
    horizon_ += duration;
    last_release = std::max(last_release, release);
  }
  for (const Time time : instance_.plan.timed) {
    heads_.push_back(time);
    // The plan may end before it.
    tails_.push_back(-never);
    quantum_ = std::gcd(quantum_, time);
    last_release = std::max(last_release, time);
  }
  quantum_ = std::max<Time>(quantum_, 1);
  horizon_ += last_release;
}

Time Windows::latest(Point point, Time limit) const {
  if (instance_.plan.is_timed(point))
    return std::min(limit - tails_[point], instance_.plan.time_of(point));
  const StepId step = step_of(point);
  const Time to_end = is_start(point) ? instance_.least_durations[step] : 0;
  return std::min(limit - tails_[point], instance_.task.steps[step].deadline - to_end);
}

Point Windows::point_of(std::size_t snap) const {
  return snap_task.anchor(Snap(snap)).point;
}

Time Windows::duration_of(const Cumulative& load, double work) const {
  return rounded_up(least_time_for(work, load.capacity), quantum_);
}

/// When those of the load's steps that end among `snaps` can all be done. Backwards, tails are
/// heads and starts are ends. It is tightest if the steps come by falling head.
Time Windows::completion(const Cumulative& load, const Bits& snaps, bool backwards) const {
  Time first = never;
  Time done = -never;
  double work = 0;
  for (const Demand demand : load.demands) {
    const Point start = start_of(demand.step);
    const Point end = end_of(demand.step);
    if (!snaps[snap_task.snap_of(backwards ? start : end)]) continue;
    first = std::min(first, backwards ? tails_[end] : heads_[start]);
    work += work_of(instance_, demand);
    done = std::max(done, first + least_time_for(work, load.capacity));
  }
  return done < 0 ? done : rounded_up(done, quantum_);
}

/// The best bound over the subsets of steps whose head and tail are at least some values.
Time Windows::bound_by(Cumulative load) const {
  stable_sort_by(load.demands, [&](Demand demand) { return -heads_[start_of(demand.step)]; });
  std::vector<Time> tails;
  for (const Demand demand : load.demands) tails.push_back(tails_[end_of(demand.step)]);
  sort_unique(tails);
  Time bound = 0;
  for (const Time tail : tails) {
    double work = 0;
    for (const Demand demand : load.demands) {
      if (tails_[end_of(demand.step)] < tail) continue;
      work += work_of(instance_, demand);
      bound = std::max(bound, heads_[start_of(demand.step)] + duration_of(load, work) + tail);
    }
  }
  return bound;
}

Time Windows::head_of(Snap snap) const {
  Time head = 0;
  for (const Snap before : snap_task.predecessors(snap))
    head = std::max(head, heads_[point_of(before)]);

  // Each condition waits for one of its possible supporters.
  for (const Literal literal : snap_task.task().steps[snap].consumes) {
    if (snap_task.task().initial[literal] && structure_.roles[literal].threats.size() < 2) continue;
    const analysis::Supporters possible = structure_.supporters(literal, snap);
    Time first = never;
    for (const Snap producer : possible.producers)
      first = std::min(first, heads_[point_of(producer)]);
    if (!possible.initial_state && first != never) head = std::max(head, first);
  }

  for (const Cumulative& load : loads_)
    head = std::max(head, completion(load, structure_.earlier[snap], false));
  return head;
}

Time Windows::tail_of(Snap snap) const {
  Time tail = -never;
  const Bits& later = structure_.later[snap];
  later.for_each([&](std::size_t after) { tail = std::max(tail, tails_[point_of(after)]); });

  // What the snap destroys must be made again, if the goal or a later snap needs it.
  for (const Literal literal : snap_task.task().steps[snap].threatens) {
    const analysis::Roles& roles = structure_.roles[literal];
    const bool is_needed =
        contains_sorted(snap_task.task().goal, literal) ||
        std::ranges::any_of(roles.consumers, [&](Snap one) { return later[one]; });
    if (!is_needed) continue;
    Time shortest = never;
    for (const Snap producer : roles.producers) {
      if (!structure_.earlier[snap][producer])
        shortest = std::min(shortest, tails_[point_of(producer)]);
    }
    if (shortest != never) tail = std::max(tail, shortest);
  }

  for (const Cumulative& load : loads_) tail = std::max(tail, completion(load, later, true));
  return tail;
}

/// Raises a head or a tail, and with it that of the step's other end.
bool Windows::raise(Point point, Time time, bool backwards) {
  std::vector<Time>& times = backwards ? tails_ : heads_;
  // Only constraints that nothing meets push a time this far.
  time = std::min(time, never / 4);
  if (time <= times[point]) return false;
  times[point] = time;
  if (instance_.plan.is_timed(point)) return true;
  const StepId step = step_of(point);
  const Time duration = instance_.least_durations[step];
  Time& other = times[is_start(point) ? end_of(step) : start_of(step)];
  if (is_start(point) != backwards) {
    other = std::max(other, time + duration);
  } else if (instance_.has_fixed_duration[step]) {
    other = std::max(other, time - duration);
  }
  return true;
}

void Windows::raise_until_stable(bool backwards) {
  const std::size_t snaps = snap_task.task().size();
  bool has_raised = true;
  for (int pass = 0; has_raised && pass < tuning::makespan_bound::most_propagation_passes; ++pass) {
    for (Cumulative& load : loads_) {
      stable_sort_by(load.demands, [&](Demand demand) {
        return backwards ? -tails_[end_of(demand.step)] : -heads_[start_of(demand.step)];
      });
    }
    has_raised = false;
    for (std::size_t i = 0; i < snaps && !best_.should_stop(); ++i) {
      const Snap snap(backwards ? snaps - 1 - i : i);
      if (raise(point_of(snap), backwards ? tail_of(snap) : head_of(snap), backwards))
        has_raised = true;
    }
  }
}

void Windows::find_clique() {
  analysis::Jobs jobs{.lengths = instance_.least_durations};
  std::vector<StepId> candidates;
  for (const StepId step : instance_.task.step_ids()) {
    jobs.heads.push_back(heads_[start_of(step)]);
    jobs.tails.push_back(tails_[end_of(step)]);
    if (instance_.takes_time(step)) candidates.push_back(step);
  }
  cliques_.push_back(
      analysis::bounding_clique(snap_task.disjoint(), jobs, candidates, cliques_.empty(), random_));
}

void Windows::keep_best_cliques() {
  analysis::keep_best_cliques(
      cliques_, [&](const std::vector<StepId>& clique) { return bound_by(as_load(clique)); });
  loads_.resize(instance_.resources.size());
  for (const std::vector<StepId>& clique : cliques_) loads_.push_back(as_load(clique));
}

void Windows::publish_bound() {
  keep_best_cliques();
  Time bound = 0;
  for (const Cumulative& load : loads_) bound = std::max(bound, bound_by(load));
  for (const Point point : Ids<Point>(heads_.size())) {
    const bool is_too_late = heads_[point] > latest(point, never);
    bound = std::max(bound, is_too_late ? never : heads_[point] + tails_[point]);
  }
  best_.raise_bound(bound);
}

bool Windows::tighten(const search::Yield& yield) {
  namespace tuned = tuning::makespan_bound;
  for (int round = 0;; ++round) {
    raise_until_stable(false);
    raise_until_stable(true);
    publish_bound();
    if (round == tuned::rounds) return !best_.should_stop();
    for (int i = 0; i < tuned::cliques_a_round && !best_.should_stop(); ++i) find_clique();
    publish_bound();
    if (!yield(tuned::slices_a_round)) return false;
  }
}

}  // namespace loosen::temporal
