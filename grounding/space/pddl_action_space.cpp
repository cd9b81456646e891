#include "grounding/space/pddl_action_space.h"

#include "core/invariant.h"
#include "core/tolerances.h"
#include "grounding/compile/classical.h"
#include "grounding/explain/diagnosis.h"
#include "grounding/simulate/durations.h"
#include "grounding/simulate/pddl_simulation.h"
#include "grounding/space/schema_instances.h"
#include "grounding/space/tabulation.h"

namespace loosen::grounding {
namespace {

bool has_effect(const GroundAction& action, Literal literal) {
  for (const Snap& snap : action.snaps) {
    for (const GroundEffect& effect : snap.effects) {
      if (std::ranges::count(effect.literals, literal) > 0) return true;
    }
  }
  return false;
}

/// The shortest that the action allows in this state.
std::optional<Time> shortest_duration(const GroundAction& action, const Evaluator& state) {
  if (!action.is_durative()) return 0;
  return DurationRange(action, parser::at_start, state)
      .nearest(default_epsilon, DurationRange::no_leeway);
}

class PddlActionSpace : public ActionSpace {
 public:
  PddlActionSpace(const GroundPlan& plan, std::shared_ptr<const UserRules> rules)
      : origin_(plan), task_(plan.task()), rules_(std::move(rules)) {}

  [[nodiscard]] std::string name(ActionId action) const override { return task_.name(action); }

  std::vector<ActionId> applicable(std::span<const ActionId> prefix, std::size_t limit) override {
    const GroundPlan plan = plan_of(prefix);
    Evaluator state = state_after(plan);
    const auto holds = [&](Tuple atom) {
      const std::optional<std::uint32_t> known = task_.model().atoms.find(atom);
      if (known && plan.writes(Atom(*known)))
        return state.state().holds[positive(Atom(*known))] != 0;
      return task_.instantiator().holds_initially(atom);
    };
    Outcome outcome;
    const auto can_start = [&](const GroundAction& action) {
      state.grow();
      const std::optional<Time> duration = shortest_duration(action, state);
      state.duration = duration.value_or(0);
      const Snap& start = action.snaps[parser::at_start];
      return duration && state.holds(start.condition) && state.prepare(start, outcome);
    };
    InstanceCollector found(task_, limit, can_start, holds);
    for (std::uint32_t schema = 0; schema < task_.syntax().actions.size(); ++schema)
      found.add_instances(schema);
    return found.take();
  }

  std::vector<ActionId> achievers(Literal literal, std::size_t limit) override {
    // A compiled task also has atoms of its own, which no action achieves.
    if (atom_of(literal) >= task_.model().atoms.size()) return {};
    const Tuple held = task_.model().atoms[atom_of(literal)];
    const std::vector<std::uint32_t> atom(held.begin(), held.end());
    InstanceCollector found(
        task_, limit, [&](const GroundAction& action) { return has_effect(action, literal); });
    for (std::uint32_t schema = 0; schema < task_.syntax().actions.size(); ++schema) {
      for (const parser::Effect& effect : task_.syntax().actions[schema].effects) {
        for (const parser::Application& lifted :
             is_positive(literal) ? effect.adds : effect.deletes)
          found.add_instances(schema, lifted, atom);
      }
    }
    return found.take();
  }

  std::vector<ActionId> variants(ActionId action, std::size_t limit) override {
    const Tuple arguments = task_.action(action).arguments;
    InstanceCollector found(task_, limit, [&](const GroundAction& other) {
      return !std::ranges::equal(other.arguments, arguments);
    });
    found.add_instances(task_.action(action).schema);
    return found.take();
  }

  operators::Table tabulate(const ActionPlan& plan, const TableScope& scope) override {
    return make_table(origin_, *rules_, plan, scope);
  }

  ActionId action_of(const operators::Call& call) override { return task_.ground(tuple_of(call)); }

  std::unique_ptr<Simulation> simulate(const ActionPlan& plan) override {
    const GroundPlan ground = plan_of(plan.actions);
    LOOSEN_ASSERT(!ground.is_temporal() || plan.durations.size() == plan.actions.size());
    return make_simulation(ground, plan.durations, tolerance::kept_duration);
  }

  Task compile(const ActionPlan& plan) override {
    const GroundPlan ground = plan_of(plan.actions);
    LOOSEN_ASSERT(!ground.is_temporal() && plan.trace.size() == plan.actions.size());
    std::vector<StepId> sequence;
    for (const Event event : plan.trace) sequence.push_back(step_of(event.point));
    return to_task(ground, Order::total(sequence), sequence, default_epsilon).task;
  }

 private:
  [[nodiscard]] GroundPlan plan_of(std::span<const ActionId> actions) const {
    if (std::ranges::equal(actions, origin_.steps(), {}, {}, &GroundStep::action)) return origin_;
    std::vector<GroundStep> steps;
    for (const ActionId action : actions)
      steps.push_back({.action = action, .number = steps.size() + 1});
    return origin_.with_steps(std::move(steps));
  }

  /// Each step runs from its start to its end before the next.
  static Evaluator state_after(const GroundPlan& plan) {
    Evaluator state(plan);
    CheckedRun run(plan, state);
    Outcome outcome;
    for (const StepId step : Ids<StepId>(plan.size())) {
      const std::optional<Time> duration = shortest_duration(plan.action(step), state);
      if (!duration)
        throw InvalidPlan(plan.place(step) + " has no duration that its action allows");
      state.duration = *duration;
      for (const parser::Phase phase : {parser::at_start, parser::over_all, parser::at_end}) {
        if (phase != parser::at_start && !plan.action(step).is_durative()) break;
        run.require(step, phase);
        run.prepare(step, phase, outcome);
        run.commit(step, plan.action(step).snaps[phase], outcome);
      }
    }
    return state;
  }

  GroundPlan origin_;
  GroundTask& task_;
  std::shared_ptr<const UserRules> rules_;
};

}  // namespace

std::unique_ptr<ActionSpace> make_action_space(const GroundPlan& plan,
                                               std::shared_ptr<const UserRules> rules) {
  if (!rules) rules = std::make_shared<const UserRules>();
  return std::make_unique<PddlActionSpace>(plan, std::move(rules));
}

}  // namespace loosen::grounding
