#include "loosen/postprocess/temporal/network.h"

namespace loosen::temporal {
namespace {

Point partner(Point point) {
  return Point(point ^ 1U);
}

/// From a point to the other end of its step.
Time offset(const Run& run, Point point) {
  return run.durations[step_of(point)] * (is_start(point) ? 1 : -1);
}

}  // namespace

bool simulate(const TemporalPlan& plan, Simulation& simulation, Run& run) {
  simulation.reset();
  run.footprints.clear();
  for (const Event event : run.trace) {
    if (run.footprints.emplace_back(simulation.apply(event)) == nullptr) return false;
  }
  run.durations.clear();
  for (const StepId step : plan.task->step_ids()) run.durations.push_back(simulation.duration(step));
  return simulation.reaches_goal();
}

bool Network::schedule(const Run& run) {
  links_ = &linker_.link(run);
  times_.resize(plan_.points());
  causes_.resize(plan_.points());
  for (const Point point : Ids<Point>(plan_.points())) {
    const StepId step = step_of(point);
    times_[point] = plan_.is_timed(point)
                        ? plan_.time_of(point)
                        : plan_.task->steps[step].release + (is_start(point) ? 0 : run.durations[step]);
    causes_[point] = plan_.is_timed(point) ? point : start_of(step);
  }
  for (std::size_t pass = 0;; ++pass) {
    bool moved = false;
    for (const Link& link : *links_) {
      const Time time = times_[link.from] + link.gap;
      if (time <= times_[link.to] || plan_.is_timed(link.to)) continue;
      if (time > never / 2) return false;
      times_[link.to] = time;
      causes_[link.to] = link.from;
      times_[partner(link.to)] = time + offset(run, link.to);
      causes_[partner(link.to)] = link.to;
      moved = true;
    }
    if (!moved) return true;
    if (pass > 1 && has_cycle()) return false;
  }
}

bool Network::has_cycle() const {
  std::vector<std::uint32_t> walk(causes_.size());
  for (std::uint32_t first = 0; first < causes_.size(); ++first) {
    Point point(first);
    for (; walk[point] == 0; point = causes_[point]) walk[point] = first + 1;
    if (walk[point] == first + 1 && causes_[point] != point) return true;
  }
  return false;
}

Time Network::makespan() const {
  Time end = 0;
  for (const StepId step : plan_.task->step_ids()) end = std::max(end, times_[end_of(step)]);
  return end;
}

Time Network::lateness() const {
  Time total = 0;
  const auto add = [&](Time excess) { total = std::min(never, total + std::max<Time>(0, excess)); };
  for (const StepId step : plan_.task->step_ids()) add(times_[end_of(step)] - plan_.task->steps[step].deadline);
  if (plan_.timed.empty()) return total;
  for (const Link& link : *links_) add(times_[link.from] + link.gap - times_[link.to]);
  return total;
}

std::vector<StepId> Network::chain_to(Point last) const {
  std::vector<StepId> chain;
  for (Point point = last; !plan_.is_timed(point); point = causes_[point]) {
    if (chain.empty() || chain.back() != step_of(point)) chain.push_back(step_of(point));
    if (causes_[point] == point) break;
  }
  std::reverse(chain.begin(), chain.end());
  return chain;
}

std::vector<Time> Network::latest_times(const Run& run) const {
  const Time end = makespan();
  std::vector<Time> latest = times_;
  for (const StepId step : plan_.task->step_ids()) {
    latest[end_of(step)] = std::min(end, plan_.task->steps[step].deadline);
    latest[start_of(step)] = latest[end_of(step)] - run.durations[step];
  }
  for (bool moved = true; moved;) {
    moved = false;
    for (auto link = links_->rbegin(); link != links_->rend(); ++link) {
      const Time time = latest[link->to] - link->gap;
      if (time >= latest[link->from] || plan_.is_timed(link->from)) continue;
      latest[link->from] = time;
      latest[partner(link->from)] = time + offset(run, link->from);
      moved = true;
    }
  }
  return latest;
}

TemporalSolution Network::solution(const Run& run) const {
  TemporalSolution result{.durations = run.durations, .links = *links_, .epsilon = gaps_.conflict};
  const std::vector<Time> latest = latest_times(run);
  const Time end = makespan();
  for (const StepId step : plan_.task->step_ids()) {
    result.starts.push_back(times_[start_of(step)]);
    result.slacks.push_back(latest[start_of(step)] - times_[start_of(step)]);
    if (result.critical_path.empty() && times_[end_of(step)] == end) result.critical_path = chain_to(end_of(step));
  }
  return result;
}

std::string Network::explain_lateness() const {
  const Task& task = *plan_.task;
  Time worst = 0;
  Point point;
  std::string limit;
  for (const StepId step : task.step_ids()) {
    if (times_[end_of(step)] - task.steps[step].deadline <= worst) continue;
    worst = times_[point = end_of(step)] - task.steps[step].deadline;
    limit = "its deadline of " + format_time(task.steps[step].deadline);
  }
  for (const Link& link : *links_) {
    if (times_[link.from] + link.gap - times_[link.to] <= worst) continue;
    worst = times_[point = link.from] + link.gap - times_[link.to];
    limit = "the timed literal at " + format_time(times_[link.to]);
  }
  std::string text = task.name(step_of(point)) + (is_start(point) ? " starts at " : " ends at ") +
                     format_time(times_[point]) + ", too late for " + limit + ", through this chain:";
  for (const StepId step : chain_to(point)) {
    text += "\n  " + format_time(times_[start_of(step)]) + " to " + format_time(times_[end_of(step)]) + ": " +
            task.name(step);
  }
  return text;
}

}  // namespace loosen::temporal
