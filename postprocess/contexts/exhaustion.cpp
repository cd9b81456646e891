#include "postprocess/contexts/exhaustion.h"

#include <utility>

#include "core/concurrency.h"
#include "postprocess/contexts/graph_schedules.h"

namespace loosen::contexts {
namespace {

class OrderSearch {
 public:
  OrderSearch(const SequenceGraph& graph, const Task& relaxed, const Aim& aim, std::int64_t to_beat,
              const SearchOptions& options)
      : graph_(graph), relaxed_(relaxed), aim_(aim), work_(options), to_beat_(to_beat) {}

  Exhaustion run() {
    const Relation forced = graph_.forced_predecessors();
    Relation barred = allowed_;
    for (StepSet& steps : barred) steps = ~steps;
    if (aim_.objective == Objective::orderings) {
      result_.lower_bound = pairs_in(forced);
      seek_fewest(forced, barred);
    } else if (aim_.within) {
      seek_shortest_deordering(forced, barred, 0);
    } else if (const auto timed = schedule({.order = forced, .to_beat = to_beat_})) {
      keep(Order::total(timed->sequence), timed->sequence, timed->makespan);
    }
    result_.is_complete = !work_.reached();
    if (result_.is_complete) result_.lower_bound = std::min(to_beat_, least_valid_);
    return result_;
  }

 private:
  [[nodiscard]] Relation allowed_pairs() const {
    Relation allowed(relaxed_.size());
    for (const StepId after : relaxed_.step_ids()) {
      for (const StepId before : relaxed_.step_ids()) {
        if (aim_.within ? aim_.within->before(before, after) : before != after)
          allowed[after] |= only(before);
      }
    }
    return allowed;
  }

  std::optional<TimedSequence> schedule(const ScheduleRequest& request) {
    return shortest_in_graph(graph_, relaxed_, request, work_);
  }

  void keep(Order order, Sequence sequence, std::int64_t value) {
    result_.order = std::move(order);
    result_.sequence = std::move(sequence);
    to_beat_ = value;
  }

  /// The shortest start of a linearisation that leaves the graph, last step first. Empty if the
  /// order is valid.
  Sequence failing_prefix(const Relation& order) {
    ++sweep_;
    ways_to_run_.clear();
    last_way_.assign(order.size(), nullptr);
    reached_.assign(1, {SequenceGraph::root});
    for (std::size_t i = 0; i < reached_.size(); ++i) {
      const SequenceGraph::Node& node = graph_.nodes()[reached_[i].node];
      work_.spend(order.size());
      StepSet free = 0;
      for (const StepId step : relaxed_.step_ids()) {
        if (!has(node.done, step) && (order[step] & ~node.done) == 0) free |= only(step);
      }
      if (const StepSet failing = free & ~node.next; failing != 0) {
        Sequence prefix{StepId(std::countr_zero(failing))};
        for (; i != 0; i = reached_[i].from) prefix.push_back(reached_[i].by);
        return prefix;
      }
      for (const SequenceGraph::Edge& edge : node.edges) {
        if (!has(free, edge.id)) continue;
        if (std::exchange(last_way_[edge.id], edge.step) != edge.step)
          ways_to_run_.emplace_back(edge.id, edge.step);
        if (std::exchange(sweep_of_[edge.target], sweep_) != sweep_)
          reached_.push_back({edge.target, i, edge.id});
      }
    }
    return {};
  }

  /// The pairs that conflict in some linearisations of the order that was last found valid.
  Relation possible_conflicts() {
    std::vector<std::vector<Access>> accesses(relaxed_.size());
    for (const auto& [id, step] : ways_to_run_) {
      accesses[id].insert(accesses[id].end(), step->accesses.begin(), step->accesses.end());
      merge_accesses(accesses[id]);
    }
    Relation conflicts(relaxed_.size());
    for (const StepId one : relaxed_.step_ids()) {
      work_.spend(relaxed_.size() * accesses[one].size());
      for (const StepId other : relaxed_.step_ids())
        for_each_clash(accesses[one], accesses[other],
                       [&](Atom) { conflicts[one] |= only(other); });
    }
    return conflicts;
  }

  /// The pairs of which each would rule out the prefix.
  [[nodiscard]] Relation cures_for(const Sequence& failing) const {
    Relation cures(relaxed_.size());
    StepSet later = 0;
    for (const StepId step : relaxed_.step_ids()) later |= only(step);
    for (auto step = failing.rbegin(); step != failing.rend(); ++step) {
      later &= ~only(*step);
      cures[*step] = later;
    }
    return cures;
  }

  /// Calls `visit(order, barred)` with each of the `pairs` added, the fewest in all first.
  template <class Visit>
  void branch(const Relation& order, Relation barred, const Relation& pairs, const Visit& visit) {
    std::vector<std::pair<std::int64_t, Arc>> options;
    for (const StepId after : relaxed_.step_ids()) {
      for_each_in(pairs[after] & ~barred[after] & ~order[after], [&](StepId before) {
        if (has(order[before], after)) return;
        work_.spend(order.size());
        options.emplace_back(pairs_in(with_arc(order, {before, after})), Arc{before, after});
      });
    }
    std::sort(options.begin(), options.end());
    for (const auto& [count, arc] : options) {
      if (work_.reached() || (aim_.objective == Objective::orderings && count >= to_beat_)) return;
      const Relation stricter = with_arc(order, arc);
      if (!intersect(stricter, barred)) visit(stricter, barred);
      barred[arc.after] |= only(arc.before);
    }
  }

  /// Keeps the valid order if it has a schedule that is good enough, in which steps that may
  /// conflict do not overlap.
  void try_safe_schedule(const Relation& order, Time floor) {
    const bool counts_pairs = aim_.objective == Objective::orderings;
    const auto timed =
        schedule({order, possible_conflicts(), counts_pairs ? never : to_beat_, floor});
    if (timed)
      keep(as_order(order), timed->sequence, counts_pairs ? pairs_in(order) : timed->makespan);
  }

  void seek_fewest(const Relation& order, const Relation& barred) {
    if (pairs_in(order) >= to_beat_) return;
    const auto go_on = [&](const Relation& stricter, const Relation& excluded) {
      seek_fewest(stricter, excluded);
    };
    if (const Sequence failing = failing_prefix(order); !failing.empty()) {
      branch(order, barred, cures_for(failing), go_on);
    } else if (schedule({.order = order, .enough = never})) {
      least_valid_ = std::min(least_valid_, pairs_in(order));
      try_safe_schedule(order, never);
      branch(order, barred, allowed_, go_on);
    }
  }

  /// The fullest deordering that a schedule keeps is the likeliest to be valid. If even that one
  /// fails, each cure rules the schedule out. None is shorter than `floor`.
  void seek_shortest_deordering(const Relation& order, const Relation& barred, Time floor) {
    if (floor >= to_beat_) return;
    const auto timed = schedule({.order = order, .to_beat = to_beat_, .enough = floor});
    if (!timed) return;
    const auto go_on = [&](const Relation& stricter, const Relation& excluded) {
      seek_shortest_deordering(stricter, excluded, timed->makespan);
    };
    Relation kept = allowed_;
    for (const StepId after : relaxed_.step_ids()) {
      for_each_in(allowed_[after], [&](StepId before) {
        if (timed->ends[before] > timed->starts[after]) kept[after] &= ~only(before);
      });
    }
    if (const Sequence failing = failing_prefix(kept); !failing.empty()) {
      branch(order, barred, cures_for(failing), go_on);
      return;
    }
    least_valid_ = std::min(least_valid_, timed->makespan);
    try_safe_schedule(kept, timed->makespan);
    if (to_beat_ == timed->makespan) return;
    if (failing_prefix(order).empty()) try_safe_schedule(order, timed->makespan);
    branch(order, barred, allowed_, go_on);
  }

  /// How a sweep of the graph came to a node.
  struct Arrival {
    std::uint32_t node = 0;
    std::size_t from = 0;
    StepId by;
  };

  const SequenceGraph& graph_;
  const Task& relaxed_;
  const Aim& aim_;
  WorkLimit work_;
  std::int64_t to_beat_;
  Relation allowed_ = allowed_pairs();
  /// The best value of a valid order, with only the conflicts of its schedule's own sequence.
  std::int64_t least_valid_ = never;
  Exhaustion result_;
  /// The steps as the last sweep saw them run, with few repeats; and by step, the latest way.
  std::vector<std::pair<StepId, const Step*>> ways_to_run_;
  std::vector<const Step*> last_way_;
  std::vector<Arrival> reached_;
  /// By node: the last sweep that came to it.
  std::vector<std::size_t> sweep_of_ = std::vector<std::size_t>(graph_.nodes().size());
  std::size_t sweep_ = 0;
};

}  // namespace

Exhaustion exhaust(const SequenceGraph& graph, const Task& relaxed, const Aim& aim,
                   std::int64_t to_beat, const SearchOptions& options) {
  return OrderSearch(graph, relaxed, aim, to_beat, options).run();
}

}  // namespace loosen::contexts
