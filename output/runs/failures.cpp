#include "output/runs/failures.h"

#include <array>

#include "output/phrases.h"
#include "output/runs/standings.h"
#include "output/wording.h"

namespace loosen::output::scoring {
namespace {

/// An experiment may have thousands; results.csv has them all.
constexpr std::size_t most_failed_plans_named = 30;

struct FailureCause {
  std::string_view status;
  const char* meaning;
  /// False if a run's message says no more than the cause.
  bool has_own_message;
};

constexpr std::array failure_causes{
    FailureCause{"no-plan", "The planner found no plan", false},
    FailureCause{"invalid", "The plan does not solve the task", true},
    FailureCause{"no-schedule", "No schedule was found within the constraints", true},
    FailureCause{"not-applicable", "The method takes no temporal plan", false},
    FailureCause{"unsupported", "The input is beyond what loosen supports", true},
    FailureCause{"error", "A file could not be read, or a warning was made an error", true},
    FailureCause{"timeout", "The run of loosen was killed at its time limit", false},
    FailureCause{"out-of-memory", "The run of loosen passed its memory limit", false},
    FailureCause{"crash", "The run of loosen failed", true},
    FailureCause{"missing", "The run has not been made, or was not merged", false}};

FailureCause cause_of(const std::string& status) {
  const auto* known = std::ranges::find(failure_causes, status, &FailureCause::status);
  return known == failure_causes.end() ? FailureCause{"", "Another cause", true} : *known;
}

std::vector<std::pair<std::string, RowList>> failed_by_status(const std::vector<RunRow>& rows) {
  RowList failed = row_list(rows);
  std::erase_if(failed, [](const RunRow* row) { return row->figures.has_value(); });
  auto groups = grouped(failed, &RunRow::status);
  stable_sort_by(groups, [](const auto& group) { return -std::ssize(group.second); });
  return groups;
}

/// The runs of one plan that end alike.
auto by_plan_and_message(const RowList& rows) {
  return grouped(rows, [](const RunRow& row) {
    return std::array{row.name, planner_of(row), row.message};
  });
}

std::string methods_among(const RowList& rows) {
  return names_in_prose(distinct(rows, &RunRow::method));
}

Table with_messages(const RowList& rows) {
  Table table{"", {{"task", false}, {"planner", false}, {"methods", false}, {"message", false}}};
  for (const auto& [key, members] : by_plan_and_message(rows))
    table.rows.push_back({key[0], key[1], methods_among(members), key[2]});
  if (table.rows.size() > most_failed_plans_named) {
    table.note = "These are the first of " + counted(table.rows.size(), "plan") +
                 "; results.csv has them all.";
    table.rows.resize(most_failed_plans_named);
  }
  return table;
}

Table with_task_lists(const RowList& rows) {
  Table table{"", {{"planner", false}, {"methods", false}, {"tasks", false}}};
  for (const auto& [planner, own] : grouped(rows, planner_of)) {
    std::map<std::string, std::vector<std::string>> tasks_by_methods;
    for (const auto& [name, members] : grouped(own, &RunRow::name))
      tasks_by_methods[methods_among(members)].push_back(name);
    for (const auto& [methods, tasks] : tasks_by_methods) {
      table.rows.push_back({planner, methods, names_in_prose(tasks, most_failed_plans_named)});
      if (tasks.size() > most_failed_plans_named) table.note = "results.csv names them all.";
    }
  }
  return table;
}

}  // namespace

Table cause_table(const std::vector<RunRow>& rows) {
  Table table{"Runs without a result", {{"cause", false}, {"meaning", false}, {"runs"}}};
  table.note =
      "A run is one method on one plan. Each of these scores 0 for its method, but a valid plan "
      "still counts for its planner.";
  for (const auto& [status, members] : failed_by_status(rows))
    table.rows.push_back({status, cause_of(status).meaning, std::to_string(members.size())});
  return table;
}

std::vector<Table> tables_of_failed_plans(const std::vector<RunRow>& rows) {
  std::vector<Table> tables;
  for (const auto& [status, members] : failed_by_status(rows)) {
    const FailureCause cause = cause_of(status);
    tables.push_back(cause.has_own_message ? with_messages(members) : with_task_lists(members));
    tables.back().title = std::string(cause.meaning) + " (" + status + ")";
  }
  return tables;
}

}  // namespace loosen::output::scoring
