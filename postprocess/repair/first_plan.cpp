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
  /// A search starts where the best alignment has ended.
  bool goes_on = false;
  bool looks_ahead = false;
  /// For its next attempt.
  double work = tuning::repair::first_work;
  /// Over all its attempts, with those that are running.
  double spent = 0;
};

/// What the threads share.
class Approaches {
 public:
  Approaches(const Table& table, SolutionPool& pool) : pool_(pool) {
    using enum search::Technique;
    std::vector<Approach> all{
        {bridge}, {greedy_search, false, true}, {width_search}, {greedy_search}};
    if (!table.plan.empty())
      all.insert(all.begin(), {{align}, {greedy_search, true, true}, {width_search, true}});
    for (const Approach& approach : all) {
      if (is_on(approach.technique, pool.options())) approaches_.push_back(approach);
    }
  }

  /// The one that has had the least work, with its place. Nothing if no more is wanted.
  [[nodiscard]] std::optional<std::pair<std::size_t, Approach>> next() {
    const std::scoped_lock lock(mutex_);
    if (approaches_.empty()) return std::nullopt;
    auto chosen = std::ranges::min_element(approaches_, {}, &Approach::spent);
    if (pool_.gains() > 0) {
      chosen = approaches_.begin();
      if (!goes_on_after_plan(*chosen)) return std::nullopt;
    }
    const Approach approach = *chosen;
    chosen->spent += chosen->work;
    chosen->work *= tuning::repair::work_growth;
    return std::pair(chosen - approaches_.begin(), approach);
  }

  /// After an attempt that was given `allowed`.
  void settle(std::size_t place, double allowed, double used) {
    const std::scoped_lock lock(mutex_);
    Approach& approach = approaches_[place];
    approach.spent += used - allowed;
    // More would not have helped it.
    if (approach.technique != search::Technique::align &&
        used < allowed / tuning::repair::work_growth)
      approach.work /= tuning::repair::work_growth;
  }

  [[nodiscard]] static bool goes_on_after_plan(const Approach& approach) {
    return approach.technique == search::Technique::align &&
           approach.work <= tuning::repair::most_late_alignment_work;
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
    yields_ = !Approaches::goes_on_after_plan(approach);
    std::optional<Sequence> plan = plan_by(approach);
    yields_ = false;
    if (plan) offer(std::move(*plan));
    approaches.settle(place, approach.work, static_cast<double>(turn.work() + 1));
    return true;
  }

  /// True if it has found a plan.
  bool align(std::size_t width) {
    const std::uint64_t first_work = worker_.simulator.work;
    aligned_ = alignment_.run(worker_.table.plan, width);
    work_a_width_ =
        static_cast<double>(worker_.simulator.work - first_work + 1) / static_cast<double>(width);
    if (!worker_.simulator.satisfies(worker_.simulator.after(*aligned_), worker_.table.goal))
      return false;
    offer(*aligned_);
    return true;
  }

  /// If nothing were ever deleted.
  [[nodiscard]] bool may_reach_goal() {
    const State& start = worker_.simulator.initial();
    worker_.heuristic.set_target(start, worker_.table.goal, [](OperatorId) { return 1.0F; });
    return worker_.heuristic.evaluate(start).has_value();
  }

  [[nodiscard]] const Worker& worker() const { return worker_; }

 private:
  void offer(Sequence plan) {
    drop_loops(plan, worker_);
    if (plan.size() <= tuning::improve::most_steps_to_ground_around) eliminate(plan, worker_);
    const Value value = worker_.evaluator.value_of(plan).value();
    pool_.offer({std::move(plan), value});
  }

  [[nodiscard]] std::optional<Sequence> plan_by(const Approach& approach) {
    namespace tuned = tuning::repair;
    if (approach.technique == search::Technique::bridge) {
      repair_.begin(Weighting::random(worker_));
      repair_.limit_work(static_cast<std::uint64_t>(approach.work));
      return repair_.complete(worker_.table.plan);
    }
    const bool aligns = approach.technique == search::Technique::align;
    const bool goes_on = approach.goes_on && worker_.uses(search::Technique::align);
    if ((aligns || goes_on) && !aligned_ && align(1) && goes_on) return std::nullopt;
    if (aligns) {
      const double places = static_cast<double>(worker_.table.plan.size());
      const double widest = std::min(tuned::widest_alignment, tuned::most_alignment_nodes / places);
      const double width = std::min(approach.work / work_a_width_, widest);
      align(std::max<std::size_t>(static_cast<std::size_t>(width), 2));
      return std::nullopt;
    }
    Sequence plan = goes_on ? *aligned_ : Sequence();
    const std::optional<Sequence> rest = search_from(worker_.simulator.after(plan), approach);
    if (!rest) {
      if (plan.empty() && approach.technique == search::Technique::greedy_search &&
          worker_.planner.is_exhausted())
        pool_.abandon();
      return std::nullopt;
    }
    plan.insert(plan.end(), rest->begin(), rest->end());
    return plan;
  }

  [[nodiscard]] std::optional<Sequence> search_from(const State& start, const Approach& approach) {
    const auto work = static_cast<std::uint64_t>(approach.work);
    if (approach.technique == search::Technique::width_search)
      return width_search_.find(start, work, worker_.random);
    const Weighting weighting = Weighting::random(worker_);
    const Query query{.start = start,
                      .target = worker_.table.goal,
                      .heuristic_weight = tuning::repair::greedy_weight,
                      .looks_ahead = approach.looks_ahead,
                      .most_work = work,
                      .boost = tuning::repair::boost};
    return worker_.planner.find(query,
                                [&](OperatorId op) { return 1 + weighting.noise_of(op) / 8; });
  }

  SolutionPool& pool_;
  /// The present attempt stops once there is a plan.
  bool yields_ = false;
  Worker worker_;
  Alignment alignment_;
  SkeletonRepair repair_;
  WidthSearch width_search_;
  /// The steps of its last alignment.
  std::optional<Sequence> aligned_;
  double work_a_width_ = 1;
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
