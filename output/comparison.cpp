#include "loosen/output/comparison.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "loosen/output/caveats.h"
#include "loosen/output/escape.h"
#include "loosen/output/page.h"
#include "loosen/output/wording.h"

namespace loosen::output {
namespace {

bool has_several_plans(const std::vector<RunRow>& rows) {
  return !rows.empty() && rows.front().name != rows.back().name;
}

const char* proof_text(const Figures& figures) {
  if (figures.objective.empty()) return "-";
  if (figures.within_epsilon_gaps) return "only epsilon gaps";
  if (!figures.proved) return "open";
  return figures.exact ? "proved" : "best for these choices";
}

void add_warning_counts(Table& table, const std::vector<RunRow>& rows) {
  if (std::all_of(rows.begin(), rows.end(), [](const RunRow& row) { return row.warnings.empty(); }))
    return;
  table.columns.push_back({"warnings"});
  for (std::size_t i = 0; i < rows.size(); ++i)
    table.rows[i].push_back(std::to_string(rows[i].warnings.size()));
}

Table comparison_table(const std::vector<RunRow>& rows) {
  Table table{"Methods",
              {{"plan", false},
               {"method", false},
               {"steps"},
               {"cost"},
               {"ordered pairs"},
               {"flex"},
               {"makespan"},
               {"bound"},
               {"proof", false},
               {"seconds"}}};
  for (const RunRow& row : rows) {
    if (!row.figures) {
      table.rows.push_back({row.name, row.method, "", "", "", "", "", "", row.status, ""});
      continue;
    }
    const Figures& figures = *row.figures;
    const bool bounded = !figures.objective.empty();
    table.rows.push_back({row.name, row.method, std::to_string(figures.steps),
                          number_text(figures.cost), std::to_string(figures.ordered_pairs),
                          fmt::format("{:.3f}", figures.flex), number_text(figures.makespan),
                          bounded ? number_text(figures.lower_bound) : "-", proof_text(figures),
                          fmt::format("{:.3f}", row.seconds)});
  }
  add_warning_counts(table, rows);
  if (has_several_plans(rows)) return table;
  table.columns.erase(table.columns.begin());
  for (std::vector<std::string>& cells : table.rows) cells.erase(cells.begin());
  return table;
}

/// What "these choices" in the table are.
std::vector<std::string> named_choices(const std::vector<RunRow>& rows) {
  std::vector<std::string> choices;
  for (const RunRow& row : rows) {
    if (!row.figures || !row.figures->proved || row.figures->exact) continue;
    choices.insert(choices.end(), row.figures->choices.begin(), row.figures->choices.end());
  }
  sort_unique(choices);
  return choices;
}

std::vector<std::string> verdicts(const std::vector<RunRow>& rows) {
  std::vector<std::string> lines;
  const auto add_best = [&](const char* title, const auto& key) {
    const RunRow* best = nullptr;
    for (const RunRow& row : rows) {
      if (row.figures && (best == nullptr || key(*row.figures) < key(*best->figures))) best = &row;
    }
    if (best == nullptr || !has_several_plans(rows)) return;
    lines.push_back(fmt::format("{}: {} by {}, with cost {} and makespan {}", title, best->name,
                                best->method, number_text(best->figures->cost),
                                number_text(best->figures->makespan)));
  };
  add_best("cheapest",
           [](const Figures& figures) { return std::pair(figures.cost, figures.makespan); });
  add_best("fastest",
           [](const Figures& figures) { return std::pair(figures.makespan, figures.cost); });
  const std::vector<std::string> choices = named_choices(rows);
  if (!choices.empty())
    lines.push_back(fmt::format("the choices, as in the input: {}", fmt::join(choices, "; ")));
  return lines;
}

}  // namespace

std::string comparison_text(const std::vector<RunRow>& rows) {
  std::string text = to_text(comparison_table(rows));
  for (const std::string& line : verdicts(rows)) text += one_line(line) + "\n";
  return text;
}

std::string comparison_html(const std::vector<RunRow>& rows, const std::string& title) {
  std::string body = to_html(comparison_table(rows));
  for (const std::string& line : verdicts(rows)) body += "<p>" + xml_text(line) + "</p>\n";
  body +=
      "<p class=\"hint\">A bound is on what its method minimises: the makespan or the ordered "
      "pairs.</p>\n";
  for (const Table& table : caveat_tables(rows)) body += to_html(table);
  return html_page(title, body);
}

}  // namespace loosen::output
