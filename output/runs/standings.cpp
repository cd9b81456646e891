#include "loosen/output/runs/standings.h"

#include <fmt/format.h>

namespace loosen::output::scoring {
namespace {

bool changes_steps(const std::string& method) {
  return method.starts_with("improve");
}

std::string method_of(const RunRow& row) {
  return row.method;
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

  /// Only the runs of `methods` enter.
  [[nodiscard]] Contest contest(double Figures::*figure, const std::vector<std::string>& methods,
                                std::string (*entrant_of)(const RunRow&)) const {
    Contest result{figure == &Figures::cost ? "cost" : "makespan",
                   methods.size() == 1 ? methods.front() : ""};
    for (const std::string& name : distinct(rows_, entrant_of)) {
      Entrant& entrant = result.entrants.emplace_back(Entrant{name});
      for (const auto& [key, members] : tasks_) {
        RowList own = members;
        std::erase_if(own, [&](const RunRow* row) {
          return entrant_of(*row) != name || std::ranges::count(methods, row->method) == 0;
        });
        const double value = least(own, figure);
        entrant.values.push_back(own.empty() ? std::nullopt : std::optional(value));
        entrant.scores.push_back(std::isinf(value) ? 0 : ipc_score(least(members, figure), value));
      }
    }
    return result;
  }

 private:
  static double least(const RowList& rows, double Figures::*figure) {
    double value = HUGE_VAL;
    for (const RunRow* row : rows) {
      if (row->figures) value = std::min(value, *row->figures.*figure);
    }
    return value;
  }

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
  for (const std::string& method : standings.methods)
    others.push_back(referee.contest(&Figures::makespan, {method}, planner_of));
  const auto best = std::ranges::max_element(others, {}, [](const Contest& contest) {
    return std::pair(!changes_steps(contest.method), sum_of_totals(contest));
  });
  standings.makespan = *best;
  others.erase(best);

  const std::vector<std::string> own_steps =
      keeping.empty() ? std::vector{standings.makespan.method} : keeping;
  standings.cost = referee.contest(&Figures::cost, own_steps, planner_of);
  if (!keeping.empty()) standings.cost.method.clear();
  for (const std::string& method : standings.methods) {
    if (std::ranges::count(own_steps, method) == 0)
      others.push_back(referee.contest(&Figures::cost, {method}, planner_of));
  }
}

}  // namespace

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
    standings.cost = referee.contest(&Figures::cost, standings.methods, method_of);
    standings.makespan = referee.contest(&Figures::makespan, standings.methods, method_of);
    standings.cost.method.clear();
  }
  return standings;
}

}  // namespace loosen::output::scoring
