#include "postprocess/temporal/batches.h"

#include <map>

#include <boost/pending/disjoint_sets.hpp>

#include "core/point_network.h"
#include "postprocess/analysis/subtask.h"

namespace loosen::temporal {
namespace {

/// An `over all` literal counts as needed at the end.
std::vector<Literal> needs_at(const Instance& instance, Point point) {
  std::vector<Literal> needs = instance.rules.certain[point].consumes;
  const std::vector<Literal>& protects = instance.plan.steps[step_of(point)].protects;
  if (!is_start(point) && instance.takes_time(step_of(point)))
    needs.insert(needs.end(), protects.begin(), protects.end());
  return needs;
}

void group_steps(const Instance& instance, Batches& batches) {
  const std::size_t steps = instance.task.size();
  boost::disjoint_sets_with_storage<> groups(steps);
  // By literal: the step that made it true, if that will take it away again.
  std::vector<std::optional<StepId>> lenders(instance.task.literal_count());
  for (const Event event : instance.plan.trace) {
    const StepId step = step_of(event.point);
    for (const Literal literal : needs_at(instance, event.point)) {
      if (lenders[literal]) groups.union_set<std::size_t>(*lenders[literal], step);
    }
    const std::vector<Literal>& last_threats = instance.rules.certain[end_of(step)].threatens;
    for (const Literal literal : instance.rules.certain[event.point].produces)
      lenders[literal] =
          contains_sorted(last_threats, literal) ? std::optional(step) : std::nullopt;
  }

  std::map<std::size_t, Batch> numbers;
  for (const StepId step : instance.task.step_ids()) {
    const std::size_t group = groups.find_set<std::size_t>(step);
    batches.batch_of.push_back(numbers.try_emplace(group, numbers.size()).first->second);
  }
  batches.points.resize(numbers.size());
  for (const Event event : instance.plan.trace)
    batches.points[batches.batch_of[step_of(event.point)]].push_back(event.point);
}

/// The earliest times by the input's links within each batch.
bool find_offsets(const Instance& instance, Batches& batches) {
  Run run{.trace = instance.plan.trace, .durations = instance.least_durations};
  for (const Event event : run.trace)
    run.footprints.push_back(&instance.rules.certain[event.point]);
  Linker linker(instance.plan, {0, 0});
  std::vector<Link> links = linker.link(run);
  std::erase_if(links, [&](const Link& link) {
    return batches.batch_of[step_of(link.from)] != batches.batch_of[step_of(link.to)];
  });
  for (const Time duration : run.durations)
    batches.offsets.insert(batches.offsets.end(), {0, duration});
  std::vector<Point> causes;
  return PointNetwork(links, run.durations).find_earliest(batches.offsets, causes);
}

/// Nothing if it destroys what it needs later.
std::optional<Step> as_one_step(const Instance& instance, const Batches& batches, Batch batch) {
  Step whole{.duration = 0};
  std::map<Atom, Literal> effects;
  for (const Point point : batches.points[batch]) {
    for (const Literal literal : needs_at(instance, point)) {
      const auto effect = effects.find(atom_of(literal));
      if (effect == effects.end()) {
        whole.consumes.push_back(literal);
      } else if (effect->second != literal) {
        return std::nullopt;
      }
    }
    for (const Literal literal : instance.rules.certain[point].produces)
      effects[atom_of(literal)] = literal;
    const Step& step = instance.task.steps[step_of(point)];
    whole.duration = std::max(whole.duration, batches.offsets[point]);
    whole.release = std::max(whole.release, step.release - batches.offsets[point]);
  }
  for (const Point point : batches.points[batch]) {
    const Time rest = whole.duration - batches.offsets[point];
    whole.deadline = std::min(whole.deadline, instance.task.steps[step_of(point)].deadline + rest);
  }
  for (const auto& [atom, literal] : effects) {
    whole.produces.push_back(literal);
    whole.threatens.push_back(negation(literal));
  }
  return whole;
}

}  // namespace

std::optional<Batches> find_batches(const Instance& instance) {
  if (!instance.rules.is_all_plain || !instance.plan.timed.empty()) return std::nullopt;
  Batches batches;
  group_steps(instance, batches);
  if (!find_offsets(instance, batches)) return std::nullopt;
  Task task{.initial = instance.task.initial, .goal = instance.rules.goal};
  for (const Batch batch : Ids<Batch>(batches.points.size())) {
    std::optional<Step> whole = as_one_step(instance, batches, batch);
    if (!whole) return std::nullopt;
    task.steps.push_back(std::move(*whole));
  }
  batches.task = analysis::simplified(task);
  return batches;
}

}  // namespace loosen::temporal
