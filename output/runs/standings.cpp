#include "loosen/output/runs/standings.h"

#include <fmt/format.h>

namespace loosen::output::scoring {
namespace {

std::string method_of(const RunRow& row) {
  return row.method;
}

double least(const RowList& rows, double Figures::*figure) {
  double value = HUGE_VAL;
  for (const RunRow* row : rows) {
    if (row->figures) value = std::min(value, *row->figures.*figure);
  }
  return value;
}

/// Infinite if the run does not show it.
double planned_cost(const RunRow& row) {
  const bool has_own_steps = row.figures && !changes_steps(row.method);
  return row.input_cost.value_or(has_own_steps ? row.figures->cost : HUGE_VAL);
}

double least_planned_cost(const RowList& rows) {
  // A step's cost may depend on the order, so a reordering is the last witness to ask.
  double in_own_order = HUGE_VAL;
  double reordered = HUGE_VAL;
  for (const RunRow* row : rows) {
    double& value = row->method.starts_with("reorder") ? reordered : in_own_order;
    value = std::min(value, planned_cost(*row));
  }
  return std::isinf(in_own_order) ? reordered : in_own_order;
}

RowList runs_of(RowList rows, const std::vector<std::string>& methods) {
  std::erase_if(rows,
                [&](const RunRow* row) { return std::ranges::count(methods, row->method) == 0; });
  return rows;
}

RowList runs_of(RowList rows, const std::string& entrant,
                std::string (*entrant_of)(const RunRow&)) {
  std::erase_if(rows, [&](const RunRow* row) { return entrant_of(*row) != entrant; });
  return rows;
}

void enter(Entrant& entrant, bool has_run, double value, double best) {
  entrant.values.push_back(has_run ? std::optional(value) : std::nullopt);
  entrant.scores.push_back(std::isinf(value) ? 0 : ipc_score(best, value));
}

class Referee {
 public:
  explicit Referee(const RowList& rows) : rows_(rows), tasks_(grouped(rows, &RunRow::task)) {}

  [[nodiscard]] std::vector<ScoredTask> tasks() const {
    std::vector<ScoredTask> named;
    for (const auto& [key, members] : tasks_)
      named.push_back({members.front()->name, members.front()->domain});
    return named;
  }

  /// Only the runs of `methods` enter, and those of `rivals` set the best value.
  [[nodiscard]] Contest contest(double Figures::*figure, const std::vector<std::string>& methods,
                                const std::vector<std::string>& rivals,
                                std::string (*entrant_of)(const RunRow&)) const {
    Contest result{figure == &Figures::cost ? "cost" : "makespan",
                   methods.size() == 1 ? methods.front() : ""};
    for (const std::string& name : distinct(rows_, entrant_of)) result.entrants.push_back({name});
    for (const auto& [key, members] : tasks_) {
      const double best = least(runs_of(members, rivals), figure);
      for (Entrant& entrant : result.entrants) {
        const RowList own = runs_of(runs_of(members, entrant.name, entrant_of), methods);
        enter(entrant, !own.empty(), least(own, figure), best);
      }
    }
    return result;
  }

  /// The planners, on their plans as they came.
  [[nodiscard]] Contest contest_of_plans() const {
    Contest result{"cost"};
    for (const std::string& name : distinct(rows_, planner_of)) result.entrants.push_back({name});
    for (const auto& [key, members] : tasks_) {
      double best = HUGE_VAL;
      for (const auto& [planner, own] : grouped(members, planner_of))
        best = std::min(best, least_planned_cost(own));
      for (Entrant& entrant : result.entrants) {
        const RowList own = runs_of(members, entrant.name, planner_of);
        enter(entrant, !own.empty(), least_planned_cost(own), best);
      }
    }
    return result;
  }

  /// As pruning does.
  [[nodiscard]] bool lowers_a_cost(const std::string& method) const {
    return std::ranges::any_of(rows_, [&](const RunRow* row) {
      return row->method == method && row->figures && row->input_cost &&
             is_clearly_less(row->figures->cost, *row->input_cost);
    });
  }

 private:
  const RowList& rows_;
  std::vector<std::pair<std::string, RowList>> tasks_;
};

double sum_of_totals(const Contest& contest) {
  const std::vector<double> totals = contest.totals();
  return std::accumulate(totals.begin(), totals.end(), 0.0);
}

void enter_planners(const Referee& referee, Standings& standings) {
  std::vector<std::string> keeping = standings.methods;
  std::erase_if(keeping, changes_steps);
  std::vector<Contest>& others = standings.others;
  for (const std::string& method : standings.methods) {
    const std::vector<std::string>& rivals = changes_steps(method) ? standings.methods : keeping;
    others.push_back(referee.contest(&Figures::makespan, {method}, rivals, planner_of));
  }
  const auto best = std::ranges::max_element(others, {}, [](const Contest& contest) {
    return std::pair(!changes_steps(contest.method), sum_of_totals(contest));
  });
  standings.makespan = *best;
  others.erase(best);

  standings.cost = referee.contest_of_plans();
  for (const std::string& method : standings.methods) {
    if (changes_steps(method) || referee.lowers_a_cost(method))
      others.push_back(referee.contest(&Figures::cost, {method}, standings.methods, planner_of));
  }
}

}  // namespace

bool changes_steps(const std::string& method) {
  return method.starts_with("improve");
}

double ipc_score(double best, double own) {
  return own <= best ? 1 : best <= 0 ? 0 : best / own;
}

std::string score_text(double score) {
  return fmt::format("{:.2f}", score);
}

std::vector<std::size_t> ranks_of(const std::vector<double>& scores) {
  std::vector<std::size_t> ranks;
  for (const double score : scores) {
    const auto is_ahead = [&](double other) {
      return other > score && score_text(other) != score_text(score);
    };
    ranks.push_back(1 + std::ranges::count_if(scores, is_ahead));
  }
  return ranks;
}

std::string planner_of(const RunRow& row) {
  return row.planner.empty() ? "(unnamed)" : row.planner;
}

double Entrant::total() const {
  return std::accumulate(scores.begin(), scores.end(), 0.0);
}

std::size_t Entrant::tasks_entered() const {
  return std::ranges::count_if(values, [](const auto& value) { return value.has_value(); });
}

std::size_t Entrant::tasks_solved() const {
  return std::ranges::count_if(values,
                               [](const auto& value) { return value && std::isfinite(*value); });
}

std::string Contest::subject() const {
  return method.empty() ? measure : measure + " after " + method;
}

std::vector<double> Contest::totals() const {
  std::vector<double> sums;
  for (const Entrant& entrant : entrants) sums.push_back(entrant.total());
  return sums;
}

std::vector<std::string> Contest::leaders() const {
  const std::vector<std::size_t> ranks = ranks_of(totals());
  std::vector<std::string> names;
  for (std::size_t i = 0; i < entrants.size(); ++i) {
    if (ranks[i] == 1) names.push_back(entrants[i].name);
  }
  return names;
}

bool Standings::planners_meet() const {
  std::size_t entries = 0;
  for (const Entrant& entrant : cost.entrants) entries += entrant.tasks_entered();
  // Each task has at least one.
  return compares_planners() && entries > tasks.size();
}

Standings standings_of(const std::vector<RunRow>& rows) {
  const RowList all = row_list(rows);
  const Referee referee(all);
  Standings standings{referee.tasks(), distinct(all, planner_of), distinct(all, method_of)};
  if (standings.compares_planners()) {
    enter_planners(referee, standings);
  } else {
    standings.cost =
        referee.contest(&Figures::cost, standings.methods, standings.methods, method_of);
    standings.makespan =
        referee.contest(&Figures::makespan, standings.methods, standings.methods, method_of);
    standings.cost.method.clear();
  }
  return standings;
}

}  // namespace loosen::output::scoring
