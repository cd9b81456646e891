#include "postprocess/contexts/graph_schedules.h"

#include "core/timeline.h"

namespace loosen::contexts {
namespace {

std::size_t effort_of_timeline(const Task& task) {
  namespace tuned = tuning::context_search;
  return tuned::edge_visits_a_placement + task.atoms.size() / tuned::atoms_an_edge_visit;
}

class ScheduleSearch {
 public:
  ScheduleSearch(const SequenceGraph& graph, const Task& relaxed, const ScheduleRequest& request,
                 WorkLimit& work)
      : graph_(graph),
        relaxed_(relaxed),
        order_(request.order),
        apart_(request.apart),
        to_beat_(request.to_beat),
        enough_(request.enough),
        work_(work),
        timelines_(order_.size() + 1, Timeline(relaxed)),
        tails_(order_.size()),
        current_{{}, std::vector<Time>(order_.size()), std::vector<Time>(order_.size())} {
    Sequence latest_first = first_ids<StepId>(order_.size());
    stable_sort_by(latest_first, [&](StepId step) { return -std::popcount(order_[step]); });
    for (const StepId step : latest_first) {
      tails_[step] += relaxed.steps[step].duration;
      for_each_in(order_[step],
                  [&](StepId before) { tails_[before] = std::max(tails_[before], tails_[step]); });
    }
  }

  std::optional<TimedSequence> run() {
    extend(SequenceGraph::root, 0);
    return best_;
  }

 private:
  /// True if the steps that are left could start at this time, and still do better.
  [[nodiscard]] bool has_room(StepSet done, Time start) const {
    for (const StepId id : relaxed_.step_ids()) {
      const Step& step = relaxed_.steps[id];
      if (has(done, id)) continue;
      if (start + tails_[id] >= to_beat_ || start + step.duration > step.deadline) return false;
    }
    return true;
  }

  [[nodiscard]] bool keeps_sorted(StepId id, Time start) const {
    if (current_.sequence.empty()) return true;
    const StepId last = current_.sequence.back();
    return start > current_.starts[last] || (start == current_.starts[last] && id > last);
  }

  void extend(std::uint32_t index, Time makespan) {
    const SequenceGraph::Node& node = graph_.nodes()[index];
    if (node.edges.empty()) {
      to_beat_ = current_.makespan = makespan;
      best_ = current_;
      return;
    }
    const std::size_t depth = current_.sequence.size();
    for (const auto& [id, target, step] : node.edges) {
      work_.spend(1 + step->accesses.size());
      if (work_.reached() || makespan >= to_beat_ || (best_ && to_beat_ <= enough_)) return;
      if ((order_[id] & ~node.done) != 0) continue;
      Time start = std::max(step->release, timelines_[depth].ready(*step));
      const StepSet awaited = order_[id] | (apart_.empty() ? 0 : apart_[id] & node.done);
      for_each_in(awaited, [&](StepId before) { start = std::max(start, current_.ends[before]); });
      const Time finish = start + step->duration;
      if (!keeps_sorted(id, start) || finish >= to_beat_ || finish > step->deadline) continue;
      if (!has_room(node.done, start)) continue;

      work_.spend(effort_of_timeline(relaxed_));
      current_.starts[id] = start;
      current_.ends[id] = start + std::max(step->duration, relaxed_.epsilon);
      timelines_[depth + 1] = timelines_[depth];
      timelines_[depth + 1].place(*step, start, current_.ends[id]);
      current_.sequence.push_back(id);
      extend(target, std::max(makespan, finish));
      current_.sequence.pop_back();
    }
  }

  const SequenceGraph& graph_;
  const Task& relaxed_;
  const Relation& order_;
  const Relation& apart_;
  Time to_beat_;
  Time enough_;
  WorkLimit& work_;
  /// By the number of steps placed.
  std::vector<Timeline> timelines_;
  /// By step: the least time from its start to the end of the plan.
  std::vector<Time> tails_;
  TimedSequence current_;
  std::optional<TimedSequence> best_;
};

}  // namespace

std::optional<TimedSequence> shortest_in_graph(const SequenceGraph& graph, const Task& relaxed,
                                               const ScheduleRequest& request, WorkLimit& work) {
  work.spend(relaxed.size() * effort_of_timeline(relaxed));
  return ScheduleSearch(graph, relaxed, request, work).run();
}

}  // namespace loosen::contexts
