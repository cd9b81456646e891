#include "postprocess/temporal/safer_order.h"

#include <map>

#include "loosen/invariant.h"
#include "postprocess/search/tuning.h"
#include "postprocess/temporal/network.h"

namespace loosen::temporal {
namespace {

bool leads_to_end(const TemporalPlan& plan, const Link& link) {
  return !plan.is_timed(link.to) && !is_start(link.to);
}

class SaferOrder {
 public:
  SaferOrder(const TemporalPlan& plan, const TemporalSolution& solution, Scope scope)
      : plan_(plan),
        scope_(scope),
        run_{.durations = solution.durations},
        network_(plan, {solution.epsilon}),
        links_(solution.links),
        current_(solution),
        happenings_(plan.points()),
        trials_left_(tuning::safer_order::scheduled_links / links_.size()) {
    for (const Link& link : links_) {
      Time& gap = given_gaps_[{link.from, link.to}];
      gap = std::max(gap, link.gap);
    }
    number_happenings(plan.trace, happenings_);
    for (const StepId step : plan.task->step_ids()) {
      makespan_ = std::max(makespan_, time_of(end_of(step)));
      if (!plan.steps[step].durative) happenings_[end_of(step)] = happenings_[start_of(step)];
    }
  }

  TemporalSolution run() {
    for (Link& link : links_) {
      if (leads_to_end(plan_, link)) try_to_move(link);
    }
    const bool fits = network_.schedule(run_, links_);
    LOOSEN_ASSERT(fits && network_.makespan() == makespan_);
    return network_.solution(run_);
  }

 private:
  [[nodiscard]] Time time_of(Point point) const { return scheduled_time(plan_, current_, point); }

  [[nodiscard]] bool holds_in_trace(Point from, Point to, Time gap) const {
    return happenings_[from] + (gap > 0 ? 1 : 0) <= happenings_[to];
  }

  [[nodiscard]] bool is_linked(Point from, Point to, Time gap) const {
    const auto known = given_gaps_.find({from, to});
    return known != given_gaps_.end() && known->second >= gap;
  }

  void try_to_move(Link& link) {
    const Point end = link.to;
    const Point start = start_of(step_of(end));
    if (scope_ == Scope::deordering && !holds_in_trace(link.from, start, link.gap)) return;
    if (is_linked(link.from, start, link.gap)) return;
    const Time delay = time_of(link.from) + link.gap - time_of(start);
    if (delay > current_.slacks[step_of(end)] || (delay > 0 && trials_left_ == 0)) return;
    // Two points at one time might come to wait for each other.
    if (link.gap == 0 && delay == 0 && is_start(link.from)) return;
    link.to = start;
    if (delay <= 0) return;
    --trials_left_;
    const bool is_free = network_.schedule(run_, links_) && network_.makespan() == makespan_ &&
                         network_.lateness() == 0;
    if (is_free) {
      current_ = network_.solution(run_);
    } else {
      link.to = end;
    }
  }

  const TemporalPlan& plan_;
  Scope scope_;
  Run run_;
  Network network_;
  std::vector<Link> links_;
  std::map<std::pair<Point, Point>, Time> given_gaps_;
  /// Its starts are the earliest for `links_`, and its slacks are no less than theirs.
  TemporalSolution current_;
  std::vector<std::uint32_t> happenings_;
  std::size_t trials_left_;
  Time makespan_ = 0;
};

}  // namespace

TemporalSolution with_safer_order(const TemporalPlan& plan, TemporalSolution solution,
                                  Scope scope) {
  LOOSEN_ASSERT(solution.apart.empty());
  if (std::ranges::none_of(solution.links,
                           [&](const Link& link) { return leads_to_end(plan, link); }))
    return solution;
  TemporalSolution safer = SaferOrder(plan, solution, scope).run();
  safer.optimality = solution.optimality;
  safer.choices = solution.choices;
  return safer;
}

}  // namespace loosen::temporal
