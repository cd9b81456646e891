#include "postprocess/temporal/prover.h"

#include "postprocess/temporal/order_formula.h"

namespace loosen::temporal {
namespace {

void close_gap(const Windows& windows, BestSchedule& best, const search::Yield& yield) {
  namespace tuned = tuning::point_formula;
  const Instance& instance = windows.snap_task.instance;
  // Each snap adds at most a few ticks to a path.
  const Time all_ticks = 4 * static_cast<Time>(windows.snap_task.task().size());
  const Time past_horizon = windows.horizon() + windows.quantum() + all_ticks;
  PointList list(instance);
  std::optional<OrderFormula> formula;
  Time built_for = 0;
  Time makespan = past_horizon;
  for (std::size_t slices = 0; yield(slices);) {
    slices = std::min(slices + 1, tuned::most_slices_a_turn);
    makespan = std::min(makespan, best.least_bare());
    if (makespan <= best.lower()) return;
    const search::Turn turn(search::Technique::event_sat, best.options());
    // Narrower windows give a smaller formula, which is worth more than what the last has learned.
    if (!formula || makespan < built_for - built_for / tuned::rebuild_divisor) {
      formula.emplace(windows, Gaps{0, 0}, makespan, best.best().trace, best);
      built_for = makespan;
    }
    formula->lower_makespan(makespan);

    const OrderFormula::State state = formula->advance();
    if (state == OrderFormula::State::too_large) return;
    if (state == OrderFormula::State::refuted) {
      best.raise_bound(makespan == past_horizon ? never : makespan);
      return;
    }
    if (state == OrderFormula::State::model) {
      best.offer_trace(formula->trace(), list);
      makespan = formula->makespan() / windows.quantum() * windows.quantum();
      slices = 0;
    }
  }
}

}  // namespace

void prove_shortest(const Instance& instance, BestSchedule& best, const search::Yield& yield) {
  if (!SnapTask::suits(instance)) return;
  const search::Turn turn(search::Technique::propagation, best.options());
  const SnapTask snap_task(instance, SnapTask::Symmetry::broken, best);
  Windows windows(snap_task, best);
  if (windows.tighten(yield) && is_on(search::Technique::event_sat, best.options()))
    close_gap(windows, best, yield);
}

bool remove_epsilons_by_formula(const Instance& instance, BestSchedule& best) {
  if (!SnapTask::suits(instance)) return false;
  // `best` may have stopped, and would stop these too.
  BestSchedule unsettled(best.options());
  search::Turn turn(search::Technique::epsilon_removal, best.options());
  turn.set_auxiliary(true);
  const SnapTask snap_task(instance, SnapTask::Symmetry::broken, unsettled);
  Windows windows(snap_task, unsettled);
  if (!windows.tighten([&](std::size_t) { return !unsettled.should_stop(); })) return false;
  turn.set_auxiliary(false);

  PointList list(instance);
  const Candidate start = best.best();
  Time makespan = best.upper();
  OrderFormula formula(windows, start.gaps, makespan, start.trace, unsettled);
  for (std::size_t call = 0; call < tuning::point_formula::epsilon_removal_turns; ++call) {
    const OrderFormula::State state = formula.advance();
    if (state == OrderFormula::State::open) continue;
    if (state != OrderFormula::State::model)
      return state == OrderFormula::State::refuted && makespan == best.upper();
    best.offer_trace(formula.trace(), list);
    makespan = std::min(formula.makespan(), best.upper());
    formula.lower_makespan(makespan);
  }
  return false;
}

}  // namespace loosen::temporal
