#include "grounding/load/world_state.h"

#include "grounding/simulate/timed_run.h"

namespace loosen::grounding {
namespace {

WorldState initial_state(const LiftedTask& task) {
  WorldState world;
  for_each_initial(task.syntax, [&](const parser::Symbol& symbol, Tuple listed) {
    const std::vector atom(listed.begin(), listed.end());
    if (symbol.kind == parser::SymbolKind::function) {
      world.values.emplace(atom, task.initial_value(world.values.size()));
    } else {
      world.facts.insert(atom);
    }
  });
  return world;
}

}  // namespace

WorldState state_after(const InputPlan& input, std::span<const Event> prefix) {
  const GroundPlan& plan = input.ground;
  std::vector<Timing> timings;
  for (const StepId step : input.task().step_ids())
    timings.push_back({input.starts[step], input.task().steps[step].duration});
  const State state = run_prefix(plan, timings, prefix);

  // The model has only the atoms that were ground so far, but among them all that the plan writes.
  const Model& model = plan.model();
  WorldState world = initial_state(plan.task().lifted());
  for (const Atom id : Ids<Atom>(model.atoms.size())) {
    if (!plan.writes(id) || model.is_flag(id)) continue;
    const std::vector atom(model.atoms[id].begin(), model.atoms[id].end());
    if (plan.is_fluent(id)) {
      const Number& value = state.values[model.slots[id]];
      if (value.is_defined()) world.values[atom] = value;
    } else if (state.holds[positive(id)] != 0) {
      world.facts.insert(atom);
    } else {
      world.facts.erase(atom);
    }
  }
  return world;
}

}  // namespace loosen::grounding
