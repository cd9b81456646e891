#include <fmt/format.h>

#include "loosen/output/caveats.h"
#include "loosen/output/phrases.h"
#include "loosen/output/runs/failures.h"
#include "loosen/output/runs/run_page.h"
#include "loosen/output/runs/standings_plots.h"
#include "loosen/output/runs/standings_tables.h"
#include "loosen/output/scores.h"
#include "loosen/output/wording.h"

namespace loosen::output {
namespace scoring {
namespace {

std::string matrices_html(const Standings& standings, const std::vector<Contest>& contests) {
  std::string html;
  for (const Contest& contest : contests) {
    for (const Table& part : score_matrix(standings, contest)) html += run_page::section(part, 3);
  }
  return run_page::side_by_side(html);
}

std::string ranking_html(const Standings& standings) {
  const Table table = ranking_table(standings);
  return run_page::heading(table.title) + run_page::paragraph(table.note, "hint") +
         run_page::side_by_side(to_folding_html(table) + rank_chart(standings));
}

std::string domains_html(const Standings& standings) {
  std::string hint = "A score is at most the number of tasks. The best of a row is in bold.";
  const auto lacks_tasks = [&](const Entrant& entrant) {
    return entrant.tasks_entered() < standings.tasks.size();
  };
  if (std::ranges::any_of(standings.cost.entrants, lacks_tasks))
    hint += " A dash means that the planner has no row in that domain.";
  return run_page::heading("Scores by domain") + run_page::paragraph(hint, "hint") +
         matrices_html(standings, {standings.cost, standings.makespan});
}

std::string duels_html(const Standings& standings) {
  return run_page::heading("Planner against planner") +
         run_page::paragraph(
             "A point is a task, and the axes are logarithmic. A task that only one of the two "
             "solved lies at the other's \"none\".",
             "hint") +
         duels(standings);
}

std::string methods_html(const Table& by_method, const std::vector<RunRow>& rows,
                         const Setup& setup) {
  std::vector<Statement> terms{
      {"runs", "A run is one method on one plan."},
      {"coverage", "The runs that have a result."},
      {"proved", "The searches whose result is proved optimal for the plan's steps."},
      {"mean flex", run_page::meaning::flex},
      {"makespan / sequential",
       "The makespan over that of the steps one after another, as a geometric mean."}};
  const Statement choices{"best for these choices", run_page::meaning::best_for_choices};
  if (std::ranges::count(by_method.columns, choices.name, &Column::name) > 0)
    terms.push_back(choices);
  return run_page::heading("Methods") + run_page::statement_list(setup.methods) +
         to_folding_html(by_method) + run_page::term_list(terms) + method_plots(rows);
}

std::string failures_html(const std::vector<RunRow>& rows) {
  const Table causes = cause_table(rows);
  if (causes.rows.empty()) return "";
  std::string html = run_page::section(causes);
  for (const Table& table : tables_of_failed_plans(rows)) html += run_page::section(table, 3);
  return html;
}

std::string title_of(const Standings& standings) {
  constexpr std::size_t most_named = 3;
  const std::vector<std::string>& names =
      standings.compares_planners() ? standings.planners : standings.methods;
  if (names.empty()) return "Plan quality";
  if (names.size() <= most_named) return "Plan quality: " + names_in_prose(names);
  return "Plan quality: " +
         counted(names.size(), standings.compares_planners() ? "planner" : "method");
}

std::string extent_of(const Standings& standings, const std::vector<RunRow>& rows) {
  const std::size_t domains = distinct(row_list(rows), &RunRow::domain).size();
  const bool has_one_named = standings.planners.size() == 1 && !rows.front().planner.empty();
  return fmt::format("{} of {} on {} in {}{}", counted(rows.size(), "run"),
                     counted(standings.methods.size(), "method"),
                     counted(standings.tasks.size(), "task"), counted(domains, "domain"),
                     has_one_named ? ", with plans by " + standings.planners.front() : "");
}

}  // namespace
}  // namespace scoring

std::string score_page(const std::vector<RunRow>& rows, const Setup& setup) {
  using namespace scoring;
  const Standings standings = standings_of(rows);
  const std::vector<Table> tables = score_tables(rows);
  std::string body = run_page::paragraph(verdict_of(standings), "lead");
  for (const std::string& note : reservations(standings, rows))
    body += run_page::paragraph(note, "warning");
  body += run_page::term_list({{"cost", run_page::meaning::cost},
                               {"makespan", run_page::meaning::makespan},
                               {"score", score_rule}});

  if (standings.planners_meet()) body += ranking_html(standings);
  body += domains_html(standings);
  if (standings.planners_meet()) body += duels_html(standings);
  if (!standings.others.empty()) {
    body += run_page::heading("Scores after the other methods") +
            matrices_html(standings, standings.others);
  }
  body += methods_html(tables[0], rows, setup);
  body += failures_html(rows);
  for (const Table& table : caveat_tables(rows)) body += run_page::section(table);
  if (!setup.settings.empty())
    body += run_page::heading("Options and limits") + run_page::statement_list(setup.settings);

  if (standings.compares_planners()) body += run_page::appendix(tables[1]);
  body += run_page::appendix(tables[2]);
  return run_page::finished(
      {.title = title_of(standings), .subtitle = extent_of(standings, rows), .body = body});
}

std::string score_report(const std::vector<RunRow>& rows) {
  return score_page(rows, {});
}

}  // namespace loosen::output
