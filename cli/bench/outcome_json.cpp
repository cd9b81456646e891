#include "cli/bench/outcome_json.h"

#include <nlohmann/json.hpp>

namespace loosen::cli::bench {
namespace {

using nlohmann::json;

json number_or_null(std::optional<double> value) {
  return value ? json(*value) : json();
}

std::optional<double> number_in(const json& object, const char* key) {
  const auto found = object.find(key);
  if (found == object.end() || found->is_null()) return std::nullopt;
  return found->get<double>();
}

/// Version 1.0 did not store the metric's direction, and a value is of no use without that.
std::optional<double> metric_in(const json& metrics, const char* key) {
  return metrics.contains("metric_maximised") ? number_in(metrics, key) : std::nullopt;
}

/// Only a warning shows that.
bool was_mended(const std::vector<std::string>& warnings) {
  return std::ranges::any_of(warnings, [](const std::string& warning) {
    return warning.find("the plan is not valid at the times printed") != std::string::npos;
  });
}

output::InputFigures input_of_result(const json& result, const output::Figures& figures) {
  const json& metrics = result.at("metrics");
  output::InputFigures input{
      .cost = metrics.value("input_cost", figures.cost + metrics.value("cost_saved", 0.0)),
      .metric = metric_in(metrics, "metric_before"),
      .metric_maximised = figures.metric_maximised,
      .makespan = number_in(metrics, "input_makespan")};
  const bool counts_steps = figures.cost == static_cast<double>(figures.steps);
  if (result.value("temporal", false) && counts_steps) input.written_makespan = input.makespan;
  return input;
}

}  // namespace

json json_of(const output::Figures& figures) {
  return {{"steps", figures.steps},
          {"cost", figures.cost},
          {"ordered_pairs", figures.ordered_pairs},
          {"flex", figures.flex},
          {"makespan", figures.makespan},
          {"sequential_makespan", figures.sequential_makespan},
          {"objective", figures.objective},
          {"lower_bound", figures.lower_bound},
          {"proved", figures.proved},
          {"exact", figures.exact},
          {"within_epsilon_gaps", figures.within_epsilon_gaps},
          {"metric", number_or_null(figures.metric)},
          {"metric_maximised", figures.metric_maximised},
          {"covers_task", figures.covers_task},
          {"upper_bound", number_or_null(figures.upper_bound)}};
}

output::Figures figures_in(const json& object) {
  return {.steps = object.at("steps"),
          .cost = object.at("cost"),
          .ordered_pairs = object.at("ordered_pairs"),
          .flex = object.at("flex"),
          .makespan = object.at("makespan"),
          .sequential_makespan = object.at("sequential_makespan"),
          .objective = object.value("objective", ""),
          .lower_bound = object.value("lower_bound", 0.0),
          .proved = object.value("proved", false),
          .exact = object.value("exact", true),
          .within_epsilon_gaps = object.value("within_epsilon_gaps", false),
          .metric = number_in(object, "metric"),
          .metric_maximised = object.value("metric_maximised", false),
          .covers_task = object.value("covers_task", false),
          .upper_bound = number_in(object, "upper_bound")};
}

json json_of(const output::InputFigures& input) {
  return {{"valid", input.valid},
          {"checked", input.is_checked},
          {"cost", input.cost},
          {"metric", number_or_null(input.metric)},
          {"metric_maximised", input.metric_maximised},
          {"written_makespan", number_or_null(input.written_makespan)},
          {"makespan", number_or_null(input.makespan)},
          {"has_metric_of_run", input.has_metric_of_run}};
}

output::InputFigures input_in(const json& object) {
  return {.valid = object.at("valid"),
          .is_checked = object.at("checked"),
          .cost = object.at("cost"),
          .metric = number_in(object, "metric"),
          .metric_maximised = object.at("metric_maximised"),
          .written_makespan = number_in(object, "written_makespan"),
          .makespan = number_in(object, "makespan"),
          .has_metric_of_run = object.value("has_metric_of_run", true)};
}

output::RunRow outcome_in_result(std::istream& file) {
  const auto wanted = [](int depth, json::parse_event_t event, const json& key) {
    return depth != 1 || event != json::parse_event_t::key || key == "metrics" ||
           key == "optimality" || key == "warnings" || key == "temporal";
  };
  const json result = json::parse(file, wanted);
  json fields = result.at("metrics");
  fields.update(result.value("optimality", json::object()));
  output::Figures figures = figures_in(fields);
  figures.covers_task = fields.value("scope", "") == "task";
  figures.exact = fields.value("scope", "") != "fixed-context";
  figures.metric = metric_in(fields, "metric_after");

  const auto warnings = result.value("warnings", std::vector<std::string>());
  output::InputFigures input = input_of_result(result, figures);
  input.valid = !was_mended(warnings);
  return {.status = "ok", .figures = figures, .warnings = warnings, .input = input};
}

}  // namespace loosen::cli::bench
