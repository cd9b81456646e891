#include "grounding/load/written_order.h"

#include "core/block_tree.h"
#include "grounding/instantiate/ground_plan.h"

namespace loosen::grounding {
namespace {

using parser::PlanShape;

Order written_order(const parser::PlanSyntax& written) {
  const std::vector<parser::PlanStep>& steps = written.steps;
  OrderBuilder builder(steps.size());
  if (written.shape == PlanShape::ordered) {
    for (const parser::PlanOrdering& ordering : written.orderings) {
      if (ordering.before == ordering.after) throw CyclicOrder({StepId(ordering.before)});
      builder.add(StepId(ordering.before), StepId(ordering.after));
    }
    return builder.build();
  }
  std::vector<StepId> previous;
  std::vector<StepId> layer;
  for (const StepId step : Ids<StepId>(steps.size())) {
    layer.push_back(step);
    if (step + 1 < steps.size() && steps[step + 1].start == steps[step].start) continue;
    builder.add_all(previous, layer);
    previous = std::move(layer);
    layer.clear();
  }
  return builder.build();
}

}  // namespace

ParallelPlan written_plan(const parser::PlanSyntax& written) {
  ParallelPlan ordered;
  for (const std::vector<std::size_t>& steps : written.blocks) {
    Block block(steps.begin(), steps.end());
    sort_unique(block);
    if (block.size() > 1) ordered.blocks.push_back(std::move(block));
  }
  sort_unique(ordered.blocks);
  try {
    const bool is_sequence = written.shape == PlanShape::sequence;
    ordered.order = order_whole_blocks(
        is_sequence ? Order::total(written.steps.size()) : written_order(written), ordered.blocks);
  } catch (const CyclicOrder& error) {
    std::string text = written.file +
                       (ordered.blocks.empty() ? ": the orderings" : ": the orderings and blocks") +
                       " form a cycle:";
    const auto label = [&](StepId step) {
      return label_of(written.steps[step].number, written.steps[step].call);
    };
    for (const StepId step : error.cycle) text += " " + label(step) + " <";
    throw InvalidPlan(text + " " + label(error.cycle.front()));
  } catch (const InvalidPlan& error) {
    throw InvalidPlan(written.file + ": " + error.what());
  }
  return ordered;
}

std::optional<Order> interval_order(const parser::PlanSyntax& written) {
  if (written.shape != parser::PlanShape::timed) return std::nullopt;
  std::vector<Time> starts;
  std::vector<Time> ends;
  Time last_end = 0;
  bool overlaps = false;
  for (const parser::PlanStep& step : written.steps) {
    const Time start = to_time(*step.start);
    overlaps = overlaps || (!starts.empty() && start > starts.back() && start < last_end);
    starts.push_back(start);
    // Steps that share a start stay unordered, even if they last 0.
    ends.push_back(start + std::max<Time>(to_time(step.duration.value_or(0)), 1));
    last_end = std::max(last_end, ends.back());
  }
  if (!overlaps) return std::nullopt;

  std::vector<StepId> by_end = first_ids<StepId>(starts.size());
  stable_sort_by(by_end, [&](StepId step) { return ends[step]; });
  auto next_to_end = by_end.begin();
  // The steps that have ended, and precede no other that has.
  std::vector<StepId> last_ended;
  OrderBuilder builder(starts.size());
  for (std::size_t first = 0; first < starts.size();) {
    Time latest_start = 0;
    for (; next_to_end != by_end.end() && ends[*next_to_end] <= starts[first]; ++next_to_end) {
      last_ended.push_back(*next_to_end);
      latest_start = std::max(latest_start, starts[*next_to_end]);
    }
    std::erase_if(last_ended, [&](StepId step) { return ends[step] <= latest_start; });
    std::vector<StepId> starting{StepId(first)};
    while (++first < starts.size() && starts[first] == starts[starting.front()])
      starting.emplace_back(first);
    builder.add_all(last_ended, starting);
  }
  return builder.build();
}

ParallelPlan among_kept(const ParallelPlan& plan, const std::vector<bool>& kept) {
  std::vector<StepId> new_ids(kept.size());
  std::size_t count = 0;
  for (std::size_t step = 0; step < kept.size(); ++step) {
    if (kept[step]) new_ids[step] = StepId(count++);
  }
  // By step: the last kept steps at or before it.
  std::vector<std::vector<StepId>> nearest(kept.size());
  std::vector<Arc> arcs;
  for (const StepId step : plan.order.linearisation()) {
    std::vector<StepId>& own = nearest[step];
    for (const StepId before : plan.order.predecessors(step))
      own.insert(own.end(), nearest[before].begin(), nearest[before].end());
    sort_unique(own);
    if (!kept[step]) continue;
    for (const StepId before : own) arcs.push_back({before, new_ids[step]});
    own = {new_ids[step]};
  }

  ParallelPlan rest{nullptr, Order(count, arcs)};
  for (const Block& block : plan.blocks) {
    Block inner;
    for (const StepId step : block) {
      if (kept[step]) inner.push_back(new_ids[step]);
    }
    if (inner.size() > 1) rest.blocks.push_back(std::move(inner));
  }
  sort_unique(rest.blocks);
  return rest;
}

}  // namespace loosen::grounding
