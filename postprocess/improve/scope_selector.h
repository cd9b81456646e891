#pragma once

#include "core/action_space.h"
#include "postprocess/improve/subtask_sampler.h"
#include "postprocess/search_options.h"

namespace loosen::improving {

/// Chooses what to ground next, of a task that is too large to ground whole at once.
///
/// The first table is anchored to the plan if it is large. That suits moves over the whole plan,
/// but lacks some actions. Subtasks have all the actions of some objects. Whichever of the two has
/// last gained faster goes next. Once neither gains, the whole task gets one try.
class ScopeSelector {
 public:
  ScopeSelector(std::size_t most_operators, std::size_t steps, const SearchOptions& options);

  [[nodiscard]] bool has_more() const;
  [[nodiscard]] const TableScope& scope() const { return scope_; }
  /// Each of these takes the table of that scope.
  [[nodiscard]] bool is_subtask(const Table& table) const {
    return !table.is_complete || !scope_.objects.empty();
  }
  [[nodiscard]] bool is_last(const Table& table) const;
  /// `plan` is the best that was found in it, and has a step.
  void go_on(const PlanningTask& task, const Sequence& plan, const Quality& before,
             const Quality& after);
  /// For a table in which no plan was found: a scope with more actions. False if there is none.
  bool widen(const Table& table);

 private:
  [[nodiscard]] TableScope first_scope() const;
  [[nodiscard]] double rate_of(const Quality& before, const Quality& after);

  std::size_t most_operators_;
  const SearchOptions& options_;
  SubtaskSampler subtasks_;
  search::Random random_;
  TableScope scope_;
  SearchOptions::Budget left_ = options_.left();
  /// Gain for effort. The first is empty unless an anchored table fits.
  std::optional<double> anchored_rate_;
  double subtask_rate_ = HUGE_VAL;
  bool may_fit_whole_ = true;
  std::size_t idle_rounds_ = 0;
};

}  // namespace loosen::improving
