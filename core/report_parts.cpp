#include "core/report_parts.h"

#include <map>

namespace loosen {

std::string step_name(const Report& report, StepId step) {
  return "#" + std::to_string(report.steps[step].number) + " " + report.steps[step].action;
}

Ordering ordering_between(const Task& task, Arc arc) {
  const Step& before = task.steps[arc.before];
  return {.before = arc.before,
          .after = arc.after,
          .reasons = reasons_between(task.atoms, before, task.steps[arc.after]),
          .gap = task.span(arc.before) - before.duration};
}

void add_steps(const Task& task, const Schedule& starts, const std::vector<Time>& durations,
               const std::vector<Time>& slacks, Report& report) {
  for (const Resource& resource : task.resources)
    report.resources.push_back({resource.name, resource.capacity});
  Metrics& metrics = report.metrics;
  report.steps.reserve(task.size());
  for (const StepId id : task.step_ids()) {
    const Step& step = task.steps[id];
    report.steps.push_back({.number = step.number,
                            .action = step.action,
                            .start = starts[id],
                            .duration = durations[id],
                            .slack = slacks[id],
                            .cost = step.cost,
                            .release = step.release,
                            .deadline = step.deadline});
    for (const std::uint32_t resource : step.resources)
      report.resources[resource].steps.push_back(id);
    metrics.cost += step.cost;
    metrics.sequential_makespan += durations[id];
    metrics.makespan = std::max(metrics.makespan, starts[id] + durations[id]);
  }
}

void add_coincident(const std::vector<std::vector<Point>>& groups, Report& report) {
  for (const std::vector<Point>& group : groups) {
    std::vector<StepPoint>& points = report.coincident.emplace_back();
    for (const Point point : group) points.push_back({step_of(point), endpoint_of(point)});
  }
}

std::optional<Exclusion> exclusion_over(const AtomInfo& atom, std::span<const Accessor> accessors) {
  if (accessors.size() < 2) return std::nullopt;
  Exclusion exclusion{.condition = atom.name, .kind = conflict_kind(atom.kind)};
  std::map<Mode, std::vector<StepId>> by_mode;
  for (const Accessor accessor : accessors) by_mode[accessor.mode].push_back(accessor.step);
  for (auto& [mode, steps] : by_mode) {
    std::sort(steps.begin(), steps.end());
    if (mode == Mode::exclusive) {
      exclusion.exclusive = std::move(steps);
    } else {
      exclusion.sides.push_back(std::move(steps));
    }
  }
  if (exclusion.exclusive.empty() && exclusion.sides.size() == 1) return std::nullopt;
  return exclusion;
}

std::vector<Exclusion> exclusions_of(
    const Task& task, std::span<const StepId> sequence,
    const std::function<bool(Atom, std::span<const Accessor>)>& is_wanted) {
  std::vector<Exclusion> exclusions;
  const Lists<Accessor> accessors = accessors_by_atom(task, sequence);
  for (const Atom atom : Ids<Atom>(accessors.size())) {
    if (accessors[atom].size() < 2 || !is_wanted(atom, accessors[atom])) continue;
    if (auto exclusion = exclusion_over(task.atoms[atom], accessors[atom]))
      exclusions.push_back(std::move(*exclusion));
  }
  return exclusions;
}

}  // namespace loosen
