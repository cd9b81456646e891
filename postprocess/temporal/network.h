#pragma once

#include "postprocess/temporal/linker.h"

namespace loosen::temporal {

/// The simple temporal network of a run: its links, its durations, and the fixed times around it.
class Network {
 public:
  Network(const TemporalPlan& plan, Gaps gaps) : plan_(plan), gaps_(gaps), linker_(plan, gaps) {}

  /// Finds the earliest times. False if steps do not fit inside each other. Deadlines and timed
  /// literals may still be missed. The other functions speak of the last run that this accepted.
  bool schedule(const Run& run);
  /// The same with these links, which must outlive their use. Of the run it needs the durations.
  bool schedule(const Run& run, const std::vector<Link>& links);

  [[nodiscard]] Gaps gaps() const { return gaps_; }
  [[nodiscard]] Time time(Point point) const { return times_[point]; }
  [[nodiscard]] Time makespan() const;
  /// The makespan if every gap were 0.
  [[nodiscard]] Time bare_makespan(const Run& run) const;
  /// By how much the times miss deadlines and timed literals, summed.
  [[nodiscard]] Time lateness() const;
  [[nodiscard]] TemporalSolution solution(const Run& run) const;
  /// Which limit is missed by the most, through which steps.
  [[nodiscard]] std::string explain_lateness() const;

 private:
  /// By point, before any link counts.
  void set_to_releases(const Run& run, std::vector<Time>& times) const;
  [[nodiscard]] Time last_end(const std::vector<Time>& times) const;
  [[nodiscard]] std::vector<StepId> chain_to(Point last) const;
  [[nodiscard]] std::vector<Time> latest_times(const Run& run) const;

  const TemporalPlan& plan_;
  Gaps gaps_;
  Linker linker_;
  const std::vector<Link>* links_ = nullptr;
  std::vector<Time> times_;
  /// By point: the one that set its time, or itself.
  std::vector<Point> causes_;
};

/// Simulates a trace. False if it is not valid. The footprints live as long as the simulation.
bool simulate(const TemporalPlan& plan, Simulation& simulation, Run& run);

}  // namespace loosen::temporal
