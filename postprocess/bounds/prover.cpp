#include "postprocess/bounds/prover.h"

#include <future>
#include <numeric>

#include "loosen/invariant.h"
#include "postprocess/bounds/astar.h"
#include "postprocess/bounds/incremental_lm_cut.h"
#include "postprocess/bounds/mutex_pruning.h"
#include "postprocess/bounds/planning_graph.h"
#include "postprocess/bounds/potential_heuristic.h"
#include "postprocess/bounds/simplification.h"
#include "postprocess/bounds/tuning.h"
#include "postprocess/search/portfolio.h"

namespace loosen::bounds {

using search::Technique;
namespace tuned = tuning::bounds;

Prover::Prover(Relax relax, Objective objective, std::size_t steps, const SearchOptions& options)
    : Bounds(objective, options),
      relax_(std::move(relax)),
      whole_(options.left()),
      steps_(static_cast<double>(std::max<std::size_t>(steps, 1))),
      expects_proof_(objective != Objective::makespan),
      seeks_symmetries_(objective != Objective::distance),
      credit_(-tuned::turns_owed_a_step * steps_) {
  lower_ = -never;
  lanes_[0].technique = Technique::landmark_cut;
  lanes_[0].start = &Prover::start_cut_search;
  lanes_[1].technique = Technique::potential_search;
  lanes_[1].start = &Prover::start_potential_search;
}

Prover::~Prover() = default;

bool Prover::lower_upper(std::int64_t value) {
  const std::scoped_lock lock(mutex_);
  if (value >= upper_) return false;
  upper_ = value;
  last_gain_ = host_turns_;
  if (met()) count_proof();
  return true;
}

bool Prover::is_over() const {
  return is_done_ || should_stop() || (lanes_[0].is_over && lanes_[1].is_over);
}

double Prover::turns_earned() {
  const bool is_stale = ++host_turns_ > tuned::first_fresh_turns + 2 * last_gain_;
  if (!is_prepared_)
    return is_stale || expects_proof_ ? tuned::turns_if_near : tuned::turns_otherwise;
  if (!task_->task.suggests_plans) return tuned::turns_otherwise;
  const double step = std::max(mean_cost_, to_units(upper_ - base_) / steps_);
  const bool is_near = to_units(upper_ - lower_) <= tuned::near_steps * step;
  if (is_near) return is_stale ? tuned::turns_if_near_and_stale : tuned::turns_if_near;
  return is_stale ? tuned::turns_if_stale : tuned::turns_otherwise;
}

void Prover::exchange_bounds(search::Bounds& host) {
  lower_upper(host.upper());
  if (has_plan_) host.abandon();
  host.settle_for(lower());
}

void Prover::take_turns(search::Bounds& host) {
  exchange_bounds(host);
  std::unique_lock lock(mutex_);
  // Turns that no lane was free for are not saved up.
  credit_ = std::min(credit_ + turns_earned(), 2 * tuned::turns_if_near_and_stale);
  while (credit_ > 0 && !is_over() && !host.should_stop()) {
    lock.unlock();
    const std::optional<std::uint64_t> work = run_turn();
    exchange_bounds(host);
    lock.lock();
    if (!work) return;
    // A stage that cannot pause has a share of its own, and must not starve the next.
    credit_ -= std::min(static_cast<double>(*work) / search::work_a_turn, tuned::most_turns_owed);
  }
}

void Prover::finish(const SearchOptions& limits) {
  const auto work = [&] {
    search::stopping_all_on_error(*this, [&] {
      while (!is_over() && !limits.expired() && run_turn()) show_progress();
    });
  };
  while (!is_prepared_ && !is_over() && !limits.expired()) static_cast<void>(run_turn());
  // A future's destructor waits for its thread, also when an exception passes.
  std::future<void> helper;
  if (limits.threads > 1 && !is_over()) helper = std::async(std::launch::async, work);
  work();
  if (helper.valid()) helper.get();
}

std::optional<std::uint64_t> Prover::run_turn() {
  const std::size_t first = lanes_[1].work < lanes_[0].work ? 1 : 0;
  for (const std::size_t index : {first, 1 - first}) {
    Lane& lane = lanes_.at(index);
    const std::unique_lock lock(lane.mutex, std::try_to_lock);
    if (!lock || lane.is_over || (index == 1 && !is_prepared_)) continue;
    if (is_done_) break;
    if (!is_prepared_) {
      prepare();
      if (!is_prepared_) is_done_ = true;
      return preparing_work_;
    }
    const std::uint64_t work = lane.search ? advance(lane) : (this->*lane.start)(lane);
    lane.is_over = !lane.search;
    lane.work += work;
    return work;
  }
  return std::nullopt;
}

template <class Work>
void Prover::run_stage(Technique technique, double share, const Work& work) {
  if (!is_on(technique, options()) || should_stop()) return;
  Effort effort(technique, options().share(share, whole_), *this);
  work(effort);
  preparing_work_ += effort.total();
}

void Prover::prepare() {
  std::optional<relaxed::Task> task;
  run_stage(Technique::relaxed_task, tuned::grounding_share, [&](Effort& effort) {
    constexpr std::uint64_t work_a_question = 500;
    try {
      task = relax_([&] { return !effort.spend(work_a_question); });
      simplify(*task);
      raise_base(task->offset, earliest_goal_time(*task));
    } catch (const relaxed::NoBound& error) {
      obstacle_ = error.what();
    }
  });
  if (!task || should_stop()) return;

  const auto is_free = [](const relaxed::Operator& op) { return op.cost == 0; };
  const bool needs_search = task->suggests_plans || !std::ranges::all_of(task->operators, is_free);
  std::int64_t layer_time = task->operators.empty() ? 0 : never;
  for (const relaxed::Operator& op : task->operators)
    layer_time = std::min(layer_time, op.duration);
  if (!needs_search && layer_time == 0) return;
  BitMatrix pairs;
  run_stage(Technique::mutex_pruning, tuned::pruning_share,
            [&](Effort& effort) { pairs = prune_by_mutexes(*task, effort); });
  if (layer_time > 0 && !pairs.empty()) {
    run_stage(Technique::planning_graph, tuned::graph_share, [&](Effort& effort) {
      const auto layers = static_cast<std::int64_t>(fewest_layers(*task, pairs, effort));
      raise_base(task->offset, std::min(layers, (never - 1) / layer_time) * layer_time);
    });
  }
  if (!needs_search || should_stop()) return;

  simplify(*task);
  choose_grain(*task);
  task_ = std::make_unique<SearchTask>(std::move(*task), grain_);
  if (seeks_symmetries_ && task_->task.operators.size() <= tuned::most_operators_for_symmetries) {
    run_stage(Technique::symmetries, tuned::symmetry_share, [&](Effort& effort) {
      task_->symmetries = Symmetries(task_->task, task_->space, effort);
    });
  }
  is_prepared_ = true;
}

void Prover::raise_base(std::int64_t offset, std::int64_t time) {
  LOOSEN_ASSERT(!is_prepared_);
  base_ = std::max(base_, time == never ? never : std::min(offset + time, never - 1));
  raise_lower(base_);
}

void Prover::choose_grain(const relaxed::Task& task) {
  std::int64_t grain = 0;
  double costly = 0;
  for (const relaxed::Operator& op : task.operators) {
    grain = std::gcd(grain, op.cost);
    if (op.cost > 0) mean_cost_ += (to_units(op.cost) - mean_cost_) / ++costly;
  }
  grain_ = std::max<std::int64_t>(grain, 1);
  const double most =
      upper() == never ? tuned::most_growth * steps_ * mean_cost_ : to_units(upper() - base_);
  // A coarser one rounds the costs down, and so only weakens the bound.
  while (most / to_units(grain_) >= endless - 1) grain_ *= 2;
}

void Prover::raise_by(std::int64_t cost) {
  raise_lower(base_ + std::min(cost, (never - 1 - base_) / grain_) * grain_);
}

std::uint64_t Prover::start_cut_search(Lane& lane) {
  if (!is_on(Technique::landmark_cut, options())) return 0;
  const auto is_late = [limits = options().share(tuned::root_share, whole_)] {
    return limits.expired();
  };
  lane.search = std::make_unique<AStar>(*task_, std::make_unique<IncrementalLmCut>(*task_, is_late),
                                        is_on(Technique::stubborn_sets, options()));
  return advance(lane);
}

std::uint64_t Prover::start_potential_search(Lane& lane) {
  std::unique_ptr<OperatorCounting> counting;
  std::uint64_t work = 0;
  if (is_on(Technique::operator_counting, options())) {
    Effort effort(Technique::operator_counting, options().share(tuned::root_share, whole_), *this);
    counting = std::make_unique<OperatorCounting>(*task_);
    counting->tighten([&](std::uint64_t more) { return effort.spend(more) && !is_over(); },
                      [&](Cost cost) { raise_by(cost); });
    work = effort.total();
  }
  if (!is_on(Technique::potential_search, options())) return work;
  auto heuristic = std::make_unique<PotentialHeuristic>(*task_, std::move(counting));
  lane.search = std::make_unique<AStar>(*task_, std::move(heuristic),
                                        is_on(Technique::stubborn_sets, options()));
  return work;
}

std::uint64_t Prover::advance(Lane& lane) {
  search::Turn turn(lane.technique, options());
  const std::int64_t limit =
      std::clamp<std::int64_t>((upper() - base_ + grain_ - 1) / grain_, 0, endless);
  const std::uint64_t work = lane.search->advance(static_cast<Cost>(limit), search::work_a_turn);
  turn.set_work(work + 1);
  raise_by(lane.search->lower());
  const AStar::Status status = lane.search->status();
  if (status == AStar::Status::has_plan && task_->task.suggests_plans && !met()) {
    const std::scoped_lock lock(mutex_);
    plan_.clear();
    for (const OperatorIndex op : lane.search->plan()) {
      if (const auto& call = task_->task.operators[op].call) plan_.push_back(*call);
    }
    has_plan_ = true;
    search::Turn::count_gain();
  }
  if (status == AStar::Status::has_plan || status == AStar::Status::exhausted) is_done_ = true;
  if (status != AStar::Status::open) lane.search.reset();
  return work;
}

std::vector<operators::Call> Prover::take_plan() {
  const std::scoped_lock lock(mutex_);
  has_plan_ = false;
  return std::move(plan_);
}

}  // namespace loosen::bounds
