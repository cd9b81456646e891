#include "output/risk.h"

#include <fmt/format.h>

#include "core/lists.h"
#include "output/json_lists.h"
#include "output/plot.h"
#include "output/table.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

constexpr std::array<std::size_t, 7> shown_percentiles{0, 10, 50, 90, 95, 99, 100};
constexpr std::size_t most_risk_rows = 10;

/// Only a certainty is 0% or 100%.
std::string chance_text(const Risk& risk, std::size_t count) {
  if (count == 0 || count == risk.runs) return count == 0 ? "0%" : "100%";
  return fmt::format("{:.1f}%", std::clamp(100 * risk.chance(count), 0.1, 99.9));
}

std::string rounded_time(Time time) {
  constexpr Time thousandth = time_unit / 1000;
  return format_time((time + thousandth / 2) / thousandth * thousandth);
}

std::string step_label(const Risk::Step& step) {
  return fmt::format("#{} {}", step.number, step.action);
}

std::string setup_line(const Risk& risk) {
  std::string text = counted(risk.runs, "run");
  if (risk.noise > 1)
    text += fmt::format(", with steps that take from 1/{0:g} to {0:g} times as long", risk.noise);
  if (risk.failures > 0) text += fmt::format(", {:g}% of steps failing", 100 * risk.failures);
  if (risk.recovers) text += ", with repairs";
  return text + ": " + chance_text(risk, risk.succeeded) + " succeed";
}

Table spread_table(const Risk& risk) {
  Table table{.columns = {{"makespan", false}, {"planned"}},
              .rows = {{"", rounded_time(risk.planned_makespan)}}};
  for (const std::size_t percent : shown_percentiles) {
    table.columns.push_back({percent == 0     ? "least"
                             : percent == 100 ? "most"
                                              : fmt::format("{}%", percent)});
    table.rows[0].push_back(rounded_time(risk.percentile(percent)));
  }
  return table;
}

/// With the first rows, and a line on the rest.
std::string shortened(Table table, const char* rest) {
  if (table.rows.empty()) return "";
  const std::size_t left_out = table.rows.size() - std::min(table.rows.size(), most_risk_rows);
  table.rows.resize(table.rows.size() - left_out);
  return "\n" + to_terminal(table) +
         (left_out == 0 ? "" : fmt::format("and {} more, {}\n", left_out, rest));
}

std::string goals_text(const Risk& risk) {
  std::vector<Risk::Goal> goals = risk.goals;
  std::erase_if(goals, [&](const Risk::Goal& goal) {
    return goal.on_time == risk.runs && goal.deadline == never;
  });
  stable_sort_by(goals, [](const Risk::Goal& goal) { return goal.on_time; });
  Table table{.columns = {{"goal", false}, {"reached"}, {"deadline"}, {"on time"}}};
  for (const Risk::Goal& goal : goals) {
    const bool is_due = goal.deadline != never;
    table.rows.push_back({goal.text, chance_text(risk, goal.reached),
                          is_due ? format_time(goal.deadline) : "-",
                          is_due ? chance_text(risk, goal.on_time) : "-"});
  }
  return shortened(std::move(table), "no less likely");
}

std::string deadlines_text(const Risk& risk) {
  std::vector<Risk::Deadline> deadlines = risk.deadlines;
  stable_sort_by(deadlines, [](const Risk::Deadline& deadline) { return deadline.kept; });
  Table table{.columns = {{"step", false}, {"point", false}, {"limit"}, {"kept"}}};
  for (const Risk::Deadline& deadline : deadlines) {
    table.rows.push_back({step_label(risk.steps[deadline.step]),
                          deadline.point == Endpoint::start ? "start" : "end",
                          format_time(deadline.time), chance_text(risk, deadline.kept)});
  }
  return shortened(std::move(table), "no less likely");
}

std::string steps_text(const Risk& risk) {
  std::vector<Risk::Step> steps = risk.steps;
  std::erase_if(steps, [&](const Risk::Step& step) {
    return step.critical == 0 && step.finished == risk.runs;
  });
  stable_sort_by(steps, [&](const Risk::Step& step) {
    return std::pair(step.finished > 0, risk.runs - step.critical);
  });
  Table table{.columns = {{"step", false}, {"critical"}, {"finishes"}}};
  for (const Risk::Step& step : steps)
    table.rows.push_back(
        {step_label(step), chance_text(risk, step.critical), chance_text(risk, step.finished)});
  return shortened(std::move(table), "which --format json lists");
}

}  // namespace

std::string to_text(const Risk& risk) {
  std::string text = wrapped(setup_line(risk));
  if (risk.makespans.empty()) {
    text += "none reaches every goal\n";
  } else {
    if (risk.makespans.size() < risk.runs)
      text += chance_text(risk, risk.makespans.size()) +
              " reach every goal, and the makespans are theirs\n";
    text += "\n" + to_terminal(spread_table(risk));
  }
  return text + goals_text(risk) + deadlines_text(risk) + steps_text(risk);
}

std::string to_json(const Risk& risk) {
  const auto chance = [&](std::size_t count) { return json_number(risk.chance(count)); };
  std::string percentiles;
  for (const std::size_t percent : shown_percentiles) {
    if (risk.makespans.empty()) break;
    percentiles += fmt::format(R"({}"{}": {})", percent == 0 ? "" : ", ", percent,
                               format_time(risk.percentile(percent)));
  }
  const auto goal = [&](const Risk::Goal& one) {
    return fmt::format(R"({{"goal": {}, "reached": {}, "deadline": {}, "on_time": {}}})",
                       json_string(one.text), chance(one.reached),
                       one.deadline == never ? "null" : format_time(one.deadline),
                       chance(one.on_time));
  };
  const auto deadline = [&](const Risk::Deadline& one) {
    const Risk::Step& step = risk.steps[one.step];
    return fmt::format(R"({{"id": {}, "action": {}, "point": "{}", "deadline": {}, "kept": {}}})",
                       step.number, json_string(step.action),
                       one.point == Endpoint::start ? "start" : "end", format_time(one.time),
                       chance(one.kept));
  };
  const auto step = [&](const Risk::Step& one) {
    return fmt::format(R"({{"id": {}, "action": {}, "critical": {}, "finished": {}}})", one.number,
                       json_string(one.action), chance(one.critical), chance(one.finished));
  };
  return fmt::format(R"({{
  "problem": {},
  "runs": {},
  "noise": {},
  "failures": {},
  "recover": {},
  "succeeded": {},
  "reached_all_goals": {},
  "makespan": {{"planned": {}, "percentiles": {{{}}}}},
  "goals": {},
  "deadlines": {},
  "steps": {},
  "warnings": {}
}}
)",
                     json_string(risk.title), risk.runs, json_number(risk.noise),
                     json_number(risk.failures), risk.recovers, chance(risk.succeeded),
                     chance(risk.makespans.size()), format_time(risk.planned_makespan), percentiles,
                     json_lines(risk.goals, goal), json_lines(risk.deadlines, deadline),
                     json_lines(risk.steps, step), json_lines(risk.warnings, json_string));
}

std::string to_svg(const Risk& risk) {
  constexpr std::size_t all = 100;
  const double planned = to_units(risk.planned_makespan);
  const std::string planned_name = "planned: " + rounded_time(risk.planned_makespan);
  Series done{counted(risk.runs, "run")};
  for (std::size_t percent = 0; percent <= all && !risk.makespans.empty(); percent += 2) {
    const Time time = risk.percentile(percent);
    const double share = static_cast<double>(percent) * risk.chance(risk.makespans.size());
    done.marks.push_back(
        {to_units(time), share, fmt::format("{:.0f}% by {}", share, rounded_time(time))});
  }
  return to_svg(
      Plot{.x_label = "time",
           .y_label = "% of runs done, with every goal",
           .kind = Plot::Kind::distribution,
           .series = {done,
                      {planned_name, {{planned, 0, planned_name}, {planned, all, planned_name}}}}});
}

}  // namespace loosen::output
