#include "postprocess/temporal/deorder.h"

#include <array>

#include "core/point_network.h"
#include "postprocess/deadlines.h"
#include "postprocess/temporal/splitting.h"

namespace loosen {
namespace temporal {

namespace {

/// What to lower epsilon to, in turn. Planners use most of these. VAL without options still parts
/// points that are 1001 apart, and the last is the least that validation accepts.
constexpr std::array<Time, 12> smaller_epsilons{
    100'000, 10'000, 2000, 1100, 1001, 1000, 500, 200, 100, 50, 20, tolerance::least_epsilon};

/// The run's earliest schedule, if that meets every deadline.
std::optional<TemporalSolution> schedule_in_time(const TemporalPlan& plan, Gaps gaps,
                                                 const Run& run) {
  Network network(plan, gaps);
  if (!network.schedule(run) || network.lateness() > 0) return std::nullopt;
  return network.solution(run);
}

/// The same, with no points tied that could as well happen one after another. `run` becomes the one
/// that was scheduled.
std::optional<TemporalSolution> schedule_untied(const TemporalPlan& plan, Gaps gaps,
                                                Simulation& simulation, Run& run) {
  std::optional<TemporalSolution> solution = schedule_in_time(plan, gaps, run);
  if (!solution) return std::nullopt;
  const std::vector<std::vector<Point>> tied =
      PointNetwork(solution->links, solution->durations).coinciding_points();
  if (tied.empty()) return solution;
  std::optional<Run> split = split_happenings(plan, simulation, run, tied);
  std::optional<TemporalSolution> untied =
      split ? schedule_in_time(plan, gaps, *split) : std::nullopt;
  if (!untied) return solution;
  run = std::move(*split);
  return untied;
}

}  // namespace

std::vector<Gaps> gap_ladder(Time epsilon) {
  std::vector<Gaps> ladder{{epsilon, epsilon}, {epsilon, 0}};
  for (const Time smaller : smaller_epsilons) {
    if (smaller < epsilon) ladder.push_back({smaller, 0});
  }
  // The input is itself a schedule with its own durations, so the last rung takes whatever
  // validation accepts.
  for (Gaps gaps : std::vector(ladder)) {
    gaps.keeps_durations = true;
    ladder.push_back(gaps);
  }
  std::stable_partition(ladder.begin(), ladder.end(),
                        [](Gaps gaps) { return gaps.conflict > tolerance::joined_by_val; });
  return ladder;
}

std::optional<Deordering> fit_gaps(const TemporalPlan& plan) {
  Run run{plan.trace};
  for (const Gaps gaps : gap_ladder(plan.task->epsilon)) {
    std::unique_ptr<Simulation> simulation = plan.simulate(duration_tolerance(gaps));
    if (!simulate(plan, *simulation, run)) continue;
    if (auto solution = schedule_untied(plan, gaps, *simulation, run))
      return Deordering{gaps, std::move(simulation), std::move(run), std::move(*solution)};
  }
  return std::nullopt;
}

Deordering deordering_of(const TemporalPlan& plan) {
  if (std::optional<Deordering> fitted = fit_gaps(plan)) return std::move(*fitted);
  fail_schedule(plan, plan.trace,
                no_schedule_verdict("this order", false, std::nullopt) + ", so try reorder");
}

void fail_schedule(const TemporalPlan& plan, const Trace& trace, const std::string& verdict) {
  const Gaps gaps{plan.task->epsilon, 0};
  const std::unique_ptr<Simulation> simulation = plan.simulate(duration_tolerance(gaps));
  Run run{trace};
  Network network(plan, gaps);
  if (!simulate(plan, *simulation, run))
    throw NoSchedule(verdict +
                     "\nThe plan holds only with durations that its actions do not allow.");
  if (!network.schedule(run) || network.lateness() == 0)
    throw NoSchedule(
        verdict + "\nSteps that have to overlap are kept apart, or do not fit inside each other.");
  throw NoSchedule(verdict + "\n" + network.explain_lateness());
}

}  // namespace temporal

TemporalSolution deorder_temporal(const TemporalPlan& plan, const SearchOptions& /*options*/) {
  return temporal::deordering_of(plan).solution;
}

}  // namespace loosen
