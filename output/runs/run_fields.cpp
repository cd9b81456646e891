#include "output/runs/run_fields.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "output/wording.h"

namespace loosen::output::run_fields {
namespace {

std::string cell_text(const Json& value) {
  if (value.is_null()) return "";
  if (value.is_string()) return value.get<std::string>();
  if (value.is_boolean()) return value.get<bool>() ? "1" : "0";
  if (value.is_array())
    return one_line(fmt::format("{}", fmt::join(value.get<std::vector<std::string>>(), " | ")));
  return number_text(value.get<double>());
}

/// Null if that is not known.
Json is_valid(const RunRow& row) {
  if (row.input) return row.input->valid;
  return row.status == "invalid" || row.status == "no-plan" ? Json(false) : Json();
}

}  // namespace

Json number(std::optional<double> value) {
  if (!value) return {};
  return *value == std::trunc(*value) && std::abs(*value) < 1e15
             ? Json(static_cast<std::int64_t>(*value))
             : Json(*value);
}

Json leading_fields(const RunRow& row) {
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
          {"scope", bound(figures.scope())},
          {"message", row.message},
          {"seconds", std::round(row.seconds * 1e4) / 1e4},
          {"memory_mb", row.megabytes > 0 ? number(std::round(row.megabytes)) : Json()},
          {"warnings", row.warnings},
          {"build", row.build.empty() ? Json() : Json(row.build)}};
}

Json trailing_fields(const RunRow& row) {
  const Figures figures = row.figures.value_or(Figures{});
  return {{"metric", number(figures.metric)},
          {"within_epsilon_gaps",
           figures.objective.empty() ? Json() : Json(figures.within_epsilon_gaps)},
          {"upper_bound", number(figures.upper_bound)}};
}

Json of(const RunRow& row, const scoring::Reference& reference) {
  const InputFigures input = row.input.value_or(InputFigures{.valid = false});
  const auto figure = [&](std::optional<double> value) {
    return input.valid ? number(value) : Json();
  };
  Json fields = leading_fields(row);
  fields.update(trailing_fields(row));
  fields["input_valid"] = is_valid(row);
  fields["input_cost"] = figure(input.cost);
  fields["input_makespan"] = figure(input.makespan ? input.makespan : input.written_makespan);
  fields["input_metric"] = figure(input.metric);
  fields["best_known"] = number(reference.value_of(reference.best));
  fields["task_bound"] = number(reference.value_of(reference.bound));
  fields["gap"] = number(reference.gap_of(reference.quality.loss_of_plan(row)));
  fields["runtime"] = number(row.runtime);
  return fields;
}

RunRow sample() {
  return {
      .figures = Figures{.objective = "metric", .metric = 0, .covers_task = true, .upper_bound = 0},
      .megabytes = 1,
      .input = InputFigures{.metric = 0, .makespan = 0},
      .runtime = 0};
}

Table table_of(const Json& runs, const Json& complete) {
  Table table{"Runs"};
  for (const auto& field : complete.items()) {
    const bool numeric = field.value().is_number() || field.value().is_boolean();
    table.columns.push_back({field.key(), numeric});
  }
  for (const Json& run : runs) {
    std::vector<std::string>& cells = table.rows.emplace_back();
    for (const Json& value : run) cells.push_back(cell_text(value));
  }
  return table;
}

}  // namespace loosen::output::run_fields
