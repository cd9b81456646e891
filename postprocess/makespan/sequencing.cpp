#include "loosen/postprocess/makespan/sequencing.h"

#include <utility>

#include "loosen/core/execution.h"
#include "loosen/postprocess/analysis/subtask.h"
#include "loosen/postprocess/makespan/local_search.h"
#include "loosen/postprocess/makespan/lower_bounds.h"
#include "loosen/postprocess/makespan/probes.h"
#include "loosen/postprocess/search/portfolio.h"

namespace loosen::sequencing {
namespace {

using Verdict = Probe::Verdict;

std::unique_ptr<Probe> make_probe(const LowerBounds& bounds, Time limit, Best& best) {
  std::unique_ptr<Probe> probe = time_indexed_probe(bounds, limit, best);
  return probe ? std::move(probe) : ordering_probe(bounds, limit, best);
}

/// Asks for a schedule that ends by a limit: below the best one, which would finish the proof, and in turn near the
/// lower bound, where the answer comes sooner.
void close_gap(const LowerBounds& bounds, Best& best, const search::Breathe& breathe) {
  const Time quantum = bounds.quantum();
  const auto below_best = [&] { return std::min(best.upper() - quantum, bounds.horizon()); };
  struct Attempt {
    Time limit = -1;
    std::unique_ptr<Probe> probe;
  };
  const auto advance = [&](Attempt& attempt, Time limit) {
    if (attempt.limit != limit) {
      attempt.probe.reset();
      attempt = {limit, make_probe(bounds, limit, best)};
    }
    const Verdict verdict = attempt.probe ? attempt.probe->advance() : Verdict::too_large;
    if (verdict == Verdict::none_exists) best.raise_lower(limit >= bounds.horizon() ? never : limit + quantum);
    return verdict;
  };
  Attempt high;
  Attempt low;
  Time stride = 0;
  for (std::size_t turn = 0, waited = 0; breathe(std::min<std::size_t>(1 + 2 * turn, 40)); ++turn) {
    const Time top = below_best();
    const Time limit = best.lower() <= low.limit && low.limit < top
                           ? low.limit
                           : best.lower() + std::min(stride, (top - best.lower()) / quantum / 2) * quantum;
    if (limit >= top || turn % 2 == 0) {
      if (low.limit == top) high = std::exchange(low, {});
      if (advance(high, top) == Verdict::too_large) return;
      continue;
    }
    const Verdict verdict = advance(low, limit);
    if (verdict == Verdict::too_large) return;
    if (verdict == Verdict::none_exists)
      stride = std::exchange(waited, 0) < 3 ? 2 * std::min(stride, never / 2) + 1 : stride / 2;
    if (verdict == Verdict::open && ++waited > 10 && limit > best.lower()) {
      low = {};
      stride /= 4;
      waited = 0;
    }
  }
}

void prove(const Task& task, const Sequence& start, Best& best, const search::Breathe& breathe) {
  if (task.size() > analysis::Structure::max_steps) return;
  LowerBounds bounds(task, start, best);
  if (!bounds.tighten(breathe)) return;
  close_gap(bounds, best, breathe);
}

}  // namespace

void offer(const Task& task, const Sequence& sequence, Best& best) {
  const Schedule schedule = earliest_schedule(task, Order(task.size(), {}), sequence);
  best.offer(makespan(task, schedule), lateness(task, schedule), [&] { return sequence; });
}

Answer shortest_sequence(const Task& original, const Sequence& start, const SearchOptions& options,
                         bool first_will_do) {
  const Task task = analysis::simplified(original);
  Best best(Objective::makespan, options);
  if (first_will_do) best.settle_for(never - 1);
  offer(task, start, best);
  best.raise_lower(quick_bound(task, start));
  search::run_portfolio(
      best, [&](const search::Breathe& breathe) { prove(task, start, best, breathe); },
      [&](std::uint64_t seed) { return make_local_search(task, best, seed); });
  return {best.best(), best.upper() != never, best.optimality()};
}

}  // namespace loosen::sequencing
