// Time runs in slots of one quantum. A variable says that a step has started by a slot, and another
// that a literal holds before a slot. A step's effects take hold at its start, which is safe
// because nothing that they concern may overlap it. So the state at each slot is one that a
// sequence reaches, and the mutexes hold in it.
//
// Each step may start only within its window, which is how the limit, its release time and its
// deadline come in. The models are exactly the executions that keep those, start on slots, and keep
// symmetric steps in order. If any execution ends by the limit then one of these does; see
// lower_bounds.h. The heads and tails that narrow the windows, the forced orderings, the cliques
// and the mutexes are true of them all, and are there only to help the solver.
#include <map>

#include "core/execution.h"
#include "core/uses.h"
#include "postprocess/analysis/cliques.h"
#include "postprocess/makespan/probes.h"
#include "postprocess/search/sat.h"

namespace loosen::sequencing {
namespace {

using search::Lit;
using search::Sat;

class TimeIndexed : public Probe {
 public:
  TimeIndexed(const LowerBounds& bounds, Time limit, Best& best)
      : bounds_(bounds), task_(bounds.task), best_(best), sat_(best) {
    for (const StepId step : task_.step_ids()) {
      const Time latest = bounds.latest(step, limit);
      const Window window{slots(bounds.heads[step]), latest < 0 ? -1 : slots(latest),
                          slots(task_.span(step))};
      windows_.push_back(window);
      end_ = std::max(end_, window.last + window.span);
    }
  }

  /// False if the formula would be too large.
  bool encode() {
    Time starts = 0;
    for (const Window& window : windows_) {
      if (window.last < window.first) {
        sat_.add({});
        return true;
      }
      starts += window.last - window.first + window.span;
      if (end_ > tuning::time_indexed::most_slots ||
          starts > tuning::time_indexed::most_start_variables)
        return false;
    }
    encode_starts();
    encode_precedences();
    encode_states();
    encode_conflicts();
    encode_cliques();
    if (sat_.exhausted()) return false;
    encode_mutexes();
    return true;
  }

  Verdict advance() override {
    const Sat::Answer answer = sat_.solve(tuning::time_indexed::conflicts_a_turn);
    if (answer == Sat::Answer::unknown) return Verdict::open;
    if (answer == Sat::Answer::unsatisfiable) return Verdict::none_exists;
    Schedule schedule(task_.size());
    for (const StepId step : task_.step_ids()) {
      while (!sat_.is_true(started(step, schedule[step]))) ++schedule[step];
    }
    offer(task_, by_start(schedule), best_);
    return Verdict::found;
  }

 private:
  /// A step's first and last possible start, and its length, in slots.
  struct Window {
    Time first = 0;
    Time last = 0;
    Time span = 1;
    /// From `first` on.
    std::vector<Lit> started;
    std::vector<Lit> starts;
    std::vector<Lit> running;
  };

  [[nodiscard]] Time slots(Time time) const { return time / bounds_.quantum(); }

  [[nodiscard]] Lit started(StepId step, Time time) const {
    const Window& window = windows_[step];
    if (time < window.first) return Sat::no;
    return time >= window.last ? Sat::yes : window.started[time - window.first];
  }
  [[nodiscard]] Lit starts(StepId step, Time time) const {
    const Window& window = windows_[step];
    return time < window.first || time > window.last ? Sat::no : window.starts[time - window.first];
  }
  [[nodiscard]] Lit running(StepId step, Time time) const {
    const Window& window = windows_[step];
    return time < window.first || time >= window.last + window.span
               ? Sat::no
               : window.running[time - window.first];
  }

  Lit both(Lit one, Lit other) {
    if (one == Sat::yes || other == Sat::yes) return one == Sat::yes ? other : one;
    const Lit result = sat_.fresh();
    sat_.add({-result, one});
    sat_.add({-result, other});
    sat_.add({result, -one, -other});
    return result;
  }

  void encode_starts() {
    for (const StepId step : task_.step_ids()) {
      Window& window = windows_[step];
      for (Time time = window.first; time < window.last; ++time) {
        window.started.push_back(sat_.fresh());
        sat_.add({-started(step, time - 1), started(step, time)});
      }
      for (Time time = window.first; time < window.last + window.span; ++time) {
        window.running.push_back(both(started(step, time), -started(step, time - window.span)));
        if (time > window.last) continue;
        window.starts.push_back(window.span == 1
                                    ? window.running.back()
                                    : both(started(step, time), -started(step, time - 1)));
      }
    }
  }

  void encode_precedences() {
    const auto lag = [&](StepId before, StepId after, Time gap) {
      for (Time time = windows_[after].first; time <= windows_[after].last; ++time) {
        sat_.add({-started(after, time), started(before, time - gap)});
      }
    };
    const analysis::Structure& structure = bounds_.structure;
    for (const StepId step : task_.step_ids()) {
      if (sat_.exhausted()) return;
      structure.for_each_direct_successor(
          step, [&](StepId after) { lag(step, after, windows_[step].span); });
    }
    for (const Sequence& symmetric : bounds_.overlapping_symmetries) {
      for (std::size_t i = 1; i < symmetric.size(); ++i) lag(symmetric[i - 1], symmetric[i], 0);
    }
  }

  void encode_states() {
    holds_.resize(task_.literal_count());
    std::vector<Lit> made;
    std::vector<Lit> lost;
    for (const Literal literal : task_.literals()) {
      const analysis::Roles& roles = bounds_.structure.roles[literal];
      const bool is_goal = contains_sorted(task_.goal, literal);
      if ((roles.consumers.empty() && !is_goal) || sat_.exhausted()) continue;
      std::vector<Lit>& holds = holds_[literal];
      holds.push_back(task_.initial[literal] ? Sat::yes : Sat::no);
      for (Time time = 0; time < end_; ++time) {
        const Lit now = holds.back();
        for (const StepId step : roles.consumers) sat_.add({-starts(step, time), now});
        collect_starts(roles.producers, time, made);
        collect_starts(roles.threats, time, lost);
        const bool stays = (made.empty() || now == Sat::yes) && (lost.empty() || now == Sat::no);
        const Lit next = holds.emplace_back(stays ? now : sat_.fresh());
        if (stays) continue;
        for (const Lit start : made) sat_.add({-start, next});
        for (const Lit start : lost) sat_.add({-start, -next});
        // The frame axioms: a change needs a step that makes it.
        made.insert(made.end(), {now, -next});
        lost.insert(lost.end(), {-now, next});
        sat_.add(made);
        sat_.add(lost);
      }
      if (is_goal) sat_.add({holds.back()});
    }
  }

  void collect_starts(const Sequence& steps, Time time, std::vector<Lit>& lits) const {
    lits.clear();
    for (const StepId step : steps) {
      if (starts(step, time) != Sat::no) lits.push_back(starts(step, time));
    }
  }

  [[nodiscard]] std::vector<Lit> all_running(const Sequence& steps, Time time) const {
    std::vector<Lit> lits;
    for (const StepId step : steps) {
      if (running(step, time) != Sat::no) lits.push_back(running(step, time));
    }
    return lits;
  }

  Lit implied_by_any(const std::vector<Lit>& lits) {
    if (lits.size() == 1) return lits.front();
    const Lit any = sat_.fresh();
    for (const Lit lit : lits) sat_.add({-lit, any});
    return any;
  }

  /// In each slot, an atom belongs to one exclusive step or to one mode.
  void encode_conflicts() {
    const Lists<Accessor> accessors = accessors_by_atom(task_, first_ids<StepId>(task_.size()));
    for (const Atom atom : Ids<Atom>(accessors.size())) {
      std::map<Mode, Sequence> sides;
      for (const Accessor accessor : accessors[atom]) sides[accessor.mode].push_back(accessor.step);
      const Sequence exclusive = std::move(sides[Mode::exclusive]);
      sides.erase(Mode::exclusive);
      for (Time time = 0; time < end_ && !sat_.exhausted(); ++time) {
        std::vector<Lit> claims = all_running(exclusive, time);
        for (const auto& [mode, steps] : sides) {
          const std::vector<Lit> sharers = all_running(steps, time);
          if (sharers.empty()) continue;
          claims.push_back(implied_by_any(sharers));
        }
        sat_.at_most_one(claims);
      }
    }
    for (std::uint32_t resource = 0; resource < task_.resources.size(); ++resource) {
      Sequence users;
      for (const StepId step : task_.step_ids()) {
        if (contains_sorted(task_.steps[step].resources, resource)) users.push_back(step);
      }
      for (Time time = 0; time < end_ && !sat_.exhausted(); ++time)
        sat_.at_most(all_running(users, time), task_.resources[resource].capacity);
    }
  }

  /// A clique fills nearly all the time there is. Counting its idle slots spares the solver a
  /// pigeonhole proof.
  void encode_cliques() {
    namespace tuned = tuning::time_indexed;
    for (std::size_t index = 0;
         index < std::min(tuned::most_counted_cliques, bounds_.cliques.size()); ++index) {
      const Sequence& clique = bounds_.cliques[index];
      std::vector<Lit> idle;
      Time spare = 0;
      for (const StepId step : clique) spare -= windows_[step].span;
      for (Time time = 0; time < end_; ++time) spare += all_running(clique, time).empty() ? 0 : 1;
      if (spare < 0) sat_.add({});
      if (spare < 0 || spare > tuned::most_idle_slots) continue;
      for (Time time = 0; time < end_; ++time) {
        std::vector<Lit> lits = all_running(clique, time);
        if (lits.empty()) continue;
        idle.push_back(lits.emplace_back(sat_.fresh()));
        sat_.add(lits);
        sat_.at_most_one(lits);
      }
      sat_.at_most(idle, spare);
    }
  }

  /// These only speed the solver up, so they may be cut short.
  void encode_mutexes() {
    namespace tuned = tuning::time_indexed;
    const analysis::Mutexes& mutexes = bounds_.structure.mutexes;
    if (mutexes.empty()) return;
    BitMatrix graph;
    for (const Literal literal : task_.literals()) graph.push_back(mutexes.excluded_by(literal));
    std::vector<std::vector<std::size_t>> groups =
        analysis::cover_edges(graph, tuned::most_mutex_groups);
    stable_sort_by(groups,
                   [](const std::vector<std::size_t>& group) { return SIZE_MAX - group.size(); });
    const std::size_t most = sat_.clauses() + tuned::most_mutex_clauses;
    for (const std::vector<std::size_t>& group : groups) {
      std::vector<Lit> previous;
      for (Time time = 1; time <= end_ && sat_.clauses() < most && !sat_.exhausted(); ++time) {
        std::vector<Lit> lits;
        for (const std::size_t literal : group) lits.push_back(holds_[literal][time]);
        if (lits != previous) sat_.at_most_one(lits);
        previous = std::move(lits);
      }
    }
  }

  const LowerBounds& bounds_;
  const Task& task_;
  Best& best_;
  Sat sat_;
  std::vector<Window> windows_;
  /// One past the last slot in which a step can run.
  Time end_ = 0;
  /// By literal and time: it holds before the steps that start then.
  std::vector<std::vector<Lit>> holds_;
};

}  // namespace

std::unique_ptr<Probe> time_indexed_probe(const LowerBounds& bounds, Time limit, Best& best) {
  auto probe = std::make_unique<TimeIndexed>(bounds, limit, best);
  return probe->encode() ? std::move(probe) : nullptr;
}

}  // namespace loosen::sequencing
