#include "output/caveats.h"
#include "output/page_parts.h"
#include "output/runs/comparison_findings.h"

namespace loosen::output {
namespace comparing {
namespace {

std::string plan_html(const Comparison& comparison, const ComparedPlan& plan) {
  std::string html = "<section>\n";
  if (comparison.plans.size() > 1) html += page_parts::heading(plan.name, 3);
  if (has_run(plan)) {
    Table table = plan_table(comparison, plan);
    // A dash keeps a terminal's columns countable, and here is only noise.
    for (std::vector<std::string>& cells : table.rows) std::ranges::replace(cells, "-", "");
    html += to_folding_html(table);
    for (const std::string& note : beaten_bounds(plan)) html += page_parts::paragraph(note);
  }
  for (const std::string& note : failure_notes(plan)) html += page_parts::quoted_message(note);
  return html + "</section>\n";
}

std::vector<Statement> column_terms(const Comparison& comparison) {
  std::vector<Statement> terms{
      {"input",
       "The plan as it came, in its own order. Instantaneous steps run as early as that order, the "
       "durations, the release times and the resources allow, whatever times the file has. Only a "
       "temporal plan is taken at its written times, and need not keep the constraints or the "
       "epsilon given below. Either may miss a deadline."},
      {"cost", page_parts::meaning::cost},
      {"pairs", "The ordered pairs of steps: those of which one has to come before the other."},
      {"flex", page_parts::meaning::flex},
      {"makespan", page_parts::meaning::makespan},
      {"bound",
       "This search can do no better on what it optimises: the pairs, the cost or the metric if "
       "its name says so, and else the makespan. A method with more freedom may."},
      {"proof", "Whether a search has shown that its result is the best that it can give."}};
  if (has_own_metric(comparison))
    terms.push_back({"metric", "The value of the problem's :metric."});
  for (Statement& term : proof_terms(comparison)) terms.push_back(std::move(term));
  const std::string choices = named_choices(comparison);
  const bool are_named = std::ranges::count(terms, proof::for_choices, &Statement::name) > 0;
  if (!choices.empty() && !are_named)
    terms.push_back({"choices", "What a bound takes as it is in the input" + choices + "."});
  return terms;
}

/// The length of the folders that all the plans' names start with.
std::size_t shared_folders(const Comparison& comparison) {
  std::string_view shared = comparison.plans.front().name;
  for (const ComparedPlan& plan : comparison.plans) {
    while (!plan.name.starts_with(shared)) shared.remove_suffix(1);
  }
  return shared.rfind('/') + 1;
}

Plot makespan_against(const Comparison& comparison, const char* label, double Figures::*figure) {
  Plot plot{label, "makespan", Plot::Kind::labelled};
  const std::size_t skipped = shared_folders(comparison);
  for (const ComparedPlan& plan : comparison.plans) {
    Series series{plan.name.substr(skipped)};
    if (plan.input)
      series.marks.push_back({*plan.input.*figure, plan.input->makespan, "input", true});
    for (const ComparedRun& run : plan.runs) {
      if (const std::optional<Figures>& own = run.row.figures)
        series.marks.push_back({*own.*figure, own->makespan, run.row.method});
    }
    if (!series.marks.empty()) plot.series.push_back(std::move(series));
  }
  return plot;
}

std::string trade_offs(const Comparison& comparison) {
  if (leaders(comparison, by_makespan).empty()) return "";
  const bool costs_differ = !winners(comparison, by_cost).empty();
  const Plot flexes = makespan_against(comparison, "flex", &Figures::flex);
  const Plot costs = makespan_against(comparison, "cost", &Figures::cost);
  return page_parts::heading("Makespan against flex and cost") +
         page_parts::paragraph(
             "A hollow mark is an input. A plan's results that coincide share a mark, and +2 "
             "stands for two more methods. Other marks in one place are drawn around each other. A "
             "line joins each name to its mark.",
             "hint") +
         page_parts::side_by_side(
             page_parts::figure(to_svg(flexes),
                                "Lower is faster, and further right more flexible.") +
             page_parts::figure(to_svg(costs), costs_differ
                                                   ? "Lower is faster, and further left cheaper."
                                                   : "Lower is faster. No result is cheaper than "
                                                     "another, or than its input."));
}

std::string caveats_html(const Comparison& comparison) {
  std::vector<RunRow> rows;
  for (const ComparedPlan& plan : comparison.plans) {
    for (const ComparedRun& run : plan.runs) rows.push_back(run.row);
  }
  std::string html;
  for (const Table& table : caveat_tables(rows)) html += page_parts::section(table);
  return html;
}

}  // namespace
}  // namespace comparing

std::string comparison_page(const Comparison& comparison) {
  using namespace comparing;
  std::string body = page_parts::paragraph(comparison_summary(comparison), "lead");
  for (const std::string& note : cut_short_notes(comparison))
    body += page_parts::paragraph(note, "warning");
  body += page_parts::statement_list(verdicts(comparison));

  body += page_parts::heading("Results");
  body += page_parts::paragraph(
      "Each method turns the plan into one whose steps may run in parallel. Where results differ, "
      "the best is in bold.",
      "hint");
  for (const ComparedPlan& plan : comparison.plans) body += plan_html(comparison, plan);
  body += page_parts::term_list(column_terms(comparison));
  body += trade_offs(comparison);
  body += caveats_html(comparison);
  body += page_parts::heading("Methods") + page_parts::statement_list(comparison.setup.methods);
  body += page_parts::heading("Inputs and options") +
          page_parts::statement_list(comparison.setup.settings);
  return page_parts::page_of_runs(
      {.title = comparison.title,
       .subtitle = comparison.plans.size() > 1 ? "Plans and methods compared" : "Methods compared",
       .body = body});
}

}  // namespace loosen::output
