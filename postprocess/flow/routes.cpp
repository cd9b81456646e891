#include "postprocess/flow/routes.h"

#include "loosen/invariant.h"
#include "postprocess/analysis/subtask.h"
#include "postprocess/flow/pattern_choice.h"

namespace loosen::flow {
namespace {

Task own_task(const analysis::Structure& structure, const Sequence& steps) {
  const Task& task = structure.task;
  Bits is_own(task.size());
  for (const StepId step : steps) is_own.set(step);
  const auto comes_from_others = [&](Literal literal) {
    return !std::ranges::all_of(structure.roles[literal].producers,
                                [&](StepId producer) { return is_own[producer]; });
  };
  Task cut = task;
  for (const StepId step : steps) std::erase_if(cut.steps[step].consumes, comes_from_others);
  std::erase_if(cut.goal, comes_from_others);
  return analysis::subtask(cut, steps, cut.initial, cut.goal);
}

/// Each step is a kind of its own, since it may differ from the others in the whole task.
Kinds one_at_a_time(const analysis::Structure& whole, const Sequence& steps,
                    analysis::Structure& own) {
  std::vector<Sequence> kinds;
  Bits all(steps.size());
  for (const StepId after : own.task.step_ids()) {
    kinds.push_back({after});
    all.set(after);
    for (std::size_t before = after; before-- > 0;) {
      if (whole.later[steps[before]][steps[after]]) own.force(StepId(before), after);
    }
  }
  return {own, BitMatrix(steps.size(), all), std::move(kinds)};
}

Projection small_projection(const Kinds& kinds, const search::Bounds& bounds) {
  const Pattern pattern = extended(kinds, {}, tuning::agents::projected_states, bounds);
  // A state has at most one slot for each step.
  return *project(kinds, pattern, kinds.size());
}

}  // namespace

RouteFinder::RouteFinder(const analysis::Structure& structure, Sequence steps,
                         const search::Bounds& bounds)
    : steps_(std::move(steps)),
      task_(own_task(structure, steps_)),
      structure_(task_, first_ids<StepId>(task_.size()), bounds),
      kinds_(one_at_a_time(structure, steps_, structure_)),
      projection_(small_projection(kinds_, bounds)),
      flow_(kinds_, projection_, bounds),
      pool_(kinds_, projection_),
      scratch_(initial_facts(task_)),
      store_(scratch_.size(), SIZE_MAX) {
  enter(store_.insert(scratch_).first, 0);
}

/// Pushes a new state, without any slots if it is a dead end.
void RouteFinder::enter(std::uint32_t facts, std::uint32_t projected) {
  const auto left = static_cast<std::int64_t>(task_.size() - path_.size());
  Frame& frame = path_.emplace_back(Frame{facts, projected});
  numbers_.push_back(dead);
  if (numbers_.size() % tuning::agents::nodes_between_agings == 0) pool_.age();
  rest_.state = projected;
  count_remaining(kinds_, store_[facts], rest_);
  if (!may_reach_goal(kinds_, rest_, store_[facts])) return;
  if (left == 0) {
    // All routes end in one node, whatever else holds then.
    numbers_[facts] = 0;
    return;
  }

  pool_.start_from(rest_);
  for (std::size_t slot = projection_.first_slot[projected];
       slot < projection_.first_slot[projected + 1]; ++slot) {
    if (run_slot(kinds_, projection_.slots[slot], rest_, store_[facts], scratch_) &&
        slots_for(pool_.worth_after(slot)) < left)
      frame.slots.push_back(slot);
  }
  // Without a choice, the next state can be tested instead.
  if (frame.slots.size() < 2) return;
  const std::optional<Prices> prices = flow_.prices_for(rest_, left);
  if (!prices || slots_for(prices->worth(rest_)) <= left) return;
  pool_.add(*prices);
  frame.slots.clear();
}

void RouteFinder::leave() {
  const Frame& frame = path_.back();
  if (!frame.edges.empty()) numbers_[frame.facts] = ++live_states_;
  for (const Routes::Edge edge : frame.edges) edges_.push_back({live_states_, edge.to, edge.step});
  path_.pop_back();
}

bool RouteFinder::advance(std::size_t states) {
  const std::size_t enough = numbers_.size() + states;
  while (!path_.empty() && numbers_.size() < enough) {
    Frame& frame = path_.back();
    if (frame.slots.empty()) {
      leave();
      continue;
    }
    const Projection::Slot& slot = projection_.slots[frame.slots.back()];
    const StepId step = kinds_.steps[slot.kinds.front()].front();
    const FactsView before = store_[frame.facts];
    scratch_.assign(before.begin(), before.end());
    run_step(task_, step, scratch_);
    const auto [facts, is_new] = store_.insert(scratch_);
    if (is_new) {
      // The slot is tried again once that state is settled.
      enter(facts, slot.to);
      continue;
    }
    if (numbers_[facts] != dead) frame.edges.push_back({0, numbers_[facts], steps_[step]});
    frame.slots.pop_back();
  }
  return path_.empty();
}

std::size_t RouteFinder::bytes() const {
  const std::size_t a_state = std::span(scratch_).size_bytes() + tuning::agents::bytes_a_node;
  return numbers_.size() * a_state + std::span(edges_).size_bytes();
}

Routes RouteFinder::routes() const {
  // The given order of the steps is a route.
  LOOSEN_ASSERT(path_.empty() && numbers_.front() == live_states_);
  Routes routes{steps_, live_states_ + std::size_t{1}};
  for (auto edge = edges_.rbegin(); edge != edges_.rend(); ++edge)
    routes.edges.push_back({live_states_ - edge->from, live_states_ - edge->to, edge->step});
  return routes;
}

}  // namespace loosen::flow
