// An experiment's tables in Markdown and LaTeX, and on a terminal.
#include "output/caveats.h"
#include "output/escape.h"
#include "output/latex.h"
#include "output/phrases.h"
#include "output/runs/failures.h"
#include "output/runs/latex_pages.h"
#include "output/runs/pairings.h"
#include "output/runs/standings_tables.h"
#include "output/runs/task_table.h"
#include "output/scores.h"
#include "output/wording.h"

namespace loosen::output {
namespace scoring {
namespace {

std::vector<Table> document_tables(const Standings& standings, const std::vector<RunRow>& rows,
                                   const Setup& setup) {
  std::vector<Table> tables;
  const auto add = [&](const std::vector<Table>& more) {
    tables.insert(tables.end(), more.begin(), more.end());
  };
  if (standings.planners_meet()) add({ranking_table(standings)});
  add(win_tables(standings));
  add(score_matrix(standings, standings.quality));
  add(score_matrix(standings, standings.makespan));
  for (const Contest& contest : standings.others) add(score_matrix(standings, contest));
  add({task_table(standings)});
  add(score_tables(rows));
  add({cause_table(rows)});
  add(caveat_tables(rows));
  Table settings{"Options and limits", {{"setting", false}, {"value", false}}};
  for (const auto& [name, value] : setup.settings) settings.rows.push_back({name, value});
  add({settings});
  std::erase_if(tables, [](const Table& table) { return table.rows.empty(); });
  return tables;
}

/// Who leads, and what may cast doubt on that.
std::vector<std::string> opening(const Standings& standings, const std::vector<RunRow>& rows) {
  std::vector<std::string> sentences = reservations(standings, rows);
  sentences.insert(sentences.begin(), verdict_of(standings));
  return sentences;
}

std::string rules_of(const Standings& standings) {
  if (standings.quality.measure == "cost") return score_rule;
  return std::string(score_rule) + " " + quality_rule;
}

}  // namespace
}  // namespace scoring

std::string score_markdown(const std::vector<RunRow>& rows, const Setup& setup) {
  using namespace scoring;
  const Standings standings = standings_of(rows);
  std::string text;
  for (const std::string& sentence : opening(standings, rows))
    text += markdown_text(sentence) + "\n\n";
  text += rules_of(standings) + "\n\n";
  for (const Table& table : document_tables(standings, rows, setup)) text += to_markdown(table);
  return text;
}

std::string score_latex(const std::vector<RunRow>& rows, const Setup& setup) {
  using namespace scoring;
  const Standings standings = standings_of(rows);
  std::string text;
  for (const std::string& sentence : opening(standings, rows))
    text += latex_paragraph(sentence) + "\\smallskip\n";
  text += latex_paragraph(rules_of(standings), "\\footnotesize") + "\n";
  for (const Table& table : document_tables(standings, rows, setup)) text += to_latex_pages(table);
  return text;
}

std::string score_summary(const std::vector<RunRow>& rows) {
  using namespace scoring;
  const Standings standings = standings_of(rows);
  std::string text;
  for (const std::string& sentence : opening(standings, rows))
    text += terminal_paragraph(one_line(sentence), 0);
  if (standings.planners_meet()) text += "\n" + to_terminal(ranking_table(standings));
  if (standings.planners_meet() && standings.methods == std::vector<std::string>{as_written_method})
    return text;

  // Every method has as many runs, and without that column the rest fit side by side.
  Table methods = score_tables(rows).front();
  drop_column(methods, 1);
  return text + "\n" + to_terminal(methods);
}

}  // namespace loosen::output
