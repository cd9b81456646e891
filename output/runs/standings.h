#pragma once

#include "output/runs/references.h"

/// Who beats whom in an experiment, by the rules of the IPC's satisficing track.
///
/// A contest is on the `Quality` or on the makespan. On each task, an entrant gets the `ipc_score`
/// of its best value, and 0 without one.
///
/// Between planners, the best quality is that of their own plans, and the best makespan that of the
/// methods that keep the steps. Only the contests in `others` on a quality or after a method that
/// changes the steps, and those between methods, take the best of all runs. The
/// manifest's `best_known` counts in every contest on the quality.
namespace loosen::output::scoring {

/// With two decimals. Scores that read the same are a tie.
[[nodiscard]] std::string score_text(double score);
/// 1 for the highest. Ties share a rank.
[[nodiscard]] std::vector<std::size_t> ranks_of(const std::vector<double>& scores);

/// A row's planner, or a word that stands for none.
[[nodiscard]] std::string planner_of(const RunRow& row);

struct ScoredTask {
  /// As its first row has them.
  std::string name;
  std::string domain;
  RowList rows;
  Reference reference;
};

struct Entrant {
  std::string name;
  /// The losses by task: empty if it has no run, and infinite if it has no result.
  std::vector<std::optional<double>> values;
  /// By task.
  std::vector<double> scores;
  std::size_t tasks_solved = 0;

  [[nodiscard]] double total() const;
  [[nodiscard]] std::size_t tasks_entered() const;
};

struct Contest {
  /// A `quality_name`, or "makespan".
  std::string measure;
  /// The one method whose results count, if there is just one.
  std::string method;
  std::vector<Entrant> entrants;
  /// False if some metric is maximised or below 0, which a logarithmic axis cannot show.
  bool has_plain_values = true;

  /// Such as "makespan after prf".
  [[nodiscard]] std::string subject() const;
  [[nodiscard]] std::vector<double> totals() const;
  /// The places of the entrants, the best first. Ties keep their order.
  [[nodiscard]] std::vector<std::size_t> by_rank() const;
  /// The entrants of rank 1.
  [[nodiscard]] std::vector<std::string> leaders() const;
};

struct Standings {
  std::vector<ScoredTask> tasks;
  std::vector<std::string> planners;
  std::vector<std::string> methods;
  /// These two have the same entrants in the same order: the planners, or the methods if there is
  /// only one planner. Planners enter with the quality of their own plans, and with the
  /// makespans of the method that scores best.
  Contest quality;
  Contest makespan;
  /// The planners again: on the makespan after each other method, and on the quality after each
  /// that changes the steps or some cost.
  std::vector<Contest> others;

  [[nodiscard]] bool compares_planners() const { return planners.size() > 1; }
  /// Whether some task has two planners' runs. If not, a ranking means nothing.
  [[nodiscard]] bool planners_meet() const;
};

/// A row for each task that the planner has solved in a known time, the quickest first.
[[nodiscard]] RowList runtimes_of(const Standings& standings, const std::string& planner);

/// Such as "after prf".
[[nodiscard]] std::string after_method(const std::string& method);

/// It points into `rows`.
[[nodiscard]] Standings standings_of(const std::vector<RunRow>& rows);

}  // namespace loosen::output::scoring
