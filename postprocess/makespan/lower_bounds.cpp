#include "postprocess/makespan/lower_bounds.h"

#include <map>
#include <numeric>
#include <queue>
#include <utility>

#include "core/concurrency.h"
#include "loosen/invariant.h"
#include "postprocess/analysis/cliques.h"
#include "postprocess/analysis/subtask.h"

namespace loosen::sequencing {
namespace {

/// The earliest that the clique's members among `chosen` can all be done, each from its own
/// release.
Time completion(const Task& task, Sequence& clique, const Bits& chosen,
                const std::vector<Time>& releases) {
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

bool is_clique(const BitMatrix& graph, const Sequence& steps) {
  for (const StepId one : steps) {
    for (const StepId other : steps) {
      if (one != other && !graph[one][other]) return false;
    }
  }
  return true;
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
      if (sole[literal])
        heads[id] = std::max(heads[id], heads[*sole[literal]] + task.span(*sole[literal]));
    }
    if (heads[id] + step.duration > step.deadline) return never;
    bound = std::max(bound, heads[id] + step.duration);
    for (const Access access : step.accesses) {
      if (access.mode != Mode::exclusive) continue;
      atom_loads[access.atom] += step.duration;
      bound = std::max(bound, atom_loads[access.atom]);
    }
    for (const std::uint32_t resource : step.resources) {
      resource_loads[resource] += step.duration;
      const auto capacity = static_cast<Time>(task.resources[resource].capacity);
      bound = std::max(bound, resource_loads[resource] / capacity);
    }
  }
  return bound;
}

LowerBounds::LowerBounds(const Task& bounded, const Sequence& valid, Best& best)
    : task(bounded),
      structure(task, valid, best),
      valid_(valid),
      best_(best),
      random_(best.options().seed) {
  Time last_release = 0;
  for (const StepId id : task.step_ids()) {
    const Step& step = task.steps[id];
    quantum_ = std::gcd(std::gcd(quantum_, task.span(id)), std::gcd(step.duration, step.release));
    horizon_ += task.span(id);
    last_release = std::max(last_release, step.release);
    heads.push_back(step.release);
    // A step that lasts 0 holds up others for longer than it holds up the end of the plan.
    tails.push_back(step.duration - task.span(id));
  }
  horizon_ += last_release;
  find_disjoint();
}

Time LowerBounds::latest(StepId step, Time limit) const {
  const Time by_limit = limit - tails[step] - task.span(step);
  const Time by_deadline = task.steps[step].deadline - task.steps[step].duration;
  return std::min(by_limit, by_deadline);
}

/// Each accessor of an atom conflicts with all but those that share its mode.
void LowerBounds::add_conflicts(std::span<const Accessor> accessors) {
  Bits all(task.size());
  std::map<Mode, Sequence> by_mode;
  for (const Accessor accessor : accessors) {
    all.set(accessor.step);
    by_mode[accessor.mode].push_back(accessor.step);
  }
  for (const auto& [mode, steps] : by_mode) {
    Bits conflicting = all;
    for (const StepId step : steps) {
      if (mode != Mode::exclusive) conflicting.reset(step);
    }
    for (const StepId step : steps) disjoint[step] |= conflicting;
  }
}

void LowerBounds::find_disjoint() {
  disjoint = structure.always_ordered;
  const Lists<Accessor> accessors = accessors_by_atom(task, valid_);
  for (const Atom atom : Ids<Atom>(accessors.size())) add_conflicts(accessors[atom]);

  std::vector<Bits> holders(task.resources.size(), Bits(task.size()));
  for (const StepId id : task.step_ids()) {
    if (best_.should_stop()) break;
    const Bits mutex_with_products = structure.mutexes.excluded_by(task.steps[id].produces);
    mutex_with_products.for_each([&](std::size_t literal) {
      for (const StepId other : structure.roles[literal].producers) disjoint[id].set(other);
    });
    for (const std::uint32_t resource : task.steps[id].resources) {
      if (task.resources[resource].capacity == 1) holders[resource].set(id);
    }
  }
  for (const Bits& steps : holders)
    steps.for_each([&](std::size_t step) { disjoint[step] |= steps; });
  for (const StepId id : task.step_ids()) disjoint[id].reset(id);
}

/// Jackson's preemptive schedule: at each moment, of the steps whose head has passed, run the one
/// with the longest tail. Exchanging two units of work that go against this rule never ends the
/// plan later, so it is optimal.
Time LowerBounds::one_machine_bound(const Sequence& clique) const {
  Sequence arrivals = clique;
  stable_sort_by(arrivals, [&](StepId step) { return heads[step]; });
  // A tail, and the work that is left.
  std::priority_queue<std::pair<Time, Time>> ready;
  Time now = 0;
  Time bound = 0;
  for (auto next = arrivals.begin(); next != arrivals.end() || !ready.empty();) {
    if (ready.empty()) now = std::max(now, heads[*next]);
    for (; next != arrivals.end() && heads[*next] <= now; ++next)
      ready.emplace(tails[*next], task.span(*next));
    const auto [tail, work] = ready.top();
    ready.pop();
    const Time until_next_arrival = next == arrivals.end() ? never : heads[*next] - now;
    const Time done = std::min(work, until_next_arrival);
    now += done;
    if (done < work) ready.emplace(tail, work - done);
    bound = std::max(bound, now + tail);
  }
  return bound;
}

void LowerBounds::find_clique() {
  analysis::Jobs jobs{.heads = heads, .tails = tails};
  for (const StepId step : task.step_ids()) jobs.lengths.push_back(task.span(step));
  Sequence clique = analysis::bounding_clique(disjoint, jobs, valid_, cliques.empty(), random_);
  // A search that stopped early may have filled only some rows of `disjoint`, though each entry is
  // true.
  LOOSEN_ASSERT_SLOW(best_.should_stop() || is_clique(disjoint, clique));
  cliques.push_back(std::move(clique));
}

bool LowerBounds::raise_head(StepId step) {
  Time head = heads[step];
  const auto earliest_end = [&](StepId other) { return heads[other] + task.span(other); };
  structure.earlier[step].for_each(
      [&](std::size_t before) { head = std::max(head, earliest_end(StepId(before))); });

  // Each condition waits for one of its possible supporters.
  for (const Literal literal : task.steps[step].consumes) {
    const analysis::Supporters possible = structure.supporters(literal, step);
    Time first = never;
    for (const StepId producer : possible.producers)
      first = std::min(first, earliest_end(producer));
    if (!possible.initial_state && first != never) head = std::max(head, first);
  }

  // The members of a clique that precede the step run one after another.
  for (Sequence& clique : cliques)
    head = std::max(head, completion(task, clique, structure.earlier[step], heads));
  return std::exchange(heads[step], head) < head;
}

bool LowerBounds::raise_tail(StepId step) {
  Time tail = tails[step];
  const auto from_start = [&](StepId other) { return task.span(other) + tails[other]; };
  structure.later[step].for_each(
      [&](std::size_t after) { tail = std::max(tail, from_start(StepId(after))); });

  // What the step destroys must be made again, if the goal or a later step needs it.
  const auto is_later = [&](StepId other) { return structure.later[step][other]; };
  for (const Literal literal : task.steps[step].threatens) {
    const analysis::Roles& roles = structure.roles[literal];
    const bool is_needed =
        contains_sorted(task.goal, literal) || std::ranges::any_of(roles.consumers, is_later);
    if (!is_needed) continue;
    Time shortest = never;
    for (const StepId producer : roles.producers) {
      if (!structure.earlier[step][producer]) shortest = std::min(shortest, from_start(producer));
    }
    if (shortest != never) tail = std::max(tail, shortest);
  }

  // With time running backwards, a tail is a head.
  for (Sequence& clique : cliques)
    tail = std::max(tail, completion(task, clique, structure.later[step], tails));
  return std::exchange(tails[step], tail) < tail;
}

void LowerBounds::raise_until_stable(const Sequence& steps, bool (LowerBounds::*raise)(StepId)) {
  for (int pass = 0; pass < tuning::makespan_bound::most_propagation_passes; ++pass) {
    bool raised = false;
    for (const StepId step : steps) {
      if (best_.should_stop()) return;
      if ((this->*raise)(step)) raised = true;
    }
    if (!raised) return;
  }
}

void LowerBounds::raise_heads_and_tails() {
  raise_until_stable(valid_, &LowerBounds::raise_head);
  raise_until_stable({valid_.rbegin(), valid_.rend()}, &LowerBounds::raise_tail);
}

void LowerBounds::publish_bound() {
  analysis::keep_best_cliques(cliques,
                              [&](const Sequence& clique) { return one_machine_bound(clique); });
  if (!cliques.empty()) best_.raise_lower(one_machine_bound(cliques.front()));
  for (const StepId id : task.step_ids()) {
    const bool misses_deadline = heads[id] + task.steps[id].duration > task.steps[id].deadline;
    best_.raise_lower(misses_deadline ? never : heads[id] + task.span(id) + tails[id]);
  }
  // Read once, since another thread may raise it.
  const Time lower = best_.lower();
  if (lower == never) return;
  const Time quanta = (lower + quantum_ - 1) / quantum_;
  best_.raise_lower(quanta * quantum_);
}

void LowerBounds::break_symmetries() {
  for (Sequence& symmetric : analysis::symmetry_classes(task, valid_)) {
    if (!non_concurrent(task, symmetric[0], symmetric[1])) {
      overlapping_symmetries.push_back(std::move(symmetric));
      continue;
    }
    for (std::size_t i = 1; i < symmetric.size(); ++i)
      structure.force(symmetric[i - 1], symmetric[i]);
  }
}

bool LowerBounds::tighten(const search::Yield& yield) {
  namespace tuned = tuning::makespan_bound;
  LOOSEN_ASSERT(quantum_ > 0 && std::ranges::is_sorted(task.goal));
  // One clique is often the whole proof.
  find_clique();
  publish_bound();
  if (best_.should_stop()) return false;

  break_symmetries();
  structure.propagate();
  for (int round = 0; round < tuned::rounds; ++round) {
    if (round == tuned::rounds_before_deep_propagation) structure.propagate_deeply();
    for (const StepId step : task.step_ids()) disjoint[step] |= structure.always_ordered[step];
    raise_heads_and_tails();
    publish_bound();
    for (int i = 0; i < tuned::cliques_a_round && !best_.should_stop(); ++i) find_clique();
    publish_bound();
    if (!yield(tuned::slices_a_round)) return false;
  }
  return true;
}

}  // namespace loosen::sequencing
