#include "output/runs/standings_tables.h"

#include <fmt/format.h>

#include "output/phrases.h"
#include "output/runs/pairings.h"
#include "output/runs/task_table.h"
#include "output/view/rounding.h"
#include "output/wording.h"

namespace loosen::output::scoring {
namespace {

/// With the domains' names, these fill the width of A4.
constexpr std::size_t most_entrants_a_table = 7;
/// More would bury the sentence.
constexpr std::size_t most_entrants_named = 3;

bool has_result(const Contest& contest) {
  return std::ranges::any_of(contest.entrants,
                             [](const Entrant& entrant) { return entrant.tasks_solved > 0; });
}

/// Such as "a leads" or "a and b tie".
std::string who_leads(const Contest& contest) {
  const std::vector<std::string> names = contest.leaders();
  if (names.size() == 1) return names.front() + " leads";
  if (names.size() > 2 && names.size() == contest.entrants.size()) return "all tie";
  return names_in_prose(names, most_entrants_named) + " tie";
}

/// Such as " (9.50 to 8.25)": the best total, and the best of the rest.
std::string margin_of(const Contest& contest) {
  std::vector<double> totals = contest.totals();
  std::ranges::sort(totals, std::greater());
  if (contest.leaders().size() > 1) return " (" + score_text(totals[0]) + " each)";
  return " (" + score_text(totals[0]) + " to " + score_text(totals[1]) + ")";
}

/// Adds the scores to the last row. Of those that are above 0, the best are marked.
void add_scores(Table& table, const std::vector<std::optional<double>>& scores) {
  std::vector<double> present;
  for (const std::optional<double>& score : scores) present.push_back(score.value_or(0));
  const std::vector<std::size_t> ranks = ranks_of(present);
  const bool is_contested = scores.size() - std::ranges::count(scores, std::optional<double>()) > 1;
  std::vector<std::string>& cells = table.rows.back();
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (is_contested && ranks[i] == 1 && present[i] > 0)
      table.best.emplace(table.rows.size() - 1, cells.size());
    cells.push_back(scores[i] ? score_text(*scores[i]) : "-");
  }
}

void add_matrix_row(Table& table, const std::string& name, const Contest& contest,
                    const std::vector<std::size_t>& tasks) {
  std::vector<std::optional<double>> sums;
  for (const Entrant& entrant : contest.entrants) {
    std::optional<double>& sum = sums.emplace_back();
    for (const std::size_t task : tasks) {
      if (entrant.values[task]) sum = sum.value_or(0) + entrant.scores[task];
    }
  }
  table.rows.push_back({fmt::format("{} ({})", name, tasks.size())});
  add_scores(table, sums);
}

std::string ranking_note(const Standings& standings) {
  const std::string& method = standings.makespan.method;
  const std::string solved = fmt::format(
      "A task is solved if its plan is valid as the planner gave it, and the {} is that plan's "
      "own.",
      standings.quality.measure);
  if (method == as_written_method) return solved + " So is the makespan.";
  const bool has_choice = std::ranges::count_if(standings.methods, std::not_fn(changes_steps)) > 1;
  const char* ending = changes_steps(method) ? ", which changes the steps."
                       : has_choice          ? ", the best of the methods that keep the steps."
                                             : ".";
  return fmt::format(
      "{} The makespan is that of the parallel plan after {}{} Where the method has no result, the "
      "plan counts as it is, if it keeps the constraints.",
      solved, method, ending);
}

std::string median_runtime(const Standings& standings, const std::string& planner) {
  const std::vector<const RunRow*> runs = runtimes_of(standings, planner);
  if (runs.empty()) return "-";
  return figure_text(
      (runs[runs.size() / 2]->runtime.value() + runs[(runs.size() - 1) / 2]->runtime.value()) / 2);
}

std::string rank_change(std::size_t before, std::size_t after) {
  if (before == after) return "same";
  return after < before ? fmt::format("up {}", before - after)
                        : fmt::format("down {}", after - before);
}

}  // namespace

std::string verdict_of(const Standings& standings) {
  const Contest& quality = standings.quality;
  const Contest& makespan = standings.makespan;
  const std::string tasks = counted(standings.tasks.size(), "task");
  if (!has_result(quality) && !has_result(makespan) &&
      std::ranges::none_of(standings.others, has_result))
    return "No run on " + tasks + " has a result.";
  if (makespan.entrants.size() == 1) {
    return fmt::format("The method {} has a result on {} of {}.", standings.methods.front(),
                       makespan.entrants.front().tasks_solved, tasks);
  }
  if (!standings.compares_planners()) {
    return fmt::format("Of {} methods on {}, {} on makespan score{}.", standings.methods.size(),
                       tasks, who_leads(makespan), margin_of(makespan));
  }
  if (!standings.planners_meet()) {
    return fmt::format("No two of the {} planners share one of the {}, so they are not ranked.",
                       standings.planners.size(), tasks);
  }
  const std::string on_quality =
      fmt::format("Of {} planners on {}, {} on {} score{}", standings.planners.size(), tasks,
                  who_leads(quality), quality.measure, margin_of(quality));
  if (!has_result(makespan)) return on_quality + ".";
  const bool is_same_leader = quality.leaders() == makespan.leaders();
  return fmt::format("{}{} on makespan score {}{}.", on_quality,
                     is_same_leader ? ", and also" : ", but " + who_leads(makespan),
                     after_method(makespan.method), margin_of(makespan));
}

std::vector<std::string> reservations(const Standings& standings, const std::vector<RunRow>& rows) {
  std::vector<std::string> notes = leads_by_coverage(standings);
  for (std::string& note : notes_on_best_known(standings)) notes.push_back(std::move(note));
  const auto missing = std::ranges::count(rows, "missing", &RunRow::status);
  if (missing > 0) {
    notes.push_back(fmt::format("The experiment is unfinished: it lacks {}, scored as 0.",
                                counted(missing, "run")));
  }
  const auto only_method_failed = [](const RunRow& row) {
    return !row.figures && valid_plan_of(row);
  };
  if (const auto failed = std::ranges::count_if(rows, only_method_failed); failed > 0) {
    notes.push_back(
        fmt::format("In {} without a result the plan is valid, and counts for its planner.",
                    counted(failed, "run")));
  }
  std::vector<std::string> partial;
  for (const Entrant& entrant : standings.quality.entrants) {
    if (entrant.tasks_entered() < standings.tasks.size())
      partial.push_back(fmt::format("{} has {}", entrant.name, entrant.tasks_entered()));
  }
  if (standings.planners_meet() && !partial.empty()) {
    notes.push_back(fmt::format(
        "Not every planner has a row for each of the {}: {}. A task without one scores 0.",
        counted(standings.tasks.size(), "task"), names_in_prose(partial, most_entrants_named)));
  }
  return notes;
}

Table ranking_table(const Standings& standings) {
  const std::string& quality = standings.quality.measure;
  Table table{"Ranking by " + quality + " and by makespan",
              {{"planner", false},
               {"solved"},
               {quality + " score"},
               {quality + " rank"},
               {"makespan score"},
               {"makespan rank"},
               {"change"}}};
  table.note = ranking_note(standings);
  const bool has_runtimes = std::ranges::any_of(
      standings.planners,
      [&](const std::string& planner) { return !runtimes_of(standings, planner).empty(); });
  if (has_runtimes) {
    table.columns.push_back({"median runtime"});
    table.note += " The runtime is the planner's own, in seconds, on the tasks that it solves.";
  }
  const std::vector<std::size_t> before = ranks_of(standings.quality.totals());
  const std::vector<std::size_t> after = ranks_of(standings.makespan.totals());
  std::vector<std::size_t> order = first_ids<std::size_t>(after.size());
  stable_sort_by(order, [&](std::size_t i) { return std::pair(before[i], after[i]); });
  for (const std::size_t i : order) {
    const Entrant& entrant = standings.quality.entrants[i];
    std::vector<std::string> cells{entrant.name, std::to_string(entrant.tasks_solved)};
    const auto add = [&](double total, std::size_t rank) {
      if (rank == 1 && total > 0) table.best.emplace(table.rows.size(), cells.size());
      cells.insert(cells.end(), {score_text(total), std::to_string(rank)});
    };
    add(entrant.total(), before[i]);
    add(standings.makespan.entrants[i].total(), after[i]);
    cells.push_back(rank_change(before[i], after[i]));
    if (has_runtimes) cells.push_back(median_runtime(standings, entrant.name));
    table.rows.push_back(std::move(cells));
  }
  return table;
}

std::vector<Table> score_matrix(const Standings& standings, const Contest& contest) {
  Table table{"Scores on " + contest.subject(), {{"domain (tasks)", false}}};
  for (const Entrant& entrant : contest.entrants) table.columns.push_back({entrant.name});
  std::map<std::string, std::vector<std::size_t>> domains;
  for (std::size_t task = 0; task < standings.tasks.size(); ++task)
    domains[standings.tasks[task].domain].push_back(task);
  for (const auto& [domain, tasks] : domains) add_matrix_row(table, domain, contest, tasks);
  add_matrix_row(table, "total", contest, first_ids<std::size_t>(standings.tasks.size()));
  table.total_rows = 1;
  const bool is_ranking = !standings.compares_planners() || standings.planners_meet();
  if (!is_ranking) table.best.clear();
  return split_by_columns(table, 1 + most_entrants_a_table);
}

}  // namespace loosen::output::scoring
