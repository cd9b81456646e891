#include "loosen/output/comparison.h"

#include <fmt/format.h>

#include "loosen/output/escape.h"
#include "loosen/output/page.h"
#include "loosen/output/wording.h"

namespace loosen::output {
namespace {

bool has_several_plans(const std::vector<RunRow>& rows) {
  return !rows.empty() && rows.front().name != rows.back().name;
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
    table.rows.push_back({row.name, row.method, std::to_string(figures.steps), number_text(figures.cost),
                          std::to_string(figures.ordered_pairs), fmt::format("{:.3f}", figures.flex),
                          number_text(figures.makespan), bounded ? number_text(figures.lower_bound) : "-",
                          !bounded          ? "-"
                          : !figures.proved ? "open"
                          : figures.exact   ? "proved"
                                            : "proved (fixed context)",
                          fmt::format("{:.3f}", row.seconds)});
  }
  if (has_several_plans(rows)) return table;
  table.columns.erase(table.columns.begin());
  for (std::vector<std::string>& cells : table.rows) cells.erase(cells.begin());
  return table;
}

std::vector<std::string> verdicts(const std::vector<RunRow>& rows) {
  std::vector<std::string> lines;
  const auto add_best = [&](const char* title, const auto& key) {
    const RunRow* best = nullptr;
    for (const RunRow& row : rows) {
      if (row.figures && (best == nullptr || key(*row.figures) < key(*best->figures))) best = &row;
    }
    if (best == nullptr || !has_several_plans(rows)) return;
    lines.push_back(fmt::format("{}: {} by {}, with cost {} and makespan {}", title, best->name, best->method,
                                number_text(best->figures->cost), number_text(best->figures->makespan)));
  };
  add_best("cheapest", [](const Figures& figures) { return std::pair(figures.cost, figures.makespan); });
  add_best("fastest", [](const Figures& figures) { return std::pair(figures.makespan, figures.cost); });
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
  return html_page(
      title,
      body + "<p class=\"hint\">A bound is on what its method minimises: the makespan or the ordered pairs.</p>\n");
}

}  // namespace loosen::output
