#pragma once

#include "loosen/output/runs/row_groups.h"

/// Who beats whom in an experiment, by the rules of the IPC's satisficing track.
///
/// A contest is on the cost or on the makespan. On each task, an entrant scores the best value over
/// its own, and 0 without one. An entrant with several plans for a task counts with its best.
///
/// Between planners, the best cost is that of their own plans, and the best makespan that of the
/// methods that keep the steps. Only the contests in `others` on a cost or after a method that
/// changes the steps, and those between methods, take the best of all runs.
namespace loosen::output::scoring {

/// From 0 to 1. Matching a best value of 0 scores 1, and missing it 0.
[[nodiscard]] double ipc_score(double best, double own);
/// With two decimals. Scores that read the same are a tie.
[[nodiscard]] std::string score_text(double score);
/// 1 for the highest. Ties share a rank.
[[nodiscard]] std::vector<std::size_t> ranks_of(const std::vector<double>& scores);

[[nodiscard]] bool changes_steps(const std::string& method);
/// A row's planner, or a word that stands for none.
[[nodiscard]] std::string planner_of(const RunRow& row);

struct ScoredTask {
  /// As its first row has them.
  std::string name;
  std::string domain;
};

struct Entrant {
  std::string name;
  /// By task: empty if it has no run, and infinite if it has no result.
  std::vector<std::optional<double>> values;
  /// By task.
  std::vector<double> scores;

  [[nodiscard]] double total() const;
  [[nodiscard]] std::size_t tasks_entered() const;
  [[nodiscard]] std::size_t tasks_solved() const;
};

struct Contest {
  /// "cost" or "makespan".
  std::string measure;
  /// The one method whose results count, if there is just one.
  std::string method;
  std::vector<Entrant> entrants;

  /// Such as "makespan after prf".
  [[nodiscard]] std::string subject() const;
  [[nodiscard]] std::vector<double> totals() const;
  /// The entrants of rank 1.
  [[nodiscard]] std::vector<std::string> leaders() const;
};

struct Standings {
  std::vector<ScoredTask> tasks;
  std::vector<std::string> planners;
  std::vector<std::string> methods;
  /// These two have the same entrants in the same order: the planners, or the methods if there is
  /// only one planner. Planners enter with the cost of their own plans, and with the
  /// makespans of the method that scores best.
  Contest cost;
  Contest makespan;
  /// The planners again: on the makespan after each other method, and on the cost after each that
  /// changes the steps or some cost.
  std::vector<Contest> others;

  [[nodiscard]] bool compares_planners() const { return planners.size() > 1; }
  /// Whether some task has two planners' runs. If not, a ranking means nothing.
  [[nodiscard]] bool planners_meet() const;
};

[[nodiscard]] Standings standings_of(const std::vector<RunRow>& rows);

}  // namespace loosen::output::scoring
