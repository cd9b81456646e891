#include "postprocess/repair/first_plan.h"

#include "postprocess/improve/alignment.h"
#include "postprocess/improve/elimination.h"
#include "postprocess/improve/local_search.h"
#include "postprocess/improve/skeleton_repair.h"
#include "postprocess/planning/width_search.h"
#include "postprocess/repair/tuning.h"

namespace loosen::improving {
namespace {

/// One way to a first plan.
struct Approach {
  search::Technique technique{};
  /// It starts from the best alignment.
  bool goes_on = false;
  bool looks_ahead = false;
  /// Its part of the time, beside the others'.
  double share = 1;
  /// The work of all its attempts. One that is running counts in full.
  double spent = 0;

  /// For its next attempt.
  [[nodiscard]] double work() const {
    return std::max(tuning::repair::first_work, tuning::repair::work_growth * spent / share);
  }
  /// It may well find a nearer plan than another has.
  [[nodiscard]] bool outlasts_first_plan() const {
    return technique == search::Technique::align &&
           work() <= tuning::repair::most_late_alignment_work;
  }
};

/// Hands the approaches to the threads.
class Approaches {
 public:
  Approaches(const Table& table, SolutionPool& pool) : pool_(pool) {
    using enum search::Technique;
    const std::vector<Approach> from_plan{
        {.technique = align, .share = tuning::repair::alignment_share},
        {.technique = bridge, .goes_on = true},
        {.technique = greedy_search, .goes_on = true, .looks_ahead = true},
        {.technique = width_search, .goes_on = true}};
    if (!table.plan.empty() && is_on(align, pool.options())) approaches_ = from_plan;
    approaches_.insert(approaches_.end(), {{bridge},
                                           {.technique = greedy_search, .looks_ahead = true},
                                           {width_search},
                                           {greedy_search}});
    std::erase_if(approaches_,
                  [&](const Approach& one) { return !is_on(one.technique, pool.options()); });
  }

  /// The one that is furthest behind its share, with its place. Nothing if no more is wanted.
  [[nodiscard]] std::optional<std::pair<std::size_t, Approach>> next() {
    const std::scoped_lock lock(mutex_);
    const auto clock = [](const Approach& one) { return one.spent / one.share; };
    const auto chosen = pool_.gains() > 0
                            ? std::ranges::find_if(approaches_, &Approach::outlasts_first_plan)
                            : std::ranges::min_element(approaches_, {}, clock);
    if (chosen == approaches_.end()) return std::nullopt;
    const Approach approach = *chosen;
    chosen->spent += approach.work();
    return std::pair(chosen - approaches_.begin(), approach);
  }

  /// After an attempt that has used this much more work than it was given, or less.
  void settle(std::size_t place, double excess) {
    const std::scoped_lock lock(mutex_);
    approaches_[place].spent += excess;
  }

 private:
  SolutionPool& pool_;
  std::mutex mutex_;
  std::vector<Approach> approaches_;
};

/// Makes the attempts of one thread.
class Starter {
 public:
  Starter(const PlanningTask& task, const Criteria& criteria, SolutionPool& pool,
          std::uint64_t seed)
      : pool_(pool),
        worker_(task, criteria, task.index.table().plan, pool.options(), seed,
                [this] { return pool_.should_stop() || (yields_ && pool_.gains() > 0); }),
        alignment_(worker_),
        repair_(worker_),
        width_search_(worker_) {}

  /// False if there is nothing more to try.
  bool attempt(Approaches& approaches) {
    const auto next = approaches.next();
    if (!next) return false;
    const auto& [place, approach] = *next;
    const MeasuredTurn turn(approach.technique, worker_);
    yields_ = !approach.outlasts_first_plan();
    try_approach(approach);
    // One that fails at once must not come up for ever.
    const double used = std::max(static_cast<double>(turn.work()), approach.work() / 16);
    approaches.settle(place, used - approach.work());
    return true;
  }

  /// The faults of a plan hide each other from regression. So a result that misses the goal is
  /// aligned again, for as long as that helps.
  void align(std::size_t width) {
    const std::uint64_t first_work = worker_.simulator.work;
    Sequence steps = alignment_.run(worker_.table.plan, width);
    work_a_width_ =
        static_cast<double>(worker_.simulator.work - first_work + 1) / static_cast<double>(width);
    for (std::size_t before = SIZE_MAX; !worker_.should_stop();) {
      const State last = worker_.simulator.after(steps);
      if (worker_.simulator.satisfies(last, worker_.table.goal)) return offer(std::move(steps));
      const std::size_t remoteness = remoteness_of(steps, last);
      if (remoteness >= std::exchange(before, remoteness)) return;
      if (remoteness < least_remoteness_) aligned_ = steps;
      least_remoteness_ = std::min(least_remoteness_, remoteness);
      if (steps == worker_.table.plan) return;
      steps = alignment_.run(steps, width);
    }
  }

  /// If nothing were ever deleted.
  [[nodiscard]] bool may_reach_goal() {
    const State& start = worker_.simulator.initial();
    worker_.heuristic.set_target(start, worker_.table.goal, [](OperatorId) { return 1.0F; });
    return worker_.heuristic.evaluate(start).has_value();
  }

  [[nodiscard]] const Worker& worker() const { return worker_; }

 private:
  /// A guess at the distance of a plan that begins with these steps.
  [[nodiscard]] std::size_t remoteness_of(const Sequence& steps, StateView last) const {
    const auto is_open = [&](Literal goal) { return !holds(last, goal); };
    return worker_.scorer.distance->of(steps) +
           tuning::repair::steps_a_goal *
               std::ranges::count_if(worker_.table.goal.literals, is_open);
  }

  void offer(Sequence plan) {
    yields_ = false;
    drop_loops(plan, worker_);
    if (plan.size() <= tuning::improve::most_steps_to_ground_around) eliminate(plan, worker_);
    const Value value = worker_.evaluator.value_of(plan).value();
    pool_.offer({std::move(plan), value});
  }

  void try_approach(const Approach& approach) {
    namespace tuned = tuning::repair;
    const bool aligns = approach.technique == search::Technique::align;
    if ((aligns || approach.goes_on) && work_a_width_ == 0) align(1);
    if (aligns) {
      const auto places = static_cast<double>(worker_.table.plan.size());
      const double widest = std::min(tuned::widest_alignment, tuned::most_alignment_nodes / places);
      const double width = std::min(approach.work() / work_a_width_, widest);
      return align(std::max<std::size_t>(static_cast<std::size_t>(width), 2));
    }
    if (pool_.gains() > 0) return;
    const auto work = static_cast<std::uint64_t>(approach.work());
    std::optional<Sequence> plan =
        approach.technique == search::Technique::bridge
            ? bridged(approach.goes_on ? aligned_ : worker_.table.plan, work)
            : completed(approach.goes_on ? aligned_ : Sequence(), approach, work);
    if (plan) offer(std::move(*plan));
  }

  /// It gets the work again for as long as that reaches more goals.
  [[nodiscard]] std::optional<Sequence> bridged(Sequence skeleton, std::uint64_t work) {
    for (std::size_t open = SIZE_MAX; !worker_.should_stop(); skeleton = repair_.plan()) {
      repair_.begin(Weighting::random(worker_));
      repair_.limit_work(work);
      if (!repair_.follow(skeleton)) break;
      if (repair_.finish()) return repair_.plan();
      const std::size_t left = repair_.open_goals().size();
      if (left >= std::exchange(open, left)) break;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Sequence> completed(Sequence steps, const Approach& approach,
                                                  std::uint64_t work) {
    const State start = worker_.simulator.after(steps);
    const bool is_greedy = approach.technique == search::Technique::greedy_search;
    const std::optional<Sequence> rest = is_greedy
                                             ? greedy_path(start, approach.looks_ahead, work)
                                             : width_search_.find(start, work, worker_.random);
    // The table has no plan.
    if (!rest && is_greedy && steps.empty() && worker_.planner.is_exhausted()) pool_.abandon();
    if (!rest) return std::nullopt;
    steps.insert(steps.end(), rest->begin(), rest->end());
    return steps;
  }

  [[nodiscard]] std::optional<Sequence> greedy_path(StateView start, bool looks_ahead,
                                                    std::uint64_t work) {
    namespace tuned = tuning::repair;
    const Weighting ties{.noise = tuned::greedy_noise, .salt = worker_.random.below(UINT32_MAX)};
    const Query query{.start = start,
                      .target = worker_.table.goal,
                      .heuristic_weight = tuned::greedy_weight,
                      .looks_ahead = looks_ahead,
                      .most_work = work,
                      .boost = tuned::boost};
    return worker_.planner.find(query, [&](OperatorId op) { return 1 + ties.noise_of(op); });
  }

  SolutionPool& pool_;
  /// The present attempt stops once there is a plan.
  bool yields_ = false;
  Worker worker_;
  Alignment alignment_;
  SkeletonRepair repair_;
  WidthSearch width_search_;
  /// The best alignment that has missed the goal.
  Sequence aligned_;
  std::size_t least_remoteness_ = SIZE_MAX;
  /// 0 before the first alignment.
  double work_a_width_ = 0;
};

std::optional<Sequence> best_of(SolutionPool& pool) {
  return pool.gains() == 0 ? std::nullopt : std::optional(pool.best().plan);
}

}  // namespace

std::optional<Sequence> first_plan(const PlanningTask& task, const Criteria& criteria,
                                   const SearchOptions& options) {
  const SearchOptions limits = with_threads_for(task, options);
  SolutionPool pool(criteria.objective, limits);
  Approaches approaches(task.index.table(), pool);
  search::run_portfolio(
      pool, [](const search::Yield&) {},
      [&](std::uint64_t seed) {
        const auto starter = std::make_shared<Starter>(task, criteria, pool, seed);
        return [starter, &approaches] { return starter->attempt(approaches); };
      });
  return best_of(pool);
}

std::optional<Sequence> aligned_plan(const PlanningTask& task, const Criteria& criteria,
                                     double least_distance, const SearchOptions& options) {
  if (!is_on(search::Technique::align, options)) return std::nullopt;
  SolutionPool pool(criteria.objective, options);
  Starter starter(task, criteria, pool, options.seed);
  const MeasuredTurn turn(search::Technique::align, starter.worker());
  if (!starter.may_reach_goal()) return std::nullopt;
  for (const std::size_t width : tuning::repair::own_widths) {
    if (pool.gains() > 0 && pool.best().value.objective <= least_distance) break;
    if (pool.should_stop() || turn.work() > tuning::repair::most_own_work) break;
    starter.align(width);
  }
  return best_of(pool);
}

}  // namespace loosen::improving
