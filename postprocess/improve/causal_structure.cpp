#include "postprocess/improve/causal_structure.h"

#include "loosen/invariant.h"

namespace loosen::improving {

CausalStructure::CausalStructure(Worker& worker)
    : worker_(worker),
      scheduler_(worker.table),
      is_produced_(2 * worker.table.atoms.size()),
      producers_(2 * worker.table.atoms.size()) {}

std::vector<ListScheduler::Ready> CausalStructure::schedule(const Sequence& plan) {
  std::vector<ListScheduler::Ready> starts;
  starts.reserve(plan.size());
  scheduler_.clear();
  do {
    starts.clear();
    State state = worker_.simulator.initial();
    for (const OperatorId id : plan) {
      if (!worker_.simulator.apply(id, state)) return {};
      starts.push_back(scheduler_.place(worker_.table[id], worker_.simulator.outcome()));
    }
    worker_.simulator.work += 4 * plan.size();
    if (!worker_.simulator.satisfies(state, worker_.table.goal)) return {};
  } while (scheduler_.starts_over());
  return starts;
}

bool CausalStructure::depend(OperatorId one, OperatorId other) const {
  const std::vector<operators::Touch>& others = worker_.table[other].touches;
  worker_.simulator.work += 1 + others.size() / 16;
  auto first = others.begin();
  for (const operators::Touch touch : worker_.table[one].touches) {
    while (first != others.end() && first->atom < touch.atom) ++first;
    for (auto theirs = first; theirs != others.end() && theirs->atom == touch.atom; ++theirs) {
      if (clash(touch.mode, theirs->mode)) return true;
    }
  }
  return false;
}

Sequence CausalStructure::in_normal_form(const Sequence& plan) {
  // Passing further steps seldom matters, and would take quadratic time.
  constexpr std::size_t most_passed = 64;
  const std::vector<ListScheduler::Ready> starts = schedule(plan);
  LOOSEN_ASSERT(starts.size() == plan.size());
  std::vector<Position> order = first_ids<Position>(plan.size());
  stable_sort_by(order, [&](Position step) { return starts[step].time; });
  Sequence sorted;
  for (const Position step : order) sorted.push_back(plan[step]);
  for (std::size_t step = sorted.size(); step-- > 0;) {
    if (!worker_.index.is_movement(sorted[step])) continue;
    const std::size_t last = std::min(sorted.size() - 1, step + most_passed);
    for (std::size_t at = step; at < last && !depend(sorted[at], sorted[at + 1]); ++at)
      std::swap(sorted[at], sorted[at + 1]);
  }
  return sorted;
}

void CausalStructure::analyse(const Sequence& plan) {
  Sequence sorted = in_normal_form(plan);
  const std::pair before(scheduler_.lateness(), scheduler_.end().time);
  std::vector<ListScheduler::Ready> starts = schedule(sorted);
  // Durative steps and conditional effects can depend on each other in ways that sorting misses.
  if (starts.empty() || std::pair(scheduler_.lateness(), scheduler_.end().time) > before) {
    sorted = plan;
    starts = schedule(sorted);
  }
  plan_ = std::move(sorted);
  makespan_ = scheduler_.end().time;
  critical_.clear();
  if (worker_.scorer.distance) {
    critical_ = worker_.scorer.distance->surplus_steps(plan_);
  } else {
    for (Position step = scheduler_.end().cause; step != ListScheduler::no_step;
         step = starts[step].cause)
      critical_.push_back(step);
  }
  footprints_.take(plan_, worker_.simulator);
  find_links();
}

void CausalStructure::find_links() {
  std::vector<std::pair<Position, Link>> links;
  is_produced_.clear();
  for (Position step = 0; step <= size(); ++step) {
    for (const Literal literal : footprints_.needs(step)) {
      if (is_produced_.has(literal)) links.emplace_back(step, Link{producers_[literal], literal});
    }
    for (const Literal literal : footprints_.effects(step)) {
      if (is_produced_.add(literal)) producers_[literal] = step;
      is_produced_.remove(negation(literal));
    }
  }
  suppliers_ = Lists<Link>(size() + 1, [&](const auto& emit) {
    for (const auto& [consumer, supplier] : links) emit(consumer, supplier);
  });
  consumers_ = Lists<Link>(size() + 1, [&](const auto& emit) {
    for (const auto& [consumer, supplier] : links)
      emit(supplier.step, Link{consumer, supplier.literal});
  });
  worker_.simulator.work += 2 * links.size();
}

Position CausalStructure::pick_step() {
  LOOSEN_ASSERT(size() > 0);
  constexpr double most_critical = 2.0 / 3;
  const double share = worker_.scorer.distance ? 1 : worker_.scorer.time_share;
  if (!critical_.empty() && worker_.random.unit() < most_critical * share)
    return worker_.pick(critical_);
  return worker_.random.below(size());
}

Position CausalStructure::pick_main_step() {
  Position step = pick_step();
  while (worker_.index.is_movement(plan_[step]) && !consumers(step).empty()) {
    const Position next = worker_.pick(consumers(step)).step;
    if (next == size()) break;
    step = next;
  }
  return step;
}

std::vector<Position> CausalStructure::causal_chain(Position seed, std::size_t most) {
  std::vector<Position> steps{seed};
  const auto add = [&](Position step, Position supplier, Literal literal) {
    if (step == size() || steps.size() >= most || worker_.index.is_movement(plan_[step])) return;
    if (worker_.index.main_effect(plan_[supplier]) == literal &&
        std::ranges::count(steps, step) == 0)
      steps.push_back(step);
  };
  // The list grows meanwhile.
  for (std::size_t next = 0; next < steps.size();) {
    const Position step = steps[next++];
    for (const Link link : consumers(step)) add(link.step, step, link.literal);
    for (const Link link : suppliers(step)) add(link.step, link.step, link.literal);
  }
  std::ranges::sort(steps);
  return steps;
}

Sequence CausalStructure::without(const std::vector<Position>& steps) const {
  const OperatorIndex& index = worker_.index;
  std::vector<bool> is_gone(size() + 1);
  for (const Position step : steps) is_gone[step] = true;
  for (Position step = size(); step-- > 0;) {
    if (is_gone[step] || !index.is_movement(plan_[step])) continue;
    const auto has_gone = [&](Link link) { return is_gone[link.step]; };
    const auto is_gone_or_goes_on = [&](Link link) {
      return is_gone[link.step] ||
             (link.step < size() && index.family(plan_[link.step]) == index.family(plan_[step]));
    };
    is_gone[step] = std::ranges::any_of(consumers(step), has_gone) &&
                    std::ranges::all_of(consumers(step), is_gone_or_goes_on);
  }
  Sequence rest;
  for (Position step = 0; step < size(); ++step) {
    if (!is_gone[step]) rest.push_back(plan_[step]);
  }
  worker_.simulator.work += size();
  return rest;
}

}  // namespace loosen::improving
