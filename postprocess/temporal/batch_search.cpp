#include "postprocess/temporal/batch_search.h"

#include "postprocess/search/annealing.h"
#include "postprocess/search/decoder.h"
#include "postprocess/search/schedule_cost.h"
#include "postprocess/temporal/batch_schedule.h"

namespace loosen::temporal {
namespace {

using Sequence = std::vector<Batch>;

/// Tests a sequence of batches against the limits of the counters that are no resource.
class LimitCheck {
 public:
  LimitCheck(const Instance& instance, const Batches& batches) {
    std::vector<std::vector<Term>> by_point(instance.plan.points());
    for (const Counter& counter : instance.rules.counters) {
      if (counter.limits.empty() || instance.is_resource[counter.fluent]) continue;
      for (const Counter::Limit& limit : counter.limits) {
        const Point point = limit.over_all ? end_of(step_of(limit.point)) : limit.point;
        by_point[point].push_back({initial_.size(), 0, limit.least, limit.most});
      }
      for (const auto [point, amount] : counter.changes)
        by_point[point].push_back({initial_.size(), amount});
      initial_.push_back(counter.initial);
    }
    for (const std::vector<Point>& points : batches.points) {
      std::vector<Term>& terms = terms_.emplace_back();
      for (const Point point : points)
        terms.insert(terms.end(), by_point[point].begin(), by_point[point].end());
    }
  }

  bool passes(const Sequence& sequence) {
    if (initial_.empty()) return true;
    levels_ = initial_;
    for (const Batch batch : sequence) {
      for (const Term& term : terms_[batch]) {
        const Level level = levels_[term.counter] += term.amount;
        if (level < term.least || level > term.most) return false;
      }
    }
    return true;
  }

 private:
  struct Term {
    std::size_t counter;
    Level amount;
    Level least = -unlimited;
    Level most = unlimited;
  };

  /// By batch.
  std::vector<std::vector<Term>> terms_;
  std::vector<Level> initial_;
  std::vector<Level> levels_;
};

class BatchSearch {
 public:
  BatchSearch(const Instance& instance, Batches batches, BestSchedule& best, std::uint64_t seed)
      : instance_(instance),
        batches_(std::move(batches)),
        best_(best),
        random_(seed),
        decoder_(batches_.task),
        scheduler_(instance, batches_),
        limits_(instance, batches_),
        list_(instance),
        rounds_(tuning::batch_search::rounds, batches_.task.size()) {
    for (const Step& batch : batches_.task.steps)
      mean_duration_ +=
          static_cast<double>(batch.duration) / static_cast<double>(batches_.task.size());
  }

  bool slice() {
    if (annealing_.finished() && !restart()) return false;
    if (best_.should_stop()) return true;
    annealing_.run(1 + tuning::batch_search::decoded_batches_a_slice / batches_.task.size(), *this,
                   random_);
    return true;
  }

  bool decode(Sequence& list) {
    if (!repair(list)) return false;
    if (justifies_) justify(list);
    return true;
  }

  double cost(const Sequence& sequence) {
    const Schedule& starts = scheduler_.forward(sequence);
    search::ScheduleCost schedule;
    for (const Batch batch : sequence) {
      const Time end = starts[batch] + batches_.task.steps[batch].duration;
      schedule.add_finish(end);
      schedule.makespan = std::max(schedule.makespan, end);
      const Time excess = std::max<Time>(0, end - batches_.task.steps[batch].deadline);
      schedule.lateness = std::min(never, schedule.lateness + excess);
    }
    if (schedule.lateness == 0 && is_worth_offering(schedule.makespan))
      offer(sequence, starts, schedule.makespan);
    return schedule.total(finish_weight_);
  }

 private:
  bool repair(Sequence& list) { return decoder_.decode(list) && limits_.passes(list); }

  /// One that is just as short may have fewer gaps.
  bool is_worth_offering(Time makespan) {
    if (makespan == best_.least_bare())
      return random_.one_in(tuning::batch_search::equal_offer_one_in);
    return makespan < std::min(best_.least_bare(), offered_);
  }

  /// Sorts by the far end of each batch in `times`, the last first. Ties turn round too.
  void sort_from_far_end(Sequence& list, const Schedule& times) const {
    std::reverse(list.begin(), list.end());
    stable_sort_by(
        list, [&](Batch batch) { return -times[batch] - batches_.task.steps[batch].duration; });
  }

  /// Pushes all batches to the end of the plan, the latest first, and takes them in the order in
  /// which they then start. That closes holes in the resources (Valls, Ballestín and Quintanilla
  /// 2005).
  void justify(Sequence& list) {
    justified_ = list;
    sort_from_far_end(justified_, scheduler_.forward(justified_));
    sort_from_far_end(justified_, scheduler_.backward(justified_));
    if (repair(justified_)) list.swap(justified_);
  }

  /// Points at one time go in the order of their batches, as if each were a little later than the
  /// one before. So gaps fit in without a cycle. Where batches fill holes, that order has to be the
  /// order of starting, so that a resource is given back before it is taken.
  void offer(Sequence sequence, const Schedule& starts, Time makespan) {
    if (!instance_.resources.empty())
      stable_sort_by(sequence, [&](Batch batch) { return starts[batch]; });
    Trace trace;
    for (const Batch batch : sequence) {
      for (const Point point : batches_.points[batch]) trace.push_back({point});
    }
    stable_sort_by(trace, [&](Event event) {
      return starts[batches_.batch_of[step_of(event.point)]] + batches_.offsets[event.point];
    });
    best_.offer_trace(trace, list_);
    offered_ = makespan;
  }

  [[nodiscard]] Sequence batches_in(const Trace& trace) const {
    Sequence sequence;
    std::vector<bool> is_listed(batches_.task.size());
    for (const Event event : trace) {
      const Batch batch = batches_.batch_of[step_of(event.point)];
      if (!is_listed[batch]) sequence.push_back(batch);
      is_listed[batch] = true;
    }
    return sequence;
  }

  bool restart() {
    namespace tuned = tuning::batch_search;
    if (idle_.count(best_.upper()) > tuning::most_idle_rounds(batches_.task.size())) return false;
    finish_weight_ = random_.factor(tuned::finish_weight);
    justifies_ = !instance_.resources.empty() &&
                 batches_.task.size() <= tuned::most_batches_to_justify &&
                 !random_.one_in(tuned::unjustified_one_in);
    offered_ = never;
    Sequence start = batches_in(best_.best().trace);
    if (!decode(start)) start = annealing_.current();
    if (start.empty()) return false;
    const double start_cost = cost(start);
    annealing_.restart(std::move(start), start_cost,
                       mean_duration_ * random_.factor(tuned::temperature), rounds_.next());
    return true;
  }

  const Instance& instance_;
  Batches batches_;
  BestSchedule& best_;
  search::Random random_;
  search::Decoder decoder_;
  BatchScheduler scheduler_;
  LimitCheck limits_;
  PointList list_;
  search::Annealing<Batch> annealing_;
  search::Rounds rounds_;
  search::IdleRounds idle_;
  Sequence justified_;
  double mean_duration_ = 0;
  double finish_weight_ = 1;
  bool justifies_ = false;
  /// The least makespan offered in this round. With gaps it may have missed a deadline.
  Time offered_ = never;
};

}  // namespace

search::Improver make_batch_search(const Instance& instance, BestSchedule& best,
                                   std::uint64_t seed) {
  std::size_t demands = 0;
  for (const Cumulative& resource : instance.resources) demands += resource.demands.size();
  if (demands > tuning::batch_search::most_demands) return [] { return false; };
  std::optional<Batches> batches = find_batches(instance);
  if (!batches || batches->task.size() < 2) return [] { return false; };
  // The decoder points into the search, which so must not move.
  const auto search = std::make_shared<BatchSearch>(instance, std::move(*batches), best, seed);
  return [search] { return search->slice(); };
}

}  // namespace loosen::temporal
