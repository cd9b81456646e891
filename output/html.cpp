// The page holds the figures as HTML and the JSON result as data; assets/plan.js draws the two
// charts from that.
#include <fmt/format.h>

#include "assets.h"
#include "loosen/output/annotations.h"
#include "loosen/output/escape.h"
#include "loosen/output/formats.h"
#include "loosen/output/page.h"
#include "loosen/output/table.h"
#include "loosen/output/wording.h"

namespace loosen::output {
namespace {

std::string gap_text(const Report& report) {
  if (!report.optimality) return "not known: this method computes no bound";
  const Optimality& optimality = *report.optimality;
  const bool timed = optimality.objective == Objective::makespan;
  const double value = timed ? static_cast<double>(report.metrics.makespan)
                             : static_cast<double>(report.metrics.ordered_pairs);
  return fmt::format(
      "{:.1f}%{} (lower bound on the {}: {})",
      value == 0 ? 0 : 100 * (1 - static_cast<double>(optimality.lower_bound) / value),
      report.exact ? "" : " for the choices named here", timed ? "makespan" : "ordered pairs",
      objective_value(optimality.objective, optimality.lower_bound));
}

Table figures(const Report& report) {
  const Metrics& metrics = report.metrics;
  const std::size_t input_steps =
      metrics.input_steps.value_or(report.steps.size() + report.removed.size());
  const auto optional = [](std::optional<double> value) {
    return value ? number_text(*value) : "";
  };
  Table table{"Figures",
              {{"", false},
               {"steps"},
               {"cost"},
               {"makespan"},
               {"ordered pairs"},
               {"flex"},
               {"may overlap"},
               {"linearisations"}}};
  std::string count = metrics.linearisations.value_or("not counted");
  if (metrics.linearisations && count.size() > 12)
    count = fmt::format("{}.{}e{}", count[0], count.substr(1, 2), count.size() - 1);
  table.rows = {
      {"before", std::to_string(input_steps),
       number_text(metrics.input_cost.value_or(metrics.cost + report.cost_saved())),
       format_time(metrics.input_makespan), std::to_string(metrics.input_ordered_pairs),
       fmt::format("{:.3f}", flex(metrics.input_ordered_pairs, input_steps)), "", ""},
      {"after", std::to_string(report.steps.size()), number_text(metrics.cost),
       format_time(metrics.makespan), std::to_string(metrics.ordered_pairs),
       fmt::format("{:.3f}", metrics.flex),
       metrics.overlap_share ? fmt::format("{:.3f}", *metrics.overlap_share) : "", count}};
  if (metrics.metric_before) {
    table.columns.push_back({"metric"});
    table.rows[0].push_back(optional(metrics.metric_before));
    table.rows[1].push_back(optional(metrics.metric_after));
  }
  return table;
}

std::string types_json(const Report& report) {
  std::string text;
  for (const TypedObjects& group : report.types) {
    std::string objects;
    for (const std::string& object : group.objects)
      (objects += objects.empty() ? "" : ",") += json_string(object);
    text += (text.empty() ? "[" : ",[") + json_string(group.type) + ",[" + objects + "]]";
  }
  return "[" + text + "]";
}

constexpr const char* charts = R"(<div class="columns">
<main>
<div class="controls">
<label>Lanes <select id="lanes"><option value="steps">a step each</option><option value="packed">packed</option></select></label>
<label>Zoom <input id="zoom" type="range" min="0" max="8" step="0.25" value="0"></label>
<label>Find <input id="find" type="search" placeholder="#id or text, then Enter"></label>
</div>
<p class="hint" id="keys">In a chart, ↑ and ↓ go through the steps, ← goes to what a step waits for, → to what waits for it, and Esc clears.
<span class="key critical">critical</span> <span class="key earlier">comes before</span> <span class="key selected">selected</span> <span class="key later">comes after</span></p>
<h2>Gantt chart</h2>
<div id="gantt" class="chart" tabindex="0" role="application" aria-label="Gantt chart" aria-describedby="keys"></div>
<h2>Ordering graph</h2>
<div id="graph" class="chart" tabindex="0" role="application" aria-label="Ordering graph" aria-describedby="keys"></div>
<noscript><p>The charts need JavaScript; --format svg does not.</p></noscript>
</main>
<aside id="details" aria-live="polite"></aside>
</div>
)";

}  // namespace

std::string to_html(const Report& report) {
  std::string body =
      to_html(figures(report)) + "<p>Optimality gap: " + xml_text(gap_text(report)) + ".";
  for (std::string remark : remarks(report)) {
    remark[0] = static_cast<char>(std::toupper(remark[0]));
    body += " " + xml_text(remark) + ".";
  }
  body += "</p>\n";
  body += charts;
  Table constraints{"Further constraints", {{"", false}}};
  for (const std::string& line : shared_constraints(report)) constraints.rows.push_back({line});
  if (!constraints.rows.empty()) body += to_html(constraints);
  if (!report.removed.empty()) {
    Table removed{"Removed steps", {{"id"}, {"action", false}, {"cost"}}};
    for (const ReportStep& step : report.removed)
      removed.rows.push_back({std::to_string(step.number), step.action, number_text(step.cost)});
    body += to_html(removed);
  }
  body += R"(<script type="application/json" id="result">)" + to_json(report) + "</script>\n";
  body += R"(<script type="application/json" id="types">)" + types_json(report) + "</script>\n";
  return to_html(Page{.title = report.title + ": " + report.method,
                      .body = std::move(body),
                      .style = assets::plan_css,
                      .script = assets::plan_js});
}

}  // namespace loosen::output
