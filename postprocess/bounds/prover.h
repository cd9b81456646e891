#pragma once

#include <array>

#include "core/relaxed_task.h"
#include "postprocess/search/incumbent.h"

/// README.md is the overview.
namespace loosen::bounds {

class AStar;
struct SearchTask;

/// Raises a lower bound on an objective over all plans of a task, in turns that the threads of a
/// local search give it. Values are millionths, of the objective as something to minimise.
///
/// The upper bound only prunes: with it the prover shows that no plan is better, and that holds
/// whether or not some plan is as good. So it may come from a plan that has not been checked.
class Prover : public search::Bounds {
 public:
  /// Is called once, on any thread, and asks its argument often whether to stop. Throws
  /// relaxed::NoBound.
  using Relax = std::function<relaxed::Task(const std::function<bool()>&)>;

  /// `steps` are those of the plan in hand. `options` must outlive it.
  Prover(Relax relax, Objective objective, std::size_t steps, const SearchOptions& options);
  Prover(const Prover&) = delete;
  Prover& operator=(const Prover&) = delete;
  ~Prover();

  /// The lower bound is `never` if the goal is out of reach even without deletes.
  [[nodiscard]] bool has_bound() const { return lower() > -never; }
  /// Why there is no relaxed task, as a clause. Only while no thread works for it.
  [[nodiscard]] const std::string& obstacle() const { return obstacle_; }

  /// Tells it the value of a plan. True if that is the lowest yet.
  bool lower_upper(std::int64_t value);
  /// Takes the upper bound of a local search, and stops that if it has nothing more to find.
  void exchange_bounds(search::Bounds& host);
  /// A thread of the local search calls this after each of its turns. It returns when the prover
  /// has had its share, or when `host` says to stop.
  void take_turns(search::Bounds& host);
  /// Works on all threads, until it can do no more or the limits expire.
  void finish(const SearchOptions& limits);

  /// True while it holds a plan that is better than the upper bound, and at the lower one.
  [[nodiscard]] bool has_plan() const { return has_plan_; }
  /// It is one of the relaxed task, so the source's rules may reject it.
  [[nodiscard]] std::vector<operators::Call> take_plan();

 private:
  /// A line of work that one thread at a time carries on.
  struct Lane {
    search::Technique technique{};
    /// Makes its search, unless that is switched off. Gives its work.
    std::uint64_t (Prover::*start)(Lane&) = nullptr;
    std::mutex mutex;
    std::unique_ptr<AStar> search;
    std::atomic<bool> is_over{false};
    std::atomic<std::uint64_t> work{0};
  };

  [[nodiscard]] double turns_earned();
  /// Gives the work done. Nothing if no lane is free.
  [[nodiscard]] std::optional<std::uint64_t> run_turn();
  /// Sets `is_prepared_` if there is something to search for.
  void prepare();
  /// Calls `work` with an effort of this share of the whole time, unless the technique is off.
  template <class Work>
  void run_stage(search::Technique technique, double share, const Work& work);
  void raise_base(std::int64_t offset, std::int64_t time);
  void choose_grain(const relaxed::Task& task);
  [[nodiscard]] std::uint64_t start_cut_search(Lane& lane);
  [[nodiscard]] std::uint64_t start_potential_search(Lane& lane);
  [[nodiscard]] std::uint64_t advance(Lane& lane);
  void raise_by(std::int64_t cost);
  [[nodiscard]] bool is_over() const;

  Relax relax_;
  SearchOptions::Budget whole_;
  double steps_;
  /// A bound on the makespan seldom ends a run, and so has less claim on its time.
  bool expects_proof_;
  /// The steps of an old plan leave few, and the search for them can be slow to stop.
  bool seeks_symmetries_;
  std::string obstacle_;
  std::uint64_t preparing_work_ = 0;

  /// The first lane sets these four before the second starts.
  std::unique_ptr<SearchTask> task_;
  /// A plan's value is at least `base_`, which is the task's offset and its bound on time, plus
  /// `grain_` times its cost in the task.
  std::int64_t base_ = -never;
  std::int64_t grain_ = 1;
  /// Of the operators that are not free.
  double mean_cost_ = 0;
  std::atomic<bool> is_prepared_{false};
  std::array<Lane, 2> lanes_;
  std::atomic<bool> is_done_{false};
  std::atomic<bool> has_plan_{false};

  /// These are under `mutex_`.
  std::vector<operators::Call> plan_;
  double credit_ = 0;
  std::size_t host_turns_ = 0;
  std::size_t last_gain_ = 0;
};

}  // namespace loosen::bounds
