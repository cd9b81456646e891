#include "loosen/postprocess/temporal/step_search.h"

#include "loosen/postprocess/analysis/subtask.h"
#include "loosen/postprocess/search/annealing.h"
#include "loosen/postprocess/search/decoder.h"
#include "loosen/postprocess/search/schedule_cost.h"
#include "loosen/postprocess/temporal/step_schedule.h"

namespace loosen::temporal {
namespace {

using Sequence = std::vector<StepId>;

/// What a step needs and does if nothing happens between its two ends. Nothing if it cannot run so.
std::optional<Step> uninterrupted(const Problem& problem, StepId id) {
  const Step& start = problem.rules.certain[start_of(id)];
  const Step& end = problem.rules.certain[end_of(id)];
  Step step{.consumes = start.consumes, .produces = end.produces, .threatens = end.threatens};
  std::vector<Literal> later_needs = end.consumes;
  const std::vector<Literal>& protects = problem.plan.steps[id].protects;
  if (problem.takes_time(id))
    later_needs.insert(later_needs.end(), protects.begin(), protects.end());
  for (const Literal literal : later_needs) {
    if (contains_sorted(start.threatens, literal)) return std::nullopt;
    if (!contains_sorted(start.produces, literal)) step.consumes.push_back(literal);
  }
  for (const Literal literal : start.produces) {
    if (contains_sorted(end.threatens, literal)) continue;
    step.produces.push_back(literal);
    step.threatens.push_back(negation(literal));
  }
  return step;
}

std::optional<Task> uninterrupted(const Problem& problem) {
  if (!problem.rules.is_all_plain || !problem.plan.timed.empty()) return std::nullopt;
  Task task{
      .atoms = problem.task.atoms, .initial = problem.task.initial, .goal = problem.rules.goal};
  for (const StepId id : problem.task.step_ids()) {
    std::optional<Step> step = uninterrupted(problem, id);
    if (!step) return std::nullopt;
    task.steps.push_back(std::move(*step));
  }
  return analysis::simplified(task);
}

/// Tests a sequence of whole steps against the limits of the counters that are no resource.
class LimitCheck {
 public:
  explicit LimitCheck(const Problem& problem) : terms_(problem.task.size()) {
    for (const Counter& counter : problem.rules.counters) {
      if (counter.limits.empty() || problem.is_resource[counter.fluent]) continue;
      for (const Counter::Change change : counter.changes) {
        terms_[step_of(change.point)].push_back(
            {initial_.size(), is_start(change.point) ? Turn::start_effect : Turn::end_effect,
             change.amount});
      }
      for (const Counter::Limit& limit : counter.limits) {
        const bool is_first = is_start(limit.point) && !limit.over_all;
        terms_[step_of(limit.point)].push_back({initial_.size(),
                                                is_first ? Turn::start_limit : Turn::later_limit, 0,
                                                limit.least, limit.most});
      }
      initial_.push_back(counter.initial);
    }
    for (std::vector<Term>& terms : terms_)
      stable_sort_by(terms, [](const Term& term) { return term.turn; });
  }

  bool passes(const Sequence& sequence) {
    if (initial_.empty()) return true;
    levels_ = initial_;
    for (const StepId step : sequence) {
      for (const Term& term : terms_[step]) {
        const Level level = levels_[term.counter] += term.amount;
        if (level < term.least || level > term.most) return false;
      }
    }
    return true;
  }

 private:
  enum class Turn : std::uint8_t { start_limit, start_effect, later_limit, end_effect };
  struct Term {
    std::size_t counter;
    Turn turn;
    Level amount;
    Level least = -unlimited;
    Level most = unlimited;
  };

  /// By step.
  std::vector<std::vector<Term>> terms_;
  std::vector<Level> initial_;
  std::vector<Level> levels_;
};

class StepSearch {
 public:
  StepSearch(const Problem& problem, Task whole, Shortest& best, std::uint64_t seed)
      : problem_(problem),
        whole_(std::move(whole)),
        best_(best),
        random_(seed),
        decoder_(whole_),
        scheduler_(problem),
        limits_(problem),
        list_(problem),
        rounds_(tuning::step_search::rounds, whole_.size()) {
    for (const Time duration : problem.least_durations)
      mean_duration_ += static_cast<double>(duration) / static_cast<double>(whole_.size());
  }

  bool slice() {
    if (annealing_.finished() && !restart()) return false;
    annealing_.run(1 + tuning::step_search::decoded_steps_a_slice / whole_.size(), *this, random_);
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
    for (const StepId step : sequence) {
      const Time end = starts[step] + problem_.least_durations[step];
      schedule.add_finish(end);
      schedule.makespan = std::max(schedule.makespan, end);
      const Time excess = std::max<Time>(0, end - problem_.task.steps[step].deadline);
      schedule.lateness = std::min(never, schedule.lateness + excess);
    }
    if (schedule.lateness == 0 && schedule.makespan < std::min(best_.least_bare(), offered_))
      offer(sequence, starts, schedule.makespan);
    return schedule.total(finish_weight_);
  }

 private:
  bool repair(Sequence& list) { return decoder_.decode(list) && limits_.passes(list); }

  /// Sorts by the far end of each step in `times`, the last first. Ties turn round too.
  void sort_from_far_end(Sequence& list, const Schedule& times) const {
    std::reverse(list.begin(), list.end());
    stable_sort_by(list,
                   [&](StepId step) { return -times[step] - problem_.least_durations[step]; });
  }

  /// Pushes all steps to the end of the plan, the latest first, and takes them in the order in
  /// which they then start. That closes holes in the resources (Valls, Ballestín and Quintanilla
  /// 2005).
  void justify(Sequence& list) {
    justified_ = list;
    sort_from_far_end(justified_, scheduler_.forward(justified_));
    sort_from_far_end(justified_, scheduler_.backward(justified_));
    if (repair(justified_)) list.swap(justified_);
  }

  /// Points at one time go in the order of their steps, as if each step were a little later than
  /// the one before. So gaps fit in without a cycle. Where steps fill holes, that order has to be
  /// the order of starting, so that a resource is given back before it is taken.
  void offer(Sequence sequence, const Schedule& starts, Time makespan) {
    if (!problem_.resources.empty())
      stable_sort_by(sequence, [&](StepId step) { return starts[step]; });
    Trace trace;
    for (const StepId step : sequence) {
      trace.push_back({start_of(step)});
      if (problem_.plan.steps[step].durative) trace.push_back({end_of(step)});
    }
    stable_sort_by(trace, [&](Event event) {
      const StepId step = step_of(event.point);
      return starts[step] + (is_start(event.point) ? 0 : problem_.least_durations[step]);
    });
    best_.offer_trace(trace, list_);
    offered_ = makespan;
  }

  [[nodiscard]] Sequence steps_of(const Trace& trace) const {
    Sequence steps;
    for (const Event event : trace) {
      if (is_start(event.point)) steps.push_back(step_of(event.point));
    }
    return steps;
  }

  bool restart() {
    namespace tuned = tuning::step_search;
    if (idle_.count(best_.upper()) > tuned::most_idle_rounds) return false;
    finish_weight_ = random_.factor(tuned::finish_weight);
    justifies_ = !problem_.resources.empty() && !random_.one_in(tuned::unjustified_one_in);
    offered_ = never;
    Sequence start = steps_of(best_.best().trace);
    if (!decode(start)) start = annealing_.current();
    if (start.empty()) return false;
    const double start_cost = cost(start);
    annealing_.restart(std::move(start), start_cost,
                       mean_duration_ * random_.factor(tuned::temperature), rounds_.next());
    return true;
  }

  const Problem& problem_;
  Task whole_;
  Shortest& best_;
  search::Random random_;
  search::Decoder decoder_;
  StepScheduler scheduler_;
  LimitCheck limits_;
  PointList list_;
  search::Annealing<StepId> annealing_;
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

search::Improver make_step_search(const Problem& problem, Shortest& best, std::uint64_t seed) {
  std::optional<Task> whole = uninterrupted(problem);
  if (!whole || whole->steps.empty()) return [] { return false; };
  // The decoder points into the search, which so must not move.
  const auto search = std::make_shared<StepSearch>(problem, std::move(*whole), best, seed);
  return [search] { return search->slice(); };
}

}  // namespace loosen::temporal
