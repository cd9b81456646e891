#include "postprocess/bounds/delete_free_task.h"

#include <queue>

namespace loosen::bounds {
namespace {

/// Calls `visit(owner, needs, more_needs, literals)` for each rule but the goal's.
template <class Visit>
void for_each_rule(const relaxed::Task& task, const Visit& visit) {
  const relaxed::Literals none;
  for (OperatorIndex index = 0; index < task.operators.size(); ++index) {
    const relaxed::Operator& op = task.operators[index];
    if (!op.effects.empty()) visit(index, op.needs, none, op.effects);
    for (const relaxed::ConditionalEffect& effect : op.conditional)
      visit(index, op.needs, effect.condition, effect.literals);
  }
  for (const relaxed::Axiom& axiom : task.axioms)
    visit(task.operators.size(), axiom.body, none, relaxed::Literals{positive(axiom.head)});
}

/// The same entries, with the list and the value swapped.
Lists<std::uint32_t> inverted(const Lists<std::uint32_t>& lists, std::size_t values) {
  return {values, [&](const auto& emit) {
            for (std::uint32_t list = 0; list < lists.size(); ++list) {
              for (const std::uint32_t value : lists[list]) emit(value, list);
            }
          }};
}

}  // namespace

DeleteFreeTask::DeleteFreeTask(const relaxed::Task& task) {
  using relaxed::Literals;
  const std::vector<bool> is_derived = task.derived_atoms();
  std::vector<bool> is_needed(2 * task.atom_count());
  for (const Literal literal : task.goal) is_needed[literal] = true;
  for_each_rule(
      task, [&](OperatorIndex owner, const Literals& some, const Literals& more, const Literals&) {
        owners.push_back(owner);
        for (const Literal literal : some) is_needed[literal] = true;
        for (const Literal literal : more) is_needed[literal] = true;
      });
  owners.push_back(task.operators.size());

  // By literal; `truth` for one that has no fact.
  std::vector<Fact> facts(is_needed.size(), truth);
  for (const Literal literal : Ids<Literal>(facts.size())) {
    if (!is_needed[literal] || (is_derived[atom_of(literal)] && !is_positive(literal))) continue;
    facts[literal] = first_literal + literals.size();
    literals.push_back(literal);
    if (!is_derived[atom_of(literal)]) basic_literals = literals.size();
  }
  const auto emit_facts = [&](Rule rule, const Literals& some, const auto& emit) {
    bool has_any = false;
    for (const Literal literal : some) {
      if (facts[literal] != truth) emit(rule, facts[literal]);
      has_any = has_any || facts[literal] != truth;
    }
    return has_any;
  };
  needs = {owners.size(), [&](const auto& emit) {
             Rule rule = 0;
             const auto add = [&](OperatorIndex, const Literals& some, const Literals& more,
                                  const Literals&) {
               const bool has_some = emit_facts(rule, some, emit);
               if (!emit_facts(rule, more, emit) && !has_some) emit(rule, truth);
               ++rule;
             };
             for_each_rule(task, add);
             add(owners.back(), task.goal, {}, {});
           }};
  adds = {owners.size(), [&](const auto& emit) {
            Rule rule = 0;
            for_each_rule(task, [&](OperatorIndex, const Literals&, const Literals&,
                                    const Literals& made) { emit_facts(rule++, made, emit); });
            emit(rule, goal);
          }};
  needers = inverted(needs, first_literal + literals.size());
  adders = inverted(adds, fact_count());
  rules = {task.operators.size() + 1, [&](const auto& emit) {
             for (Rule rule = 0; rule < owners.size(); ++rule) emit(owners[rule], rule);
           }};
}

std::int64_t earliest_goal_time(const relaxed::Task& task) {
  using Fact = DeleteFreeTask::Fact;
  const DeleteFreeTask graph(task);
  using Arrival = std::pair<std::int64_t, Fact>;
  std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> arrivals;
  std::vector<std::int64_t> times(graph.fact_count(), never);
  const auto reach = [&](Fact fact, std::int64_t time) {
    if (time < times[fact]) arrivals.emplace(times[fact] = time, fact);
  };
  reach(DeleteFreeTask::truth, 0);
  for (std::size_t index = 0; index < graph.literals.size(); ++index) {
    if (task.holds_initially(graph.literals[index]))
      reach(DeleteFreeTask::first_literal + index, 0);
  }
  std::vector<std::uint32_t> met(graph.owners.size());
  const relaxed::Operator free_operator;
  while (!arrivals.empty()) {
    const auto [time, fact] = arrivals.top();
    arrivals.pop();
    if (time > times[fact]) continue;
    for (const DeleteFreeTask::Rule rule : graph.needers[fact]) {
      if (++met[rule] < graph.needs[rule].size()) continue;
      const OperatorIndex owner = graph.owners[rule];
      const relaxed::Operator& op =
          owner < task.operators.size() ? task.operators[owner] : free_operator;
      for (const Fact added : graph.adds[rule])
        reach(added, std::max(time, op.release) + op.duration);
    }
  }
  return times[DeleteFreeTask::goal];
}

}  // namespace loosen::bounds
