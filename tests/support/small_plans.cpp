#include "support/small_plans.h"

#include <array>

namespace loosen::testing {

Task random_task(Dice& dice, std::size_t steps, std::size_t atoms) {
  Task task;
  std::vector<bool> state;
  for (std::size_t i = 0; i < atoms; ++i) {
    state.push_back(dice.one_in(3));
    task.add_atom("(p" + std::to_string(i) + ")", state.back());
  }
  const auto true_literals = [&](std::size_t odds) {
    std::vector<Literal> literals;
    for (const Atom atom : Ids<Atom>(atoms)) {
      if (dice.one_in(odds)) literals.push_back(literal_of(atom, state[atom]));
    }
    return literals;
  };
  while (task.size() < steps) {
    std::vector<Literal> post;
    for (const Atom atom : Ids<Atom>(atoms)) {
      if (dice.one_in(3)) post.push_back(literal_of(atom, dice.one_in(2)));
    }
    Step step = gt_step("(a" + std::to_string(task.size()) + ")", true_literals(3), post);
    if (task.size() > 0 && dice.one_in(3)) step = task.steps[dice.below(task.size())];
    if (!std::all_of(step.consumes.begin(), step.consumes.end(),
                     [&](Literal l) { return state[atom_of(l)] == is_positive(l); }))
      continue;
    for (const Literal literal : step.produces) state[atom_of(literal)] = is_positive(literal);
    step.number = 0;
    task.add_step(step);
  }
  task.goal = true_literals(2);
  return task;
}

namespace {

/// It has an atom for each value.
struct Variable {
  std::vector<Literal> values;
  std::size_t now = 0;
};

}  // namespace

Task moving_agents(Dice& dice, std::size_t size) {
  Task task;
  std::vector<Variable> variables(3 + dice.below(3));
  for (Variable& variable : variables) {
    for (std::size_t values = 2 + dice.below(2); values > 0; --values)
      variable.values.push_back(positive(task.add_atom("(v)", variable.values.empty())));
  }
  while (task.size() < size) {
    const std::size_t changed = dice.below(variables.size());
    Variable& variable = variables[changed];
    const Literal from = variable.values[variable.now];
    variable.now = (variable.now + 1 + dice.below(variable.values.size() - 1)) % variable.values.size();
    Step step{"(step)", {from}, {variable.values[variable.now]}, {from}};
    const Variable& place = variables[dice.below(2)];
    if (&place != &variable && !dice.one_in(4)) step.consumes.push_back(place.values[place.now]);
    if (dice.one_in(3)) step.produces.push_back(task.goal.emplace_back(positive(task.add_atom("(done)"))));
    task.add_step(step);
  }
  return task;
}

Task lifts(Dice& dice, std::size_t size) {
  constexpr std::size_t floors = 3;
  constexpr std::size_t lift_count = 3;
  constexpr std::size_t seats = 2;
  Task task;
  const auto variables = [&](std::size_t count, std::size_t values, std::size_t first_values) {
    std::vector<Variable> result(count);
    for (Variable& variable : result) {
      variable.now = dice.below(first_values);
      for (std::size_t value = 0; value < values; ++value)
        variable.values.push_back(positive(task.add_atom("(v)", value == variable.now)));
    }
    return result;
  };
  std::vector<Variable> places = variables(lift_count, floors, floors);
  std::vector<Variable> loads = variables(lift_count, seats + 1, 1);
  // At a floor, or in a lift.
  std::vector<Variable> passengers = variables(4, floors + lift_count, floors);
  while (task.size() < size) {
    const std::size_t lift = dice.below(lift_count);
    Variable& place = places[lift];
    Variable& load = loads[lift];
    Variable& passenger = passengers[dice.below(passengers.size())];
    Step step{"(step)"};
    const auto change = [&](Variable& variable, std::size_t value) {
      step.consumes.push_back(variable.values[variable.now]);
      step.threatens.push_back(variable.values[variable.now]);
      step.produces.push_back(variable.values[value]);
      variable.now = value;
    };
    const bool leaves = passenger.now == floors + lift;
    if (leaves || (passenger.now == place.now && load.now < seats)) {
      step.consumes.push_back(place.values[place.now]);
      change(passenger, leaves ? place.now : floors + lift);
      change(load, leaves ? load.now - 1 : load.now + 1);
    } else if (dice.one_in(4)) {
      change(place, (place.now + 1 + dice.below(floors - 1)) % floors);
    }
    if (!step.consumes.empty()) task.add_step(step);
  }
  for (const Variable& passenger : passengers) task.goal.push_back(passenger.values[passenger.now]);
  return task;
}

Task shuttle(Dice& dice, std::size_t size) {
  Task task;
  const auto atom = [&](bool initially) { return positive(task.add_atom("(a)", initially)); };
  const std::array sides{atom(true), atom(false)};
  const std::array free{atom(true), atom(true)};
  std::array<std::optional<Literal>, 2> held;
  for (std::size_t side = 0; task.size() < size; side = 1 - side) {
    for (const std::size_t hand : {0, 1, 0, 1}) {
      const bool is_usual = held.at(hand).has_value() == (side == 1);
      if (is_usual == dice.one_in(10)) continue;
      const Literal from = held.at(hand).value_or(free.at(hand));
      held.at(hand) = held.at(hand) ? std::nullopt : std::optional(atom(false));
      task.add_step({"(hand)", {sides.at(side), from}, {held.at(hand).value_or(free.at(hand))}, {from}});
    }
    task.add_step({"(move)", {sides.at(side)}, {sides.at(1 - side)}, {sides.at(side)}});
  }
  return task;
}

void randomise_times(Dice& dice, Task& task) {
  const std::vector<std::vector<Time>> families{{time_unit},
                                                {time_unit, 2 * time_unit, 3 * time_unit, 7 * time_unit},
                                                {0, time_unit, 2 * time_unit},
                                                {333'333, 1'250'000, 2'718'282},
                                                {time_unit, 1'000'003 * time_unit, 2'500'001 * time_unit}};
  const std::vector<Time>& family = families[dice.below(families.size())];
  for (Step& step : task.steps) step.duration = family[dice.below(family.size())];
  for (std::size_t pairs = dice.below(4); pairs > 0; --pairs) {
    const StepId one(dice.below(task.size()));
    const StepId other(dice.below(task.size()));
    if (one != other) task.forbid_overlap(one, other);
  }
}

std::vector<Arc> random_arcs(Dice& dice, std::size_t steps, std::size_t odds) {
  std::vector<Arc> arcs;
  for (const StepId after : Ids<StepId>(steps)) {
    for (const StepId before : Ids<StepId>(after)) {
      if (dice.one_in(odds)) arcs.push_back({before, after});
    }
  }
  return arcs;
}

ParallelPlan loosened(Dice& dice, const ParallelPlan& plan) {
  ParallelPlan result = plan;
  for (std::size_t tries = dice.below(25); tries > 0 && !result.order.arcs().empty(); --tries) {
    const Arc dropped = result.order.arcs()[dice.below(result.order.arcs().size())];
    std::vector<Arc> arcs;
    for (const StepId one : plan.task->step_ids()) {
      for (const StepId other : plan.task->step_ids()) {
        if (result.order.before(one, other) && !(Arc{one, other} == dropped)) arcs.push_back({one, other});
      }
    }
    const ParallelPlan candidate = plan.with(Order(plan.order.size(), arcs));
    if (every_linearisation_runs(candidate)) result = candidate;
  }
  return result;
}

void for_each_linearisation(const Order& order, const std::vector<Block>& blocks,
                            const std::function<void(const Sequence&)>& visit) {
  Sequence prefix;
  std::vector<bool> taken(order.size());
  const auto is_taken = [&](StepId step) { return taken[step]; };
  const std::function<void()> extend = [&] {
    if (prefix.size() == order.size()) visit(prefix);
    for (const StepId step : Ids<StepId>(order.size())) {
      const auto before = order.predecessors(step);
      const auto interrupted = [&](const Block& block) {
        return std::any_of(block.begin(), block.end(), is_taken) &&
               !std::all_of(block.begin(), block.end(), is_taken) && std::count(block.begin(), block.end(), step) == 0;
      };
      if (taken[step] || !std::all_of(before.begin(), before.end(), is_taken) ||
          std::any_of(blocks.begin(), blocks.end(), interrupted))
        continue;
      taken[step] = true;
      prefix.push_back(step);
      extend();
      prefix.pop_back();
      taken[step] = false;
    }
  };
  extend();
}

bool runs(const Task& task, const Sequence& sequence) {
  const auto holds = [&](Literal literal, std::size_t position) {
    while (position-- > 0) {
      const Step& step = task.steps[sequence[position]];
      if (std::count(step.produces.begin(), step.produces.end(), literal) != 0) return true;
      if (std::count(step.threatens.begin(), step.threatens.end(), literal) != 0) return false;
    }
    return static_cast<bool>(task.initial[literal]);
  };
  for (std::size_t position = 0; position <= sequence.size(); ++position) {
    for (const Literal literal : position < sequence.size() ? task.steps[sequence[position]].consumes : task.goal) {
      if (!holds(literal, position)) return false;
    }
  }
  return true;
}

bool every_linearisation_runs(const ParallelPlan& plan) {
  bool all = true;
  for_each_linearisation(plan.order, plan.blocks,
                         [&](const Sequence& sequence) { all = all && runs(*plan.task, sequence); });
  return all;
}

bool must_not_overlap(const Task& task, StepId one, StepId other) {
  for (const Access a : task.steps[one].accesses) {
    for (const Access b : task.steps[other].accesses) {
      if (one != other && a.atom == b.atom && (a.mode != b.mode || a.mode == Mode::exclusive)) return true;
    }
  }
  return false;
}

bool is_execution(const ParallelPlan& plan, const Schedule& schedule) {
  const Task& task = *plan.task;
  const auto precedes = [&](StepId one, StepId other) { return schedule[one] + task.span(one) <= schedule[other]; };
  for (const StepId one : task.step_ids()) {
    const Step& step = task.steps[one];
    if (schedule[one] < step.release || schedule[one] + step.duration > step.deadline) return false;
    std::vector<std::size_t> load(task.resources.size());
    for (const StepId other : task.step_ids()) {
      if (plan.order.before(one, other) && !precedes(one, other)) return false;
      if (must_not_overlap(task, one, other) && !precedes(one, other) && !precedes(other, one)) return false;
      if (schedule[other] > schedule[one] || precedes(other, one)) continue;
      for (const std::uint32_t resource : task.steps[other].resources) {
        if (++load[resource] > task.resources[resource].capacity) return false;
      }
    }
  }
  return true;
}

}  // namespace loosen::testing
