#include "loosen/postprocess/makespan/lower_bounds.h"

#include <numeric>
#include <queue>
#include <utility>

#include "loosen/core/concurrency.h"
#include "loosen/postprocess/analysis/cliques.h"
#include "loosen/postprocess/analysis/subtask.h"

namespace loosen::sequencing {
namespace {

constexpr std::size_t most_cliques = 12;

/// The earliest that the clique's members among `chosen` can all be done, each from its own release.
Time completion(const Task& task, Sequence& clique, const Bits& chosen, const std::vector<Time>& releases) {
  // Insertion sort, since few releases change between calls.
  for (std::size_t i = 1; i < clique.size(); ++i) {
    for (std::size_t j = i; j > 0 && releases[clique[j]] < releases[clique[j - 1]]; --j)
      std::swap(clique[j], clique[j - 1]);
  }
  Time end = -never;
  for (const StepId step : clique) {
    if (chosen[step]) end = std::max(end, releases[step]) + task.span(step);
  }
  return end;
}

}  // namespace

Time quick_bound(const Task& task, const Sequence& valid) {
  const std::vector<std::optional<StepId>> sole = analysis::sole_producers(task);
  Time bound = 0;
  std::vector<Time> heads(task.size());
  std::vector<Time> atom_loads(task.atoms.size());
  std::vector<Time> resource_loads(task.resources.size());
  for (const StepId id : valid) {
    const Step& step = task.steps[id];
    heads[id] = step.release;
    for (const Literal literal : step.consumes) {
      if (sole[literal]) heads[id] = std::max(heads[id], heads[*sole[literal]] + task.span(*sole[literal]));
    }
    if (heads[id] + step.duration > step.deadline) return never;
    bound = std::max(bound, heads[id] + step.duration);
    for (const Access access : step.accesses) {
      if (access.mode == Mode::exclusive) bound = std::max(bound, atom_loads[access.atom] += step.duration);
    }
    for (const std::uint32_t resource : step.resources) {
      bound = std::max(
          bound, (resource_loads[resource] += step.duration) / static_cast<Time>(task.resources[resource].capacity));
    }
  }
  return bound;
}

LowerBounds::LowerBounds(const Task& bounded, const Sequence& valid, Best& best)
    : task(bounded), structure(task, valid, best), valid_(valid), best_(best), random_(best.options().seed) {
  Time last_release = 0;
  for (const StepId id : task.step_ids()) {
    const Step& step = task.steps[id];
    quantum_ = std::gcd(std::gcd(quantum_, task.span(id)), std::gcd(step.duration, step.release));
    horizon_ += task.span(id);
    last_release = std::max(last_release, step.release);
    heads.push_back(step.release);
    tails.push_back(step.duration - task.span(id));
  }
  horizon_ += last_release;
  find_disjoint();
}

Time LowerBounds::latest(StepId step, Time limit) const {
  return std::min(limit - tails[step] - task.span(step), task.steps[step].deadline - task.steps[step].duration);
}

void LowerBounds::find_disjoint() {
  disjoint = structure.apart;
  const Lists<Toucher> touchers = touchers_by_atom(task, valid_);
  for (const Atom atom : Ids<Atom>(touchers.size())) {
    std::vector<Toucher> by_mode(touchers[atom].begin(), touchers[atom].end());
    stable_sort_by(by_mode, [](Toucher toucher) { return toucher.mode; });
    Bits all(task.size());
    for (const Toucher toucher : by_mode) all.set(toucher.step);
    Bits rivals;
    for (std::size_t i = 0; i < by_mode.size(); ++i) {
      if (i == 0 || by_mode[i].mode != by_mode[i - 1].mode) {
        rivals = all;
        for (std::size_t j = i; j < by_mode.size() && !clash(by_mode[i].mode, by_mode[j].mode); ++j)
          rivals.reset(by_mode[j].step);
      }
      disjoint[by_mode[i].step] |= rivals;
    }
  }
  // Steps that overlap commute, so their effects hold together afterwards.
  std::vector<Bits> holders(task.resources.size(), Bits(task.size()));
  for (const StepId id : task.step_ids()) {
    if (best_.should_stop()) break;
    structure.mutexes.excluded_by(task.steps[id].produces).for_each([&](std::size_t literal) {
      for (const StepId other : structure.roles[literal].producers) disjoint[id].set(other);
    });
    for (const std::uint32_t resource : task.steps[id].resources) {
      if (task.resources[resource].capacity == 1) holders[resource].set(id);
    }
  }
  for (const Bits& steps : holders) steps.for_each([&](std::size_t step) { disjoint[step] |= steps; });
  for (const StepId id : task.step_ids()) disjoint[id].reset(id);
}

/// Jackson's schedule for one machine: at each moment, run the step with the longest tail. Allowing it to interrupt
/// makes it optimal, and so a bound.
Time LowerBounds::bound_of(const Sequence& clique) const {
  Sequence arrivals = clique;
  stable_sort_by(arrivals, [&](StepId step) { return heads[step]; });
  std::priority_queue<std::pair<Time, Time>> ready;
  Time now = 0;
  Time bound = 0;
  for (auto next = arrivals.begin(); next != arrivals.end() || !ready.empty();) {
    if (ready.empty()) now = std::max(now, heads[*next]);
    for (; next != arrivals.end() && heads[*next] <= now; ++next) ready.emplace(tails[*next], task.span(*next));
    const auto [tail, left] = ready.top();
    ready.pop();
    const Time run = next == arrivals.end() ? left : std::min(left, heads[*next] - now);
    now += run;
    if (run < left) ready.emplace(tail, left - run);
    bound = std::max(bound, now + tail);
  }
  return bound;
}

void LowerBounds::find_clique() {
  // Leaving out the steps with short heads or tails may cost less than the head and tail gain.
  const auto threshold = [&](const std::vector<Time>& values) {
    Time least = cliques.empty() || random_.below(3) == 0 ? -never : never;
    for (std::size_t tries = 1 + random_.below(12); tries > 0; --tries)
      least = std::min(least, values[random_.below(values.size())]);
    return least;
  };
  const Time head = threshold(heads);
  const Time tail = threshold(tails);
  std::vector<Time> weights;
  for (const StepId step : task.step_ids())
    weights.push_back(heads[step] >= head && tails[step] >= tail ? task.span(step) : 0);
  Bits members = analysis::heavy_clique(disjoint, weights, std::min(6 * task.size(), task.size() + 600), random_);
  Sequence clique;
  for (const StepId step : valid_) {
    if (!(members - disjoint[step]).any()) members.set(step);
    if (members[step]) clique.push_back(step);
  }
  cliques.push_back(std::move(clique));
}

bool LowerBounds::raise_head(StepId step) {
  Time head = heads[step];
  structure.earlier[step].for_each(
      [&](std::size_t before) { head = std::max(head, heads[before] + task.span(StepId(before))); });
  for (const Literal literal : task.steps[step].consumes) {
    const auto [producers, from_initial] = structure.supporters(literal, step);
    Time first = never;
    for (const StepId producer : producers) first = std::min(first, heads[producer] + task.span(producer));
    if (!from_initial && first != never) head = std::max(head, first);
  }
  for (Sequence& clique : cliques) head = std::max(head, completion(task, clique, structure.earlier[step], heads));
  return std::exchange(heads[step], head) < head;
}

bool LowerBounds::raise_tail(StepId step) {
  Time tail = tails[step];
  structure.later[step].for_each(
      [&](std::size_t after) { tail = std::max(tail, tails[after] + task.span(StepId(after))); });
  // What the step destroys must be made again for the goal, and for each consumer that follows.
  for (const Literal literal : task.steps[step].threatens) {
    const analysis::Roles& roles = structure.roles[literal];
    const bool needed =
        contains_sorted(task.goal, literal) ||
        std::any_of(roles.consumers.begin(), roles.consumers.end(), [&](StepId s) { return structure.later[step][s]; });
    Time shortest = never;
    for (const StepId producer : roles.producers) {
      if (needed && !structure.earlier[step][producer])
        shortest = std::min(shortest, tails[producer] + task.span(producer));
    }
    if (shortest != never) tail = std::max(tail, shortest);
  }
  for (Sequence& clique : cliques) tail = std::max(tail, completion(task, clique, structure.later[step], tails));
  return std::exchange(tails[step], tail) < tail;
}

void LowerBounds::raise_heads_and_tails() {
  constexpr int most_passes = 12;
  const auto settle = [&](const Sequence& order, bool (LowerBounds::*raise)(StepId)) {
    bool raised = true;
    for (int pass = 0; pass < most_passes && std::exchange(raised, false); ++pass) {
      for (const StepId step : order) raised = (!best_.should_stop() && (this->*raise)(step)) || raised;
    }
  };
  settle(valid_, &LowerBounds::raise_head);
  settle({valid_.rbegin(), valid_.rend()}, &LowerBounds::raise_tail);
}

void LowerBounds::report() {
  std::vector<std::pair<Time, Sequence>> rated;
  for (Sequence& clique : cliques) {
    std::sort(clique.begin(), clique.end());
    rated.emplace_back(-bound_of(clique), std::move(clique));
  }
  sort_unique(rated);
  // Near copies of a better clique say little more than it does.
  cliques.clear();
  for (auto& [negated_bound, clique] : rated) {
    best_.raise_lower(-negated_bound);
    const Sequence& candidate = clique;
    const bool is_copy = std::any_of(cliques.begin(), cliques.end(), [&](const Sequence& better) {
      std::size_t shared = 0;
      for_each_shared(better, candidate, [&](StepId) { ++shared; });
      return 10 * shared > 9 * candidate.size();
    });
    if (!is_copy && cliques.size() < most_cliques) cliques.push_back(std::move(clique));
  }
  for (const StepId id : task.step_ids()) {
    const bool too_late = heads[id] + task.steps[id].duration > task.steps[id].deadline;
    best_.raise_lower(too_late ? never : heads[id] + task.span(id) + tails[id]);
  }
  if (best_.lower() != never) best_.raise_lower((best_.lower() + quantum_ - 1) / quantum_ * quantum_);
}

bool LowerBounds::tighten(const search::Breathe& breathe) {
  constexpr int rounds = 4;
  constexpr int cliques_a_round = 8;
  find_clique();
  report();
  if (best_.should_stop()) return false;
  for (Sequence& twins : analysis::twins(task, valid_)) {
    if (!non_concurrent(task, twins[0], twins[1])) {
      free_twins.push_back(std::move(twins));
      continue;
    }
    for (std::size_t i = 1; i < twins.size(); ++i) structure.force(twins[i - 1], twins[i]);
  }
  structure.propagate();
  for (const StepId step : task.step_ids()) disjoint[step] |= structure.apart[step];
  for (int round = 0; round < rounds; ++round) {
    raise_heads_and_tails();
    report();
    for (int i = 0; i < cliques_a_round && !best_.should_stop(); ++i) find_clique();
    report();
    if (!breathe(2)) return false;
  }
  return true;
}

}  // namespace loosen::sequencing
