#include "loosen/output/run_row.h"

#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "loosen/output/wording.h"

namespace loosen::output {
namespace {

using Json = nlohmann::ordered_json;

/// Whole numbers print without a point.
Json number(double value) {
  return value == std::trunc(value) && std::abs(value) < 1e15
             ? Json(static_cast<std::int64_t>(value))
             : Json(value);
}

/// Null where a run has no such figure.
Json fields_of(const RunRow& row) {
  const Figures figures = row.figures.value_or(Figures{});
  const auto figure = [&](const Json& value) { return row.figures ? value : Json(); };
  const auto bound = [&](const Json& value) { return figures.objective.empty() ? Json() : value; };
  return {{"name", row.name},
          {"domain", row.domain},
          {"planner", row.planner},
          {"method", row.method},
          {"status", row.status},
          {"steps", figure(figures.steps)},
          {"cost", figure(number(figures.cost))},
          {"ordered_pairs", figure(figures.ordered_pairs)},
          {"flex", figure(number(figures.flex))},
          {"makespan", figure(number(figures.makespan))},
          {"sequential_makespan", figure(number(figures.sequential_makespan))},
          {"objective", bound(figures.objective)},
          {"lower_bound", bound(number(figures.lower_bound))},
          {"proved", bound(figures.proved)},
          {"scope", bound(figures.exact ? "exact" : "fixed-context")},
          {"message", row.message},
          {"seconds", std::round(row.seconds * 1e4) / 1e4},
          {"memory_mb", row.megabytes > 0 ? number(std::round(row.megabytes)) : Json()},
          {"warnings", row.warnings},
          {"build", row.build.empty() ? Json() : Json(row.build)}};
}

std::string cell_text(const Json& value) {
  if (value.is_null()) return "";
  if (value.is_string()) return value.get<std::string>();
  if (value.is_boolean()) return value.get<bool>() ? "1" : "0";
  if (value.is_array())
    return one_line(fmt::format("{}", fmt::join(value.get<std::vector<std::string>>(), " | ")));
  return number_text(value.get<double>());
}

/// Lab draws the line in the same place for Fast Downward: limits and unsolved tasks are explained,
/// while crashes, bad or unsupported input and runs that never started are not.
bool is_explained(const RunRow& row) {
  constexpr std::array statuses{"no-plan", "no-schedule", "not-applicable", "timeout",
                                "out-of-memory"};
  return row.figures || std::find(statuses.begin(), statuses.end(), row.status) != statuses.end();
}

template <class AnyJson>
std::string dumped(const AnyJson& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace

Figures figures_of(const Report& report) {
  const Metrics& metrics = report.metrics;
  Figures figures{report.steps.size(),        metrics.cost,
                  metrics.ordered_pairs,      metrics.flex,
                  to_units(metrics.makespan), to_units(metrics.sequential_makespan)};
  if (const auto& optimality = report.optimality) {
    const bool timed = optimality->objective == Objective::makespan;
    figures.objective = timed ? "makespan" : "orderings";
    figures.lower_bound =
        timed ? to_units(optimality->lower_bound) : static_cast<double>(optimality->lower_bound);
    figures.proved = optimality->proved;
    figures.within_epsilon_gaps = optimality->within_epsilon_gaps;
    figures.exact = report.exact;
    figures.choices = report.choices.names();
  }
  return figures;
}

Table results_table(const std::vector<RunRow>& rows) {
  Table table{"Runs"};
  const Json complete = fields_of({.figures = Figures{.objective = "makespan"}, .megabytes = 1});
  for (const auto& field : complete.items()) {
    const bool numeric = field.value().is_number() || field.value().is_boolean();
    table.columns.push_back({field.key(), numeric});
  }
  for (const RunRow& row : rows) {
    std::vector<std::string>& cells = table.rows.emplace_back();
    for (const Json& value : fields_of(row)) cells.push_back(cell_text(value));
  }
  return table;
}

std::string results_json(const std::vector<RunRow>& rows) {
  Json runs = Json::array();
  for (const RunRow& row : rows) runs.push_back(fields_of(row));
  return dumped(Json{{"format_version", 1}, {"runs", runs}});
}

std::string lab_properties(const std::vector<RunRow>& rows) {
  nlohmann::json runs = nlohmann::json::object();
  for (const RunRow& row : rows) {
    const std::string algorithm = row.planner.empty() ? row.method : row.planner + "-" + row.method;
    const std::string stem =
        row.name.starts_with(row.domain + "/") ? row.name.substr(row.domain.size() + 1) : row.name;
    std::string problem = stem;
    const auto key = [&] { return algorithm + "-" + row.domain + "-" + problem; };
    for (int copy = 2; runs.contains(key()); ++copy) problem = fmt::format("{} ({})", stem, copy);
    nlohmann::json& run = runs[key()] = {{"id", {algorithm, row.domain, problem}},
                                         {"algorithm", algorithm},
                                         {"problem", problem},
                                         {"coverage", row.figures ? 1 : 0},
                                         {"error", row.figures ? "success" : row.status}};
    const Json fields = fields_of(row);
    for (const auto& field : fields.items()) {
      // Lab sums numbers, and takes a missing value for "not known".
      if (!field.value().is_null())
        run[field.key()] =
            field.value().is_boolean() ? Json(field.value().get<bool>() ? 1 : 0) : field.value();
    }
    if (row.figures) run["total_time"] = row.seconds;
    if (!is_explained(row)) {
      const std::string error = row.message.empty() ? row.status : row.status + ": " + row.message;
      run["unexplained_errors"] = nlohmann::json::array({error});
    }
  }
  return dumped(runs);
}

}  // namespace loosen::output
