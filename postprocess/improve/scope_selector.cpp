#include "postprocess/improve/scope_selector.h"

#include "postprocess/improve/tuning.h"
#include "postprocess/search/techniques.h"

namespace loosen::improving {

ScopeSelector::ScopeSelector(std::size_t most_operators, std::size_t steps,
                             const SearchOptions& options)
    : most_operators_(most_operators),
      options_(options),
      subtasks_(options.seed),
      random_(options.seed),
      scope_(first_scope()) {
  if (steps > tuning::improve::most_steps_to_ground_around &&
      is_on(search::Technique::subtasks, options))
    scope_ = {.most_operators = 0};
}

TableScope ScopeSelector::first_scope() const {
  if (!is_on(search::Technique::anchoring, options_)) return {.most_operators = most_operators_};
  return {.most_operators = most_operators_, .most_unanchored = tuning::improve::most_unanchored};
}

bool ScopeSelector::has_more() const {
  return idle_rounds_ < tuning::improve::most_idle_subtasks;
}

bool ScopeSelector::is_last(const Table& table) const {
  return (!is_subtask(table) && !table.is_anchored) ||
         !is_on(search::Technique::subtasks, options_);
}

bool ScopeSelector::widen(const Table& table) {
  if (scope_.most_operators == 0) {
    scope_ = first_scope();
    return true;
  }
  return table.is_anchored && std::exchange(scope_.most_unanchored, SIZE_MAX) != SIZE_MAX;
}

/// By work if there is a limit on that, so that the run repeats.
double ScopeSelector::rate_of(const Quality& before, const Quality& after) {
  const SearchOptions::Budget earlier = std::exchange(left_, options_.left());
  const auto effort = options_.work_deadline == never ? (earlier.time - left_.time).count()
                                                      : earlier.work - left_.work;
  const double gain = before.objective - after.objective +
                      tuning::improve::violation_weight * (before.violation - after.violation);
  return std::max(gain, 0.0) / static_cast<double>(effort + 1);
}

void ScopeSelector::go_on(const PlanningTask& task, const Sequence& plan, const Quality& before,
                          const Quality& after) {
  namespace tuned = tuning::improve;
  const Table& table = task.index.table();
  const double rate = rate_of(before, after);
  if (scope_.most_operators == 0) {
    scope_ = first_scope();
    return;
  }
  idle_rounds_ = after.is_better_than(before) ? 0 : idle_rounds_ + 1;
  if (!is_subtask(table)) {
    // It has run until it stopped gaining, so its first gains say little.
    anchored_rate_ = anchored_rate_ ? rate : 0;
  } else if (scope_.objects.empty()) {
    may_fit_whole_ = false;
  } else {
    subtask_rate_ = rate;
  }
  if (is_subtask(table)) subtasks_.record(table, scope_.most_operators);

  const bool was_subtask = !scope_.objects.empty();
  const bool anchors = is_on(search::Technique::anchoring, options_);
  scope_ = {.most_operators = most_operators_};
  if (was_subtask && anchored_rate_ && *anchored_rate_ >= subtask_rate_) {
    if (idle_rounds_ >= tuned::idle_rounds_before_whole && std::exchange(may_fit_whole_, false))
      return;
    scope_.most_unanchored = 0;
    return;
  }
  scope_.objects = subtasks_.next(task, plan);
  scope_.most_operators /=
      subtasks_.has_all_objects() ? tuned::fleet_divisor : tuned::subtask_divisor;
  if (anchors && !anchored_rate_ &&
      (subtasks_.has_all_objects() || !random_.one_in(tuned::unanchored_one_in)))
    scope_.most_unanchored = 0;
}

}  // namespace loosen::improving
