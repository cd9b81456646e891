#include "output/runs/standings.h"

#include <cmath>

#include <fmt/format.h>

#include "output/runs/listings.h"

namespace loosen::output::scoring {
namespace {

std::string method_of(const RunRow& row) {
  return row.method;
}

/// What a run enters in a contest, as a loss. Nothing if it has not solved the task.
using Entry = std::optional<double> (*)(const RunRow&, const Quality&);

std::optional<double> quality_of_plan(const RunRow& row, const Quality& quality) {
  return valid_plan_of(row) ? std::optional(quality.loss_of_plan(row)) : std::nullopt;
}

std::optional<double> quality_of_result(const RunRow& row, const Quality& quality) {
  if (scored_result_of(row) == nullptr) return std::nullopt;
  return quality.loss_of_result(row);
}

std::optional<double> makespan_of_result(const RunRow& row, const Quality& /*quality*/) {
  const Figures* result = scored_result_of(row);
  return result != nullptr ? std::optional(result->makespan) : std::nullopt;
}

/// A method that fails is no fault of the planner, whose plan can still run as it is.
std::optional<double> makespan_of_result_or_plan(const RunRow& row, const Quality& quality) {
  if (row.figures) return makespan_of_result(row, quality);
  return row.input ? row.input->makespan : std::nullopt;
}

std::optional<double> least(const RowList& rows, Entry entry_of, const Quality& quality) {
  std::optional<double> best;
  for (const RunRow* row : rows) {
    if (const std::optional<double> entry = entry_of(*row, quality))
      best = std::min(*entry, best.value_or(HUGE_VAL));
  }
  return best;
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

/// Who enters a contest, and with what.
struct Rules {
  std::string measure;
  Entry entry_of;
  std::string (*entrant_of)(const RunRow&);
  /// Only the runs of `methods` enter, and those of `rivals` set the best value.
  std::vector<std::string> methods;
  std::vector<std::string> rivals;
};

class Referee {
 public:
  explicit Referee(const RowList& rows) : rows_(rows) {
    for (const auto& [key, members] : grouped(rows, &RunRow::task))
      tasks_.push_back({members, Reference(members), listings_of(members)});
  }

  [[nodiscard]] std::vector<ScoredTask> tasks() const {
    std::vector<ScoredTask> named;
    for (const TaskRuns& task : tasks_) {
      for (const RowList& listing : task.listings)
        named.push_back({listing.front()->name, listing.front()->domain, listing, task.reference});
    }
    return named;
  }

  [[nodiscard]] Contest contest(const Rules& rules) const {
    Contest result{rules.measure, rules.methods.size() == 1 ? rules.methods.front() : ""};
    for (const std::string& name : distinct(rows_, rules.entrant_of))
      result.entrants.push_back({name});
    for (const TaskRuns& task : tasks_) score(task, rules, result);
    return result;
  }

  /// As pruning does.
  [[nodiscard]] bool lowers_a_cost(const std::string& method) const {
    return std::ranges::any_of(rows_, [&](const RunRow* row) {
      return row->method == method && row->figures && row->input &&
             is_clearly_less(row->figures->cost, row->input->cost);
    });
  }

 private:
  struct TaskRuns {
    RowList rows;
    Reference reference;
    std::vector<RowList> listings;
  };

  static void score(const TaskRuns& task, const Rules& rules, Contest& contest) {
    const Quality& quality = task.reference.quality;
    const bool is_on_quality = rules.measure != "makespan";
    const double stated = rules.entry_of == quality_of_plan ? task.reference.stated
                                                            : task.reference.stated_for_results();
    const double known = is_on_quality ? stated : HUGE_VAL;
    const double best = std::min(
        known, least(runs_of(task.rows, rules.rivals), rules.entry_of, quality).value_or(HUGE_VAL));
    if (best < 0 || (quality.is_maximised() && is_on_quality)) contest.has_plain_values = false;
    for (const RowList& listing : task.listings) {
      for (Entrant& entrant : contest.entrants) {
        const RowList own =
            runs_of(runs_of(listing, entrant.name, rules.entrant_of), rules.methods);
        const std::optional<double> entry = least(own, rules.entry_of, quality);
        const double loss = entry.value_or(HUGE_VAL);
        entrant.values.push_back(own.empty() ? std::nullopt : std::optional(loss));
        entrant.scores.push_back(ipc_score(best, loss));
        if (entry) ++entrant.tasks_solved;
      }
    }
  }

  const RowList& rows_;
  std::vector<TaskRuns> tasks_;
};

double sum_of_totals(const Contest& contest) {
  const std::vector<double> totals = contest.totals();
  return std::accumulate(totals.begin(), totals.end(), 0.0);
}

void enter_planners(const Referee& referee, const std::string& quality, Standings& standings) {
  const std::vector<std::string>& all = standings.methods;
  std::vector<std::string> keeping = all;
  std::erase_if(keeping, changes_steps);
  std::vector<Contest>& others = standings.others;
  for (const std::string& method : all) {
    const std::vector<std::string>& rivals = changes_steps(method) ? all : keeping;
    others.push_back(
        referee.contest({"makespan", makespan_of_result_or_plan, planner_of, {method}, rivals}));
  }
  const auto best = std::ranges::max_element(others, {}, [](const Contest& contest) {
    return std::pair(!changes_steps(contest.method), sum_of_totals(contest));
  });
  standings.makespan = *best;
  others.erase(best);

  standings.quality = referee.contest({quality, quality_of_plan, planner_of, all, all});
  for (const std::string& method : all) {
    if (changes_steps(method) || referee.lowers_a_cost(method))
      others.push_back(referee.contest({quality, quality_of_result, planner_of, {method}, all}));
  }
}

void enter_methods(const Referee& referee, const std::string& quality, Standings& standings) {
  const std::vector<std::string>& all = standings.methods;
  standings.quality = referee.contest({quality, quality_of_result, method_of, all, all});
  standings.makespan = referee.contest({"makespan", makespan_of_result, method_of, all, all});
}

}  // namespace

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

std::string Contest::subject() const {
  return method.empty() ? measure : measure + " " + after_method(method);
}

std::vector<double> Contest::totals() const {
  std::vector<double> sums;
  for (const Entrant& entrant : entrants) sums.push_back(entrant.total());
  return sums;
}

std::vector<std::size_t> Contest::by_rank() const {
  const std::vector<std::size_t> ranks = ranks_of(totals());
  std::vector<std::size_t> order = first_ids<std::size_t>(ranks.size());
  stable_sort_by(order, [&](std::size_t place) { return ranks[place]; });
  return order;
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
  for (const Entrant& entrant : quality.entrants) entries += entrant.tasks_entered();
  // Each task has at least one.
  return compares_planners() && entries > tasks.size();
}

RowList runtimes_of(const Standings& standings, const std::string& planner) {
  RowList timed;
  for (const ScoredTask& task : standings.tasks) {
    const RowList own = runs_of(task.rows, planner, planner_of);
    const RunRow* best = own.empty() ? nullptr : best_plan_among(own, task.reference.quality);
    if (best != nullptr && best->runtime && valid_plan_of(*best)) timed.push_back(best);
  }
  stable_sort_by(timed, [](const RunRow* row) { return row->runtime; });
  return timed;
}

std::string after_method(const std::string& method) {
  return method == as_written_method ? "as written" : "after " + method;
}

Standings standings_of(const std::vector<RunRow>& rows) {
  const RowList all = row_list(rows);
  const Referee referee(all);
  Standings standings{referee.tasks(), distinct(all, planner_of), distinct(all, method_of)};
  if (standings.compares_planners()) {
    enter_planners(referee, quality_name(all), standings);
  } else {
    enter_methods(referee, quality_name(all), standings);
  }
  standings.quality.method.clear();
  return standings;
}

}  // namespace loosen::output::scoring
