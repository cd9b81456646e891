#include "postprocess/improve/study.h"

#include "core/invariant.h"

namespace loosen::improving {

Study::Study(Workshop& shop)
    : shop_(shop),
      timeline_(shop.table),
      is_produced_(2 * shop.table.atoms.size()),
      producers_(2 * shop.table.atoms.size()) {}

std::vector<Timeline::Ready> Study::schedule(const Sequence& plan) {
  std::vector<Timeline::Ready> starts;
  starts.reserve(plan.size());
  timeline_.clear();
  do {
    starts.clear();
    State state = shop_.machine.initial();
    for (const OperatorId id : plan) {
      if (!shop_.machine.apply(id, state)) return {};
      starts.push_back(timeline_.place(shop_.table[id], shop_.machine.outcome()));
    }
    shop_.machine.work += 4 * plan.size();
    if (!shop_.machine.satisfies(state, shop_.table.goal)) return {};
  } while (timeline_.starts_over());
  return starts;
}

bool Study::depend(OperatorId one, OperatorId other) const {
  const std::vector<operators::Touch>& rivals = shop_.table[other].touches;
  shop_.machine.work += 1 + rivals.size() / 16;
  auto first = rivals.begin();
  for (const operators::Touch touch : shop_.table[one].touches) {
    while (first != rivals.end() && first->atom < touch.atom) ++first;
    for (auto rival = first; rival != rivals.end() && rival->atom == touch.atom; ++rival) {
      if (clash(touch.mode, rival->mode)) return true;
    }
  }
  return false;
}

Sequence Study::in_usual_order(const Sequence& plan) {
  // Passing further steps seldom matters, and would take quadratic time.
  constexpr std::size_t most_passed = 64;
  const std::vector<Timeline::Ready> starts = schedule(plan);
  LOOSEN_ASSERT(starts.size() == plan.size());
  std::vector<Position> order = first_ids<Position>(plan.size());
  stable_sort_by(order, [&](Position step) { return starts[step].time; });
  Sequence sorted;
  for (const Position step : order) sorted.push_back(plan[step]);
  for (std::size_t step = sorted.size(); step-- > 0;) {
    if (!shop_.catalogue.is_means(sorted[step])) continue;
    const std::size_t last = std::min(sorted.size() - 1, step + most_passed);
    for (std::size_t at = step; at < last && !depend(sorted[at], sorted[at + 1]); ++at)
      std::swap(sorted[at], sorted[at + 1]);
  }
  return sorted;
}

void Study::take(const Sequence& plan) {
  Sequence sorted = in_usual_order(plan);
  const std::pair before(timeline_.lateness(), timeline_.end().time);
  std::vector<Timeline::Ready> starts = schedule(sorted);
  // Durative steps and conditional effects can depend on each other in ways that sorting misses.
  if (starts.empty() || std::pair(timeline_.lateness(), timeline_.end().time) > before) {
    sorted = plan;
    starts = schedule(sorted);
  }
  plan_ = std::move(sorted);
  makespan_ = timeline_.end().time;
  critical_.clear();
  for (Position step = timeline_.end().cause; step != Timeline::no_step; step = starts[step].cause)
    critical_.push_back(step);
  footprints_.take(plan_, shop_.machine);
  find_links();
}

void Study::find_links() {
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
  shop_.machine.work += 2 * links.size();
}

Position Study::pick_step() {
  constexpr std::size_t any_step_one_in = 3;
  if (shop_.aim.objective == Objective::makespan && !shop_.random.one_in(any_step_one_in))
    return shop_.pick(critical_);
  return shop_.random.below(size());
}

Position Study::pick_end() {
  Position step = pick_step();
  while (shop_.catalogue.is_means(plan_[step]) && !consumers(step).empty()) {
    const Position next = shop_.pick(consumers(step)).step;
    if (next == size()) break;
    step = next;
  }
  return step;
}

std::vector<Position> Study::thread(Position seed, std::size_t most) {
  std::vector<Position> steps{seed};
  const auto add = [&](Position step, Position supplier, Literal literal) {
    if (step == size() || steps.size() >= most || shop_.catalogue.is_means(plan_[step])) return;
    if (shop_.catalogue.purpose(plan_[supplier]) == literal && std::ranges::count(steps, step) == 0)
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

Sequence Study::without(const std::vector<Position>& steps) const {
  const Catalogue& catalogue = shop_.catalogue;
  std::vector<bool> is_gone(size() + 1);
  for (const Position step : steps) is_gone[step] = true;
  for (Position step = size(); step-- > 0;) {
    if (is_gone[step] || !catalogue.is_means(plan_[step])) continue;
    const auto has_gone = [&](Link link) { return is_gone[link.step]; };
    const auto is_gone_or_goes_on = [&](Link link) {
      return is_gone[link.step] || (link.step < size() && catalogue.family(plan_[link.step]) ==
                                                              catalogue.family(plan_[step]));
    };
    is_gone[step] = std::ranges::any_of(consumers(step), has_gone) &&
                    std::ranges::all_of(consumers(step), is_gone_or_goes_on);
  }
  Sequence rest;
  for (Position step = 0; step < size(); ++step) {
    if (!is_gone[step]) rest.push_back(plan_[step]);
  }
  shop_.machine.work += size();
  return rest;
}

}  // namespace loosen::improving
