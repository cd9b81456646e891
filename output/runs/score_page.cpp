#include <fmt/format.h>

#include "output/caveats.h"
#include "output/page_parts.h"
#include "output/phrases.h"
#include "output/runs/failures.h"
#include "output/runs/pairings.h"
#include "output/runs/standings_plots.h"
#include "output/runs/standings_tables.h"
#include "output/runs/task_table.h"
#include "output/scores.h"
#include "output/wording.h"

namespace loosen::output {
namespace scoring {
namespace {

std::string matrices_html(const Standings& standings, const std::vector<Contest>& contests) {
  std::string html;
  for (const Contest& contest : contests) {
    for (const Table& part : score_matrix(standings, contest)) html += page_parts::section(part, 3);
  }
  return page_parts::side_by_side(html);
}

std::string figures_html(const std::vector<Figure>& figures) {
  std::string html;
  for (const Figure& figure : figures) html += page_parts::figure(figure.svg, figure.caption);
  return html;
}

std::string tasks_html(const Standings& standings) {
  // More would push the rest of the page out of sight.
  constexpr std::size_t most_unfolded_rows = 60;
  const Table table = task_table(standings);
  return table.rows.size() <= most_unfolded_rows ? page_parts::section(table)
                                                 : page_parts::appendix(table);
}

std::string ranking_html(const Standings& standings) {
  const Table table = ranking_table(standings);
  return page_parts::heading(table.title) + page_parts::paragraph(table.note, "hint") +
         page_parts::side_by_side(to_folding_html(table) + figures_html({rank_chart(standings)}));
}

std::string domains_html(const Standings& standings) {
  std::string hint = "A score is at most the number of tasks. The best of a row is in bold.";
  const auto lacks_tasks = [&](const Entrant& entrant) {
    return entrant.tasks_entered() < standings.tasks.size();
  };
  if (std::ranges::any_of(standings.quality.entrants, lacks_tasks))
    hint += " A dash means that the planner has no row in that domain.";
  return page_parts::heading("Scores by domain") + page_parts::paragraph(hint, "hint") +
         matrices_html(standings, {standings.quality, standings.makespan});
}

std::string duels_html(const Standings& standings) {
  const std::vector<Table> wins = win_tables(standings);
  if (wins.empty()) return "";
  std::string html = page_parts::heading(standings.compares_planners() ? "Planner against planner"
                                                                       : "Method against method");
  for (const Table& table : wins) html += page_parts::section(table, 3);
  if (!standings.compares_planners()) return html;
  return html + page_parts::heading("Task by task", 3) +
         page_parts::paragraph(
             "A point is a task. One that only one of the two solved lies at the other's \"none\", "
             "or at a score of 0.",
             "hint") +
         page_parts::side_by_side(figures_html(duels(standings)));
}

std::string runtimes_html(const Standings& standings) {
  const std::vector<Figure> figures = runtime_plots(standings);
  return figures.empty() ? "" : page_parts::heading("The planners' time") + figures_html(figures);
}

std::string methods_html(const Table& by_method, const std::vector<RunRow>& rows,
                         const Setup& setup) {
  std::vector<Statement> terms{
      {"runs", "A run is one method on one plan."},
      {"coverage", "The runs that have a result."},
      {"proved",
       "The searches whose result is proved optimal for the plan's steps, or by improve for the "
       "task."},
      {"mean flex", page_parts::meaning::flex},
      {"makespan / sequential",
       "The makespan over that of the steps one after another, as a geometric mean."},
      {"loosen median seconds", "What the method took. That is not the planner's time."}};
  for (const Statement& term :
       {Statement{"best for these choices", page_parts::meaning::best_for_choices},
        Statement{"best but for epsilons", page_parts::meaning::best_but_for_epsilons}}) {
    if (std::ranges::count(by_method.columns, term.name, &Column::name) > 0) terms.push_back(term);
  }
  return page_parts::heading("Methods") + page_parts::statement_list(setup.methods) +
         to_folding_html(by_method) + page_parts::term_list(terms) +
         page_parts::side_by_side(figures_html(method_plots(rows)));
}

std::string failures_html(const std::vector<RunRow>& rows) {
  const Table causes = cause_table(rows);
  if (causes.rows.empty()) return "";
  std::string html = page_parts::section(causes);
  for (const Table& table : tables_of_failed_plans(rows)) html += page_parts::section(table, 3);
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

std::vector<Figure> score_figures(const std::vector<RunRow>& rows) {
  using namespace scoring;
  const Standings standings = standings_of(rows);
  std::vector<Figure> figures;
  const auto add = [&](std::vector<Figure> more) {
    std::ranges::move(more, std::back_inserter(figures));
  };
  if (standings.planners_meet()) {
    add({rank_chart(standings)});
    add(duels(standings));
  }
  add(runtime_plots(standings));
  add(method_plots(rows));
  return figures;
}

std::string score_page(const std::vector<RunRow>& rows, const Setup& setup) {
  using namespace scoring;
  const Standings standings = standings_of(rows);
  const std::vector<Table> tables = score_tables(rows);
  std::string body = page_parts::paragraph(verdict_of(standings), "lead");
  for (const std::string& note : reservations(standings, rows))
    body += page_parts::paragraph(note, "warning");
  const std::string& quality = standings.quality.measure;
  body += page_parts::term_list(
      {{quality, quality == "cost" ? page_parts::meaning::cost : quality_rule},
       {"makespan", page_parts::meaning::makespan},
       {"score", score_rule}});

  if (standings.planners_meet()) body += ranking_html(standings);
  body += domains_html(standings);
  body += duels_html(standings) + runtimes_html(standings) + tasks_html(standings);
  if (!standings.others.empty()) {
    body += page_parts::heading("Scores after the other methods") +
            matrices_html(standings, standings.others);
  }
  body += methods_html(tables[0], rows, setup);
  body += failures_html(rows);
  for (const Table& table : caveat_tables(rows)) body += page_parts::section(table);
  if (!setup.settings.empty())
    body += page_parts::heading("Options and limits") + page_parts::statement_list(setup.settings);

  if (standings.compares_planners()) body += page_parts::appendix(tables[1]);
  body += page_parts::appendix(tables[2]);
  return page_parts::page_of_runs(
      {.title = title_of(standings), .subtitle = extent_of(standings, rows), .body = body});
}

}  // namespace loosen::output
