#include "grounding/load/written_order.h"

#include "core/block_tree.h"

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

ParallelPlan written_plan(const GroundPlan& plan, const parser::PlanSyntax& written) {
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
        is_sequence ? Order::total(plan.size()) : written_order(written), ordered.blocks);
  } catch (const CyclicOrder& error) {
    std::string text = written.file +
                       (ordered.blocks.empty() ? ": the orderings" : ": the orderings and blocks") +
                       " form a cycle:";
    for (const StepId step : error.cycle) text += " " + plan.label(step) + " <";
    throw InvalidPlan(text + " " + plan.label(error.cycle.front()));
  } catch (const InvalidPlan& error) {
    throw InvalidPlan(written.file + ": " + error.what());
  }
  return ordered;
}

}  // namespace loosen::grounding
