#include "postprocess/contexts/walks.h"

#include "core/timeline.h"
#include "core/validity.h"
#include "loosen/invariant.h"
#include "postprocess/dppl.h"
#include "postprocess/makespan/list_scheduling.h"
#include "postprocess/mld.h"
#include "postprocess/search/annealing.h"
#include "postprocess/search/schedule_cost.h"
#include "postprocess/search/tuning.h"

namespace loosen::contexts {
namespace {

/// Also the evaluator for `search::Annealing`.
class Walk {
 public:
  Walk(const Contexts& contexts, const Aim& aim, search::Random& random,
       const SearchOptions& options)
      : contexts_(contexts),
        relaxed_(*contexts.relaxed()),
        aim_(aim),
        random_(random),
        options_(options),
        stepper_(contexts),
        timeline_(relaxed_),
        variants_(relaxed_.size() + 1) {}

  std::optional<ParallelPlan> run(Sequence start) {
    const bool is_valid_start = stepper_.decode(start);
    LOOSEN_ASSERT(is_valid_start);
    const double start_cost = aim_.within ? rate(*aim_.within) : cost(start);
    const Rating start_rating = best_rating_;
    if (!aim_.within) anneal(std::move(start), start_cost);
    if (!aim_.is_shortest_reordering()) vary();
    if (best_rating_ == start_rating || options_.expired()) return std::nullopt;
    std::shared_ptr<const Task> task = contexts_.near(best_order_, best_variants_);
    if (!task) return std::nullopt;
    return ParallelPlan{std::move(task), best_order_};
  }

  bool decode(Sequence& list) { return stepper_.decode(list); }

  double cost(const Sequence& sequence) {
    if (!aim_.is_shortest_reordering()) return rate(Order::total(sequence));
    timeline_.clear();
    search::ScheduleCost schedule;
    for (const StepId id : sequence) {
      const Step& step = *stepper_.decoded()[id];
      const Time start = std::max(step.release, timeline_.ready(step));
      timeline_.place(step, start, start + std::max(step.duration, relaxed_.epsilon));
      add_finish(step, start, schedule);
    }
    const Rating rating{schedule.lateness, schedule.makespan};
    if (rating < best_rating_) keep(rating, Order::total(sequence));
    return schedule.total(tuning::context_search::finish_weight);
  }

 private:
  /// The lateness and the value.
  using Rating = std::pair<Time, std::int64_t>;

  static void add_finish(const Step& step, Time start, search::ScheduleCost& schedule) {
    const Time finish = start + step.duration;
    schedule.makespan = std::max(schedule.makespan, finish);
    schedule.lateness =
        std::min(never, schedule.lateness + std::max<Time>(0, finish - step.deadline));
    schedule.add_finish(finish);
  }

  void keep(Rating rating, Order order) {
    best_rating_ = rating;
    best_order_ = std::move(order);
    best_variants_ = variants_;
  }

  /// The context that the current variants give the order.
  double rate(const Order& order) {
    const ParallelPlan plan{contexts_.near(order, variants_), order};
    if (!plan.task || !is_valid(plan)) return HUGE_VAL;
    const ParallelPlan loose = deorder_mld(plan);
    const Solution solution{loose, schedule_dppl(loose)};
    search::ScheduleCost schedule;
    for (const StepId id : relaxed_.step_ids())
      add_finish(plan.task->steps[id], solution.schedule[id], schedule);
    const Rating rating{schedule.lateness, aim_.value_of(solution)};
    if (rating < best_rating_) keep(rating, order);
    if (aim_.objective == Objective::orderings) return static_cast<double>(rating.second);
    return schedule.total(tuning::context_search::finish_weight);
  }

  [[nodiscard]] std::size_t moves() const {
    namespace tuned = tuning::context_search;
    const std::size_t size = relaxed_.size();
    const std::size_t to_run = size * (tuned::effort_to_run + contexts_.effort());
    const std::size_t to_compile =
        size * (tuned::effort_to_compile + tuned::passes_to_compile * contexts_.effort()) +
        tuned::effort_a_read_update_pair * contexts_.read_update_pairs();
    const std::size_t effort = aim_.is_shortest_reordering() ? to_run : to_compile;
    return std::clamp<std::size_t>(tuned::walk_effort / effort, 1, tuned::most_moves_a_step * size);
  }

  void anneal(Sequence start, double start_cost) {
    namespace tuned = tuning::context_search;
    const double temperature =
        aim_.is_shortest_reordering()
            ? sequencing::mean_span(relaxed_) * random_.factor(tuned::makespan_temperature)
            : static_cast<double>(start.size()) * random_.factor(tuned::orderings_temperature);
    search::Annealing<StepId> annealing;
    annealing.restart(std::move(start), start_cost, temperature, moves());
    while (!annealing.finished() && !options_.expired()) annealing.run(1, *this, random_);
  }

  /// Hill climbing that also takes the moves that change nothing, since a pair often goes only once
  /// several steps have other reasons.
  void vary() {
    if (best_order_.size() != relaxed_.size() || options_.expired()) return;
    const Order order = best_order_;
    const std::size_t most_varied = 1 + variants_.size() / tuning::context_search::varied_one_in;
    double current_cost = rate(order);
    for (std::size_t move = moves(); move > 0 && !options_.expired(); --move) {
      const std::vector<Variant> before = variants_;
      for (std::size_t left = 1 + random_.below(most_varied); left > 0; --left) {
        const std::size_t step = random_.below(variants_.size());
        variants_[step] = static_cast<Variant>(random_.below(UINT32_MAX));
      }
      const double varied_cost = rate(order);
      if (varied_cost <= current_cost) {
        current_cost = varied_cost;
      } else {
        variants_ = before;
      }
    }
  }

  const Contexts& contexts_;
  const Task& relaxed_;
  const Aim& aim_;
  search::Random& random_;
  const SearchOptions& options_;
  Stepper stepper_;
  Timeline timeline_;
  std::vector<Variant> variants_;
  Rating best_rating_{never, never};
  Order best_order_;
  std::vector<Variant> best_variants_;
};

}  // namespace

std::optional<ParallelPlan> walk(const Contexts& contexts, const Aim& aim, Sequence start,
                                 search::Random& random, const SearchOptions& options) {
  return Walk(contexts, aim, random, options).run(std::move(start));
}

}  // namespace loosen::contexts
