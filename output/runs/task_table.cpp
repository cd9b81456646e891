#include "output/runs/task_table.h"

#include <fmt/format.h>

#include "output/phrases.h"
#include "output/view/account.h"
#include "output/view/rounding.h"
#include "output/wording.h"

namespace loosen::output::scoring {
namespace {

constexpr std::size_t most_tasks_named = 3;
/// Enough to show the epsilon gaps by which two makespans differ.
constexpr int task_digits = 8;

enum TaskColumn : std::uint8_t {
  task_cell,
  planner_cell,
  cost_cell,
  metric_cell,
  makespan_cell,
  runtime_cell,
  best_cell,
  bound_cell,
  gap_cell,
  improved_cell,
  task_columns
};

std::string cell_of(std::optional<double> value, Rounding rounding = Rounding::nearest) {
  return value ? figure_text(*value, rounding, task_digits) : "";
}

std::vector<std::string> cells_of(const ScoredTask& task, const RowList& own) {
  const Reference& reference = task.reference;
  const Quality& quality = reference.quality;
  const RunRow& row = *best_plan_among(own, quality);
  std::vector<std::string> cells(task_columns);
  cells[task_cell] = task.name;
  cells[planner_cell] = planner_of(row);
  cells[best_cell] = cell_of(reference.value_of(reference.best));
  cells[bound_cell] = cell_of(reference.value_of(reference.bound),
                              quality.is_maximised() ? Rounding::up : Rounding::down);
  const std::optional<InputFigures> plan = valid_plan_of(row);
  if (!plan) {
    cells[cost_cell] = row.figures ? "invalid" : row.status;
    return cells;
  }
  cells[cost_cell] = cell_of(plan->cost);
  if (quality.kind() == Quality::Kind::metric) cells[metric_cell] = cell_of(plan->metric);
  cells[makespan_cell] = cell_of(plan->written_makespan ? plan->written_makespan : plan->makespan);
  cells[runtime_cell] = cell_of(row.runtime);
  if (const std::optional<double> gap = reference.gap_of(quality.loss_of_plan(row)))
    cells[gap_cell] = percent_text(*gap);
  double improved = HUGE_VAL;
  for (const RunRow* run : own) {
    if (changes_steps(run->method)) improved = std::min(improved, quality.loss_of_result(*run));
  }
  if (reference.fits_results) cells[improved_cell] = cell_of(reference.value_of(improved));
  return cells;
}

TaskColumn column_of(const Quality& quality) {
  if (quality.kind() == Quality::Kind::cost) return cost_cell;
  return quality.kind() == Quality::Kind::metric ? metric_cell : makespan_cell;
}

void drop_empty_columns(Table& table) {
  for (std::size_t column = table.columns.size(); column-- > 0;) {
    const auto is_empty = [&](const std::vector<std::string>& cells) {
      return cells[column].empty();
    };
    if (std::ranges::all_of(table.rows, is_empty)) drop_column(table, column);
  }
}

std::string task_note(const Table& table, const std::string& quality) {
  const auto has = [&](const char* column) {
    return std::ranges::count(table.columns, column, &Column::name) > 0;
  };
  std::string note = fmt::format(
      "Each planner's plan as it was given; the best {} of a task is in bold. The best known {} is "
      "that of the manifest, unless a planner's is better.",
      quality, quality);
  if (has("runtime")) note += " The runtime is the planner's own, in seconds.";
  note += has("bound") ? " No plan that keeps the constraints beats the bound, and the gap is the "
                         "distance to it, over the larger of the two."
                       : " For a bound on the optimum, and each plan's gap to it, add improve-cost "
                         "to the methods, or improve for a makespan.";
  if (has("improved")) note += " Improved is the best that improve made of the plan.";
  return note;
}

}  // namespace

Table task_table(const Standings& standings) {
  Table table{"Tasks",
              {{"task", false},
               {"planner", false},

               {"cost"},
               {"metric"},
               {"makespan"},
               {"runtime"},
               {"best known"},
               {"bound"},
               {"gap"},
               {"improved"}}};
  for (const ScoredTask& task : standings.tasks) {
    const Quality& quality = task.reference.quality;
    const double least = quality.loss_of_plan(*best_plan_among(task.rows, quality));
    const auto planners = grouped(task.rows, planner_of);
    for (const auto& [planner, own] : planners) {
      const double loss = quality.loss_of_plan(*best_plan_among(own, quality));
      if (planners.size() > 1 && std::isfinite(loss) && !is_clearly_less(least, loss))
        table.best.emplace(table.rows.size(), column_of(quality));
      table.rows.push_back(cells_of(task, own));
    }
  }
  drop_empty_columns(table);
  table.note = task_note(table, standings.quality.measure);
  if (!std::ranges::all_of(standings.tasks,
                           [](const ScoredTask& task) { return task.reference.fits_results; }))
    table.note +=
        " A task whose total-time counts the steps has no bound, since the methods take that for "
        "the makespan.";
  return table;
}

std::vector<std::string> notes_on_best_known(const Standings& standings) {
  std::vector<std::string> beaten;
  std::vector<std::string> impossible;
  std::vector<std::string> disputed;
  for (const ScoredTask& task : standings.tasks) {
    const Reference& reference = task.reference;
    if (!std::isfinite(reference.stated)) continue;
    if (reference.is_disputed) disputed.push_back(task.name);
    if (is_clearly_less(reference.best, reference.stated)) beaten.push_back(task.name);
    if (is_clearly_less(reference.stated + to_units(1), reference.bound))
      impossible.push_back(task.name);
  }
  std::vector<std::string> notes;
  if (!disputed.empty())
    notes.push_back("The manifest gives several best_known values for " +
                    names_in_prose(disputed, most_tasks_named) +
                    "; the table of tasks has the one that counts.");
  if (!beaten.empty())
    notes.push_back("A planner beats the manifest's best_known on " +
                    names_in_prose(beaten, most_tasks_named) +
                    ", and its plan is the reference there.");
  if (!impossible.empty())
    notes.push_back("The manifest's best_known is better than the bound on " +
                    names_in_prose(impossible, most_tasks_named) +
                    ", so it is of another measure, or of a plan that breaks the constraints.");
  return notes;
}

}  // namespace loosen::output::scoring
