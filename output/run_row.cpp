#include "output/run_row.h"

#include <array>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "output/runs/run_fields.h"

namespace loosen::output {
namespace {

/// Lab draws the line in the same place for Fast Downward: limits and unsolved tasks are explained,
/// while crashes, bad or unsupported input and runs that never started are not.
bool is_explained(const RunRow& row) {
  constexpr std::array statuses{"no-plan", "no-schedule", "not-applicable", "timeout",
                                "out-of-memory"};
  return row.figures || std::find(statuses.begin(), statuses.end(), row.status) != statuses.end();
}

}  // namespace

Figures figures_of(const Report& report) {
  const Metrics& metrics = report.metrics;
  Figures figures{report.steps.size(),        metrics.cost,
                  metrics.ordered_pairs,      metrics.flex,
                  to_units(metrics.makespan), to_units(metrics.sequential_makespan)};
  figures.metric = metrics.metric_after;
  figures.metric_maximised = metrics.metric_maximised;
  if (const auto& optimality = report.optimality) {
    const loosen::Measure& measure = measure_of(optimality->objective);
    figures.objective = measure.name;
    figures.lower_bound = measure.from_whole(optimality->lower_bound);
    figures.proved = optimality->proved;
    figures.within_epsilon_gaps = optimality->within_epsilon_gaps;
    figures.covers_task = optimality->covers_task;
    if (optimality->upper_bound) figures.upper_bound = measure.from_whole(*optimality->upper_bound);
    figures.exact = report.exact;
    figures.choices = report.choices.names();
  }
  return figures;
}

Table results_table(const std::vector<RunRow>& rows) {
  run_fields::Json runs = run_fields::Json::array();
  const auto references = scoring::references_of(rows);
  for (const RunRow& row : rows) runs.push_back(run_fields::of(row, references.at(row.task)));
  const RunRow sample = run_fields::sample();
  return run_fields::table_of(runs, run_fields::of(sample, scoring::Reference({&sample})));
}

std::string lab_properties(const std::vector<RunRow>& rows) {
  using run_fields::Json;
  const auto references = scoring::references_of(rows);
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
    const Json fields = run_fields::of(row, references.at(row.task));
    for (const auto& field : fields.items()) {
      // Lab sums numbers, and takes a missing value for "not known".
      if (!field.value().is_null())
        run[field.key()] =
            field.value().is_boolean() ? Json(field.value().get<bool>() ? 1 : 0) : field.value();
    }
    // Lab's reports take this for the planner's time.
    if (row.runtime && scoring::valid_plan_of(row)) run["total_time"] = *row.runtime;
    if (!is_explained(row)) {
      const std::string error = row.message.empty() ? row.status : row.status + ": " + row.message;
      run["unexplained_errors"] = nlohmann::json::array({error});
    }
  }
  return run_fields::dumped(runs);
}

}  // namespace loosen::output
