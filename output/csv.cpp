#include "output/annotations.h"
#include "output/formats.h"
#include "output/table.h"
#include "output/view/agents.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

/// The cells that list several things, by step.
struct ListCells {
  std::string after;
  std::string agents;
  std::string blocks;
  std::string resources;
  std::string no_overlap;
};

void append_entry(std::string& cell, std::string_view entry, std::string_view separator = " ") {
  (cell += cell.empty() ? "" : separator) += entry;
}

std::vector<ListCells> list_cells(const Report& report) {
  std::vector<ListCells> cells(report.steps.size());
  for (const Ordering& ordering : report.orderings) {
    if (ordering.from == Endpoint::end && ordering.to == Endpoint::start)
      append_entry(cells[ordering.after].after,
                   std::to_string(report.steps[ordering.before].number));
  }
  for (const ObjectGroup& group : find_agents(report)) {
    for (const Participant& agent : group.members) {
      for (const StepId step : agent.steps) append_entry(cells[step].agents, agent.name);
    }
  }
  for (std::size_t block = 0; block < report.blocks.size(); ++block) {
    for (const StepId step : report.blocks[block])
      append_entry(cells[step].blocks, block_name(block));
  }
  for (const ReportResource& resource : report.resources) {
    for (const StepId step : resource.steps) append_entry(cells[step].resources, resource.name);
  }
  for (const Exclusion& conflict : report.conflicts) {
    std::vector<StepId> steps = conflict.exclusive;
    for (const std::vector<StepId>& side : conflict.sides)
      steps.insert(steps.end(), side.begin(), side.end());
    for (const StepId step : steps) append_entry(cells[step].no_overlap, conflict.condition, "; ");
  }
  return cells;
}

}  // namespace

std::string to_steps_csv(const Report& report) {
  Table table{.columns = {{"id"},
                          {"action", false},
                          {"start"},
                          {"duration"},
                          {"end"},
                          {"slack"},
                          {"critical"},
                          {"cost"},
                          {"release"},
                          {"deadline"},
                          {"after", false},
                          {"agents", false},
                          {"blocks", false},
                          {"resources", false},
                          {"no_overlap", false},
                          {"added"},
                          {"was", false},
                          {"notes", false}}};
  const std::vector<ListCells> lists = list_cells(report);
  const StepAnnotations annotations(report);
  for (const StepId id : steps_by_start(report)) {
    const ReportStep& step = report.steps[id];
    const ListCells& cells = lists[id];
    std::string notes;
    annotations.append(id, notes);
    table.rows.push_back({std::to_string(step.number), step.action, format_time(step.start),
                          format_time(step.duration), format_time(step.end()),
                          format_time(step.slack), step.is_critical() ? "1" : "0",
                          number_text(step.cost), step.release > 0 ? format_time(step.release) : "",
                          step.deadline != never ? format_time(step.deadline) : "", cells.after,
                          cells.agents, cells.blocks, cells.resources, cells.no_overlap,
                          step.added ? "1" : "0", step.was, std::move(notes)});
  }
  return to_csv(table);
}

}  // namespace loosen::output
