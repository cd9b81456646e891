// A variable says that one step ends before another starts, and the solver orders the pairs that
// conflict. The formula starts almost empty. Each model is checked, and what is wrong with it comes
// back as clauses: a cycle, a condition without support, an overfull resource, or a path that is
// too long. A long path is explained through bounds such as "b starts at 7 or later", which other
// paths then share.
//
// Every clause is true of every execution within the limit (with symmetric steps in order), if its
// variables are read off that execution. So "unsatisfiable" proves that there is none, however few
// clauses were added. A model counts as a solution only once it has been run and scheduled, and
// each failed model is ruled out, so the loop ends.
#include <map>

#include "core/concurrency.h"
#include "core/execution.h"
#include "postprocess/makespan/probes.h"
#include "postprocess/search/sat.h"

namespace loosen::sequencing {
namespace {

using search::Lit;
using search::Sat;

class OrderingProbe : public Probe {
 public:
  OrderingProbe(const LowerBounds& bounds, Time limit, Best& best)
      : bounds_(bounds),
        task_(bounds.task),
        limit_(limit),
        best_(best),
        sat_(best),
        before_(task_.size() * task_.size()),
        start_bounds_(task_.size()),
        position_(positions_in(best.best())) {
    for (const StepId one : task_.step_ids()) {
      if (bounds.heads[one] > bounds.latest(one, limit)) sat_.add({});
      for (const StepId other : Ids<StepId>(one)) {
        const bool is_forced =
            bounds.structure.later[one][other] || bounds.structure.later[other][one];
        if (is_forced || non_concurrent(task_, one, other)) before(one, other);
      }
    }
    for (const Sequence& symmetric : bounds.overlapping_symmetries) {
      // A step that waits for the later of two symmetric steps can wait for the earlier one too.
      for (std::size_t i = 1; i < symmetric.size(); ++i) {
        for (const StepId other : task_.step_ids()) {
          if (non_concurrent(task_, symmetric[i], other))
            sat_.add({-before(symmetric[i], other), before(symmetric[i - 1], other)});
        }
      }
    }
  }

  Verdict advance() override {
    namespace tuned = tuning::ordering_encoding;
    for (std::size_t models = 1 + tuned::checked_steps_a_turn / task_.size();
         models > 0 && !best_.should_stop(); --models) {
      if (sat_.is_too_large()) return Verdict::too_large;
      const Sat::Answer answer = sat_.solve(tuned::conflicts_a_model);
      if (answer == Sat::Answer::unknown) return Verdict::open;
      if (answer == Sat::Answer::unsatisfiable) return Verdict::none_exists;
      if (check_model()) return Verdict::found;
    }
    return Verdict::open;
  }

 private:
  Lit& entry(StepId one, StepId other) { return before_[one * task_.size() + other]; }

  /// A constant where the bounds decide the pair.
  Lit new_ordering(StepId first, StepId second) {
    if (bounds_.structure.later[first][second]) return Sat::yes;
    const bool fits = bounds_.heads[first] + task_.span(first) <= bounds_.latest(second, limit_);
    if (!fits || bounds_.structure.later[second][first]) return Sat::no;
    const Lit lit = sat_.fresh();
    sat_.keep(lit);
    const bool is_in_best = position_[first] < position_[second] && bounds_.disjoint[first][second];
    sat_.prefer(is_in_best ? lit : -lit);
    return lit;
  }

  /// "One ends before the other starts."
  Lit before(StepId one, StepId other) {
    if (entry(one, other) != 0) return entry(one, other);
    const Lit forward = new_ordering(one, other);
    const bool is_choice = forward != Sat::yes && forward != Sat::no;
    const Lit backward =
        bounds_.disjoint[one][other] && is_choice ? -forward : new_ordering(other, one);
    entry(one, other) = forward;
    entry(other, one) = backward;
    sat_.add({-forward, -backward});
    if (bounds_.disjoint[one][other]) sat_.add({forward, backward});
    pairs_.push_back({one, other});
    return forward;
  }

  /// "The step starts at this time or later."
  Lit starts_from(StepId step, Time time) {
    if (time <= bounds_.heads[step]) return Sat::yes;
    if (time > bounds_.latest(step, limit_)) return Sat::no;
    std::map<Time, Lit>& known = start_bounds_[step];
    const auto [bound, is_new] = known.try_emplace(time);
    if (!is_new) return bound->second;
    bound->second = sat_.fresh();
    sat_.keep(bound->second);
    if (bound != known.begin()) sat_.add({-bound->second, std::prev(bound)->second});
    if (std::next(bound) != known.end()) sat_.add({-std::next(bound)->second, bound->second});
    return bound->second;
  }

  /// True if the model is a schedule within the limit. Otherwise it adds clauses that rule the
  /// model out.
  bool check_model() {
    std::vector<Arc> arcs;
    for (const Arc pair : pairs_) {
      if (sat_.is_true(entry(pair.before, pair.after))) arcs.push_back(pair);
      if (sat_.is_true(entry(pair.after, pair.before))) arcs.push_back({pair.after, pair.before});
    }
    const std::optional<Order> acyclic = check_cycles(arcs);
    if (!acyclic || !check_support(acyclic->linearisation())) return false;
    const Order& order = *acyclic;
    offer(task_, order.linearisation(), best_);
    if (best_.upper() <= limit_) return true;

    Schedule schedule = bounds_.heads;
    std::vector<std::optional<StepId>> cause(task_.size());
    for (const StepId step : order.linearisation()) {
      for (const StepId earlier : order.predecessors(step)) {
        if (schedule[earlier] + task_.span(earlier) <= schedule[step]) continue;
        schedule[step] = schedule[earlier] + task_.span(earlier);
        cause[step] = earlier;
      }
    }
    if (!check_paths(order, schedule, cause) || !check_resources(schedule)) return false;
    offer(task_, by_start(schedule), best_);
    return true;
  }

  /// Forbids a number of short cycles, if there are any.
  std::optional<Order> check_cycles(const std::vector<Arc>& arcs) {
    bool has_triangle = false;
    BitMatrix later = empty_matrix(task_.size());
    BitMatrix earlier = later;
    for (const Arc arc : arcs) {
      later[arc.before].set(arc.after);
      earlier[arc.after].set(arc.before);
    }
    for (const Arc arc : arcs) {
      if (arc.before > arc.after || !later[arc.after].intersects(earlier[arc.before])) continue;
      StepId third;
      (later[arc.after] & earlier[arc.before]).for_each([&](std::size_t step) {
        third = StepId(step);
      });
      sat_.add(
          {-entry(arc.before, arc.after), -entry(arc.after, third), -entry(third, arc.before)});
      has_triangle = true;
    }
    if (has_triangle) return std::nullopt;
    try {
      return Order(task_.size(), arcs);
    } catch (const CyclicOrder& error) {
      const Sequence& cycle = error.cycle;
      std::vector<Lit> clause;
      for (std::size_t i = 0; i < cycle.size(); ++i)
        clause.push_back(-entry(cycle[i], cycle[(i + 1) % cycle.size()]));
      sat_.add(clause);
      return std::nullopt;
    }
  }

  bool check_support(const Sequence& sequence) {
    bool supported = true;
    std::vector<bool> state = task_.initial;
    const auto check = [&](const std::vector<Literal>& needed, std::optional<StepId> consumer) {
      for (const Literal literal : needed) {
        if (state[literal]) continue;
        require_support(literal, consumer);
        supported = false;
      }
    };
    for (const StepId id : sequence) {
      check(task_.steps[id].consumes, id);
      for (const Literal literal : task_.steps[id].threatens) state[literal] = false;
      for (const Literal literal : task_.steps[id].produces) state[literal] = true;
    }
    check(task_.goal, std::nullopt);
    return supported;
  }

  /// With every conflict ordered, a causal link without a threat between is as good as white
  /// knights.
  void require_support(Literal literal, std::optional<StepId> consumer) {
    const analysis::Supporters possible = bounds_.structure.supporters(literal, consumer);
    std::vector<std::optional<StepId>> sources(possible.producers.begin(),
                                               possible.producers.end());
    if (possible.initial_state) sources.emplace_back();
    std::vector<Lit> links;
    for (const std::optional<StepId> source : sources) {
      if (sat_.exhausted()) return;
      const Lit link = links.emplace_back(sat_.fresh());
      if (source && consumer) sat_.add({-link, before(*source, *consumer)});
      for (const StepId threat : bounds_.structure.roles[literal].threats) {
        if (threat == consumer) continue;
        const Lit demoted = source ? before(threat, *source) : Sat::no;
        const Lit promoted = consumer ? before(*consumer, threat) : Sat::no;
        sat_.add({-link, demoted, promoted});
      }
    }
    sat_.add(links);
  }

  bool check_paths(const Order& order, const Schedule& schedule,
                   const std::vector<std::optional<StepId>>& cause) {
    const auto is_late = [&](StepId step) { return schedule[step] > bounds_.latest(step, limit_); };
    bool in_time = true;
    std::vector<bool> explained(task_.size());
    for (const StepId last : order.linearisation()) {
      if (!is_late(last) || !cause[last] || is_late(*cause[last])) continue;
      in_time = false;
      for (StepId step = last; cause[step] && !explained[step]; step = *cause[step]) {
        explained[step] = true;
        const StepId earlier = *cause[step];
        const Lit waits = before(earlier, step);
        const Lit earlier_is_late = starts_from(earlier, schedule[earlier]);
        sat_.add({-waits, -earlier_is_late, starts_from(step, schedule[step])});
      }
    }
    return in_time;
  }

  /// Steps that overlap pairwise all run at one moment. So of more steps than a resource has units,
  /// two are in order.
  bool check_resources(const Schedule& schedule) {
    bool within = true;
    for (const StepId step : task_.step_ids()) {
      for (const std::uint32_t resource : task_.steps[step].resources) {
        Sequence crowd;
        for (const StepId other : task_.step_ids()) {
          const bool runs = schedule[other] <= schedule[step] &&
                            schedule[step] < schedule[other] + task_.span(other);
          if (runs && contains_sorted(task_.steps[other].resources, resource))
            crowd.push_back(other);
        }
        if (crowd.size() <= task_.resources[resource].capacity) continue;
        crowd.resize(task_.resources[resource].capacity + 1);
        std::vector<Lit> clause;
        for (const StepId one : crowd) {
          for (const StepId other : crowd)
            clause.push_back(one == other ? Sat::no : before(one, other));
        }
        sat_.add(clause);
        within = false;
      }
    }
    return within;
  }

  const LowerBounds& bounds_;
  const Task& task_;
  Time limit_;
  Best& best_;
  Sat sat_;
  /// By pair of steps; zero where there is no variable yet.
  std::vector<Lit> before_;
  std::vector<Arc> pairs_;
  std::vector<std::map<Time, Lit>> start_bounds_;
  std::vector<std::uint32_t> position_;
};

}  // namespace

std::unique_ptr<Probe> ordering_probe(const LowerBounds& bounds, Time limit, Best& best) {
  return bounds.task.size() > tuning::ordering_encoding::most_steps
             ? nullptr
             : std::make_unique<OrderingProbe>(bounds, limit, best);
}

}  // namespace loosen::sequencing
