#include "support/random_costs.h"

#include <bit>
#include <deque>
#include <map>
#include <set>

#include <fmt/format.h>

#include "support/pddl.h"

namespace loosen::testing {
namespace {

constexpr std::size_t things = 3;
/// By predicate. Only a reward changes the last.
constexpr std::array<std::size_t, 6> arities{0, 0, 1, 1, 2, 1};
constexpr std::array<std::size_t, 6> first_bits{0, 1, 2, 5, 8, 17};
constexpr std::size_t unclaimed = 5;
constexpr std::size_t most_states = 3000;

}  // namespace

RandomCosts::RandomCosts(unsigned seed, bool conditional_effects, bool rewards) : dice_(seed), rewards_(rewards) {
  do {
    schemas_.clear();
    actions_.clear();
    for (std::size_t count = 3 + dice_.below(3); count > 0; --count) schemas_.push_back(schema(conditional_effects));
    for (std::size_t index = 0; rewards && index < 2; ++index) {
      schemas_[index].needs.push_back({unclaimed, things});
      schemas_[index].effects.push_back({unclaimed, things, 0, false});
      schemas_[index].cost = -static_cast<double>(1 + dice_.below(5));
    }
    for (std::size_t index = 0; index < schemas_.size() * things * things; ++index)
      actions_.push_back({index / things / things, index / things % things, index % things});
    tolls_ = {1, 1, dice_.one_in(2) ? 1 : 2.5};
    initial_ = State{7} << first_bits[unclaimed];
    for (std::size_t bit = 0; bit < first_bits[unclaimed]; ++bit) initial_ |= dice_.one_in(3) ? State{1} << bit : 0;
  } while (!choose_goal_and_plan());
}

RandomCosts::Fact RandomCosts::fact(bool value) {
  const auto term = [&] { return dice_.one_in(12) ? dice_.below(things) : things + dice_.below(2); };
  return {dice_.below(unclaimed), term(), term(), value};
}

RandomCosts::Schema RandomCosts::schema(bool conditional_effects) {
  Schema made{.cost = std::array{0.0, 1.0, 1.0, 2.0, 3.0, 0.25}.at(dice_.below(6)), .pays_toll = dice_.one_in(4)};
  for (std::size_t count = 1 + dice_.below(3); count > 0; --count) {
    made.needs.push_back(fact(!dice_.one_in(6)));
    if (dice_.one_in(3)) continue;
    made.effects.push_back(made.needs.back());
    made.effects.back().value = !made.needs.back().value;
  }
  for (std::size_t count = 1 + dice_.below(2); count > 0; --count) made.effects.push_back(fact(!dice_.one_in(8)));
  if (conditional_effects && dice_.one_in(2))
    made.conditional.emplace_back(fact(!dice_.one_in(3)), fact(dice_.one_in(2)));
  return made;
}

/// A search that goes deep first gives the poor plan.
bool RandomCosts::choose_goal_and_plan() {
  std::map<State, std::vector<Action>> paths{{initial_, {}}};
  std::vector<State> open{initial_};
  std::vector<State> reached;
  while (!open.empty() && paths.size() <= most_states) {
    std::swap(open.back(), open[open.size() - 1 - dice_.below(std::min<std::size_t>(open.size(), 20))]);
    reached.push_back(open.back());
    open.pop_back();
    for (const Action& action : actions_) {
      const std::optional<State> next = after(reached.back(), action);
      if (!next || !paths.try_emplace(*next, paths[reached.back()]).second) continue;
      paths[*next].push_back(action);
      open.push_back(*next);
    }
  }
  const State last = reached[dice_.below(reached.size())];
  plan_ = paths[last];
  goal_mask_ = 0;
  for (std::size_t bit = 0; bit < first_bits[unclaimed]; ++bit) {
    const bool is_new = ((last & ~initial_) >> bit & 1U) != 0;
    if (is_new ? !dice_.one_in(5) : dice_.one_in(10)) goal_mask_ |= State{1} << bit;
  }
  goal_ = last & goal_mask_;
  return open.empty() && plan_.size() >= 4 && plan_.size() <= 30 && !is_goal(initial_);
}

RandomCosts::State RandomCosts::bit_of(const Fact& fact, const Action& action) {
  const auto object = [&](std::size_t term) { return term < things ? term : term == things ? action.x : action.y; };
  const std::size_t arity = arities.at(fact.predicate);
  const std::size_t offset = (arity > 0 ? object(fact.first) : 0) + (arity > 1 ? things * object(fact.second) : 0);
  return State{1} << (first_bits.at(fact.predicate) + offset);
}

std::optional<RandomCosts::Touched> RandomCosts::touched_by(const Action& action, State state) const {
  const Schema& own = schemas_[action.schema];
  Touched touched;
  const auto holds = [&](const Fact& one) {
    touched.reads |= bit_of(one, action);
    return ((state & bit_of(one, action)) != 0) == one.value;
  };
  const auto make = [&](const Fact& one) { (one.value ? touched.adds : touched.deletes) |= bit_of(one, action); };
  if (!std::ranges::all_of(own.needs, holds)) return std::nullopt;
  std::ranges::for_each(own.effects, make);
  for (const auto& [condition, effect] : own.conditional) {
    if (holds(condition)) make(effect);
  }
  return touched;
}

std::optional<RandomCosts::State> RandomCosts::after(State state, const Action& action) const {
  const std::optional<Touched> touched = touched_by(action, state);
  return touched ? std::optional(touched->applied_to(state)) : std::nullopt;
}

double RandomCosts::cost(const Action& action) const {
  return schemas_[action.schema].cost + (schemas_[action.schema].pays_toll ? tolls_[action.x] : 0);
}

/// Bellman and Ford. No cycle has a reward.
double RandomCosts::least_cost() const {
  std::map<State, double> costs{{initial_, 0}};
  double least = HUGE_VAL;
  for (std::deque<State> open{initial_}; !open.empty(); open.pop_front()) {
    const double so_far = costs[open.front()];
    if (is_goal(open.front())) least = std::min(least, so_far);
    for (const Action& action : actions_) {
      const std::optional<State> next = after(open.front(), action);
      if (!next) continue;
      double& known = costs.try_emplace(*next, HUGE_VAL).first->second;
      if (so_far + cost(action) >= known) continue;
      known = so_far + cost(action);
      open.push_back(*next);
    }
  }
  return least;
}

std::size_t RandomCosts::least_makespan() const {
  std::set<State> seen{initial_};
  std::set<State> layer{initial_};
  std::size_t makespan = 0;
  for (; std::ranges::none_of(layer, [&](State state) { return is_goal(state); }); ++makespan) {
    for (const State start : std::exchange(layer, {})) {
      // What the sets of steps that do not conflict touch together.
      std::set<Touched> together{{}};
      for (const Action& action : actions_) {
        const std::optional<Touched> own = touched_by(action, start);
        if (!own) continue;
        for (const Touched others : std::vector(together.begin(), together.end())) {
          if (own->disturbs(others) || others.disturbs(*own)) continue;
          together.insert({own->reads | others.reads, own->adds | others.adds, own->deletes | others.deletes});
        }
      }
      for (const Touched all : together) {
        if (seen.insert(all.applied_to(start)).second) layer.insert(all.applied_to(start));
      }
    }
  }
  return makespan;
}

std::optional<double> RandomCosts::cost_of(const std::vector<std::string>& steps) const {
  std::optional<State> state = initial_;
  double sum = 0;
  for (const std::string& step : steps) {
    const Action& action = *std::ranges::find(actions_, step, [](const Action& one) { return text(one); });
    if (state) state = after(*state, action);
    sum += cost(action);
  }
  return state && is_goal(*state) ? std::optional(sum) : std::nullopt;
}

std::vector<std::string> RandomCosts::broken_plan() {
  std::vector<std::string> steps;
  for (const Action& action : plan_) steps.push_back(text(action));
  for (const std::size_t size = dice_.below(7); steps.size() > size;)
    steps.erase(steps.begin() + static_cast<std::ptrdiff_t>(dice_.below(steps.size())));
  for (std::string& step : steps) {
    if (dice_.one_in(5)) step = dice_.one_in(4) ? "(a0 o0 o9)" : text(actions_[dice_.below(actions_.size())]);
    if (dice_.one_in(5)) std::swap(step, steps.front());
  }
  return steps;
}

void RandomCosts::add_random_goal() {
  const State bit = State{1} << dice_.below(first_bits[unclaimed]);
  goal_mask_ |= bit;
  goal_ = dice_.one_in(2) ? goal_ | bit : goal_ & ~bit;
}

/// Breadth first over a state and the set of the old steps that have been used. Using one is free.
std::optional<std::size_t> RandomCosts::least_distance(const std::vector<std::string>& steps) const {
  using Node = std::pair<State, unsigned>;
  std::vector<unsigned> old_steps_of(actions_.size());
  for (std::size_t action = 0; action < actions_.size(); ++action) {
    for (std::size_t step = 0; step < steps.size(); ++step)
      old_steps_of[action] |= steps[step] == text(actions_[action]) ? 1U << step : 0;
  }
  std::optional<std::size_t> least;
  std::set<Node> seen;
  for (std::deque<std::pair<Node, std::size_t>> open{{{initial_, 0}, 0}}; !open.empty();) {
    const auto [node, added] = open.front();
    open.pop_front();
    if (least && added >= *least) break;
    if (!seen.insert(node).second) continue;
    const auto [state, used] = node;
    if (is_goal(state)) least = std::min(least.value_or(SIZE_MAX), added + steps.size() - std::popcount(used));
    for (std::size_t action = 0; action < actions_.size(); ++action) {
      const std::optional<State> next = after(state, actions_[action]);
      const unsigned unused = old_steps_of[action] & ~used;
      if (next && unused != 0) open.push_front({{*next, used | std::bit_floor(unused)}, added});
      if (next && unused == 0 && !seen.contains({*next, used})) open.push_back({{*next, used}, added + 1});
    }
  }
  return least;
}

std::string RandomCosts::text(const Fact& fact) {
  const std::array<const char*, 5> terms{" o0", " o1", " o2", " ?x", " ?y"};
  const std::size_t arity = arities.at(fact.predicate);
  const std::string atom = fmt::format("(p{}{}{})", fact.predicate, arity > 0 ? terms.at(fact.first) : "",
                                       arity > 1 ? terms.at(fact.second) : "");
  return fact.value ? atom : "(not " + atom + ")";
}

std::string RandomCosts::text(const Action& action) {
  return fmt::format("(a{} o{} o{})", action.schema, action.x, action.y);
}

Inputs RandomCosts::inputs() const {
  std::string domain =
      "(:constants o0 o1 o2) (:predicates (p0) (p1) (p2 ?x) (p3 ?x) (p4 ?x ?y) (p5 ?x)) "
      "(:functions (total-cost) (toll ?x))";
  for (std::size_t index = 0; index < schemas_.size(); ++index) {
    const Schema& own = schemas_[index];
    domain += fmt::format("\n(:action a{} :parameters (?x ?y) :precondition (and ", index);
    for (const Fact& need : own.needs) domain += text(need);
    domain += ") :effect (and ";
    for (const Fact& effect : own.effects) domain += text(effect);
    for (const auto& [condition, effect] : own.conditional) domain += "(when " + text(condition) + text(effect) + ")";
    domain += fmt::format("(increase (total-cost) (+ {} {}))))", own.cost, own.pays_toll ? "(toll ?x)" : "0");
  }
  std::string init = "(= (total-cost) 0)";
  std::string goal;
  for (std::size_t object = 0; object < things; ++object)
    init += fmt::format("(= (toll o{}) {})", object, tolls_[object]);
  for (std::size_t predicate = 0; predicate < arities.size(); ++predicate) {
    for (std::size_t tuple = 0; tuple < std::array<std::size_t, 3>{1, 3, 9}.at(arities.at(predicate)); ++tuple) {
      Fact atom{predicate, tuple % things, tuple / things};
      const State bit = bit_of(atom, {});
      if ((initial_ & bit) != 0) init += text(atom);
      atom.value = (goal_ & bit) != 0;
      if ((goal_mask_ & bit) != 0) goal += text(atom);
    }
  }
  std::string plan;
  for (const Action& action : plan_) plan += text(action) + "\n";
  const char* metric = rewards_ ? "maximize (- 0 (total-cost))" : "minimize (total-cost)";
  return inputs_of(domain, fmt::format("(:init {}) (:goal (and {})) (:metric {})", init, goal, metric), plan);
}

}  // namespace loosen::testing
