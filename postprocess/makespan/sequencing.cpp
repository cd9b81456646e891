#include "postprocess/makespan/sequencing.h"

#include <utility>

#include "core/concurrency.h"
#include "core/execution.h"
#include "core/validity.h"
#include "loosen/invariant.h"
#include "postprocess/analysis/subtask.h"
#include "postprocess/causal_links.h"
#include "postprocess/makespan/gap_closing.h"
#include "postprocess/makespan/local_search.h"
#include "postprocess/makespan/lower_bounds.h"
#include "postprocess/makespan/side_prover.h"
#include "postprocess/search/by_parts.h"
#include "postprocess/search/portfolio.h"

namespace loosen::sequencing {
namespace {

void prove(const Task& task, const Sequence& start, Best& best, const search::Yield& yield) {
  if (task.size() > analysis::Structure::max_steps) return;
  const search::Turn turn(search::Technique::propagation, best.options());
  LowerBounds bounds(task, start, best);
  if (!bounds.tighten(yield)) return;
  close_gap(bounds, best, yield);
}

void search_whole(const Task& task, const Sequence& start, Best& best) {
  search::run_portfolio(
      best, [&](const search::Yield& yield) { prove(task, start, best, yield); },
      [&](std::uint64_t seed) { return make_local_search(task, best, seed); },
      make_side_prover(task, start, best));
}

void search_parts(const Task& task, const analysis::Parts& parts, Best& best) {
  std::vector<Sequence> sequences;
  std::vector<search::Range> ranges;
  for (const analysis::Piece& piece : parts.pieces) {
    const Sequence& start = sequences.emplace_back(first_ids<StepId>(piece.task.size()));
    ranges.push_back({quick_bound(piece.task, start), rating_of(piece.task, start).makespan});
  }
  const auto search_piece = [&](std::size_t piece, search::Range range, Time enough,
                                const SearchOptions& options) {
    return search::resume(Objective::makespan, sequences[piece], range, options, [&](Best& found) {
      found.settle_for(enough);
      search_whole(parts.pieces[piece].task, sequences[piece], found);
    });
  };
  const search::Range range = search::search_by_parts(parts.root, Objective::makespan, ranges,
                                                      search_piece, best.options());

  Sequence whole;
  for (std::size_t piece = 0; piece < sequences.size(); ++piece) {
    for (const StepId step : sequences[piece]) whole.push_back(parts.pieces[piece].steps[step]);
  }
  offer(task, whole, best);
  LOOSEN_ASSERT(best.upper() <= range.upper);
  best.raise_lower(range.lower);
}

Answer solve(const Task& task, const Sequence& start, const SearchOptions& options,
             bool first_will_do) {
  Best best(Objective::makespan, options);
  if (first_will_do) best.settle_for(never - 1);
  offer(task, start, best);
  in_turn(search::Technique::propagation, options,
          [&] { best.raise_lower(quick_bound(task, start)); });
  if (!best.should_stop()) {
    const analysis::Parts parts =
        analysis::split_into_parts(task, start, Objective::makespan, options);
    if (parts.pieces.empty()) {
      search_whole(task, start, best);
    } else {
      search_parts(task, parts, best);
    }
  }
  return {best.best(), best.upper() != never, best.optimality()};
}

/// By how much the sequence's schedule misses the deadline that it misses by the most.
Time worst_lateness(const Task& task, const Sequence& sequence) {
  const Schedule schedule = earliest_schedule(task, Order(task.size(), {}), sequence);
  Time worst = 0;
  for (const StepId step : task.step_ids())
    worst = std::max(worst, schedule[step] + task.steps[step].duration - task.steps[step].deadline);
  return worst;
}

/// A proof that the deadlines cannot be met may come before any search. To say how near one can
/// get, this puts all of them back by one amount, and bisects on the least amount that lets a
/// schedule through.
Sequence nearest_miss(const Task& task, Sequence nearest, const SearchOptions& options) {
  Time too_little = 0;
  Time enough = worst_lateness(task, nearest);
  Task relaxed = task;
  for (bool halves = false; too_little + 1 < enough && !options.expired(); halves = !halves) {
    // Every other question is whether anything beats the nearest, since a no to that ends the
    // search at once.
    const Time grace = halves ? too_little + (enough - too_little) / 2 : enough - 1;
    for (const StepId step : task.step_ids()) {
      if (task.steps[step].deadline != never)
        relaxed.steps[step].deadline = task.steps[step].deadline + grace;
    }
    Answer answer = solve(relaxed, nearest, options, true);
    if (answer.feasible) {
      nearest = std::move(answer.sequence);
      enough = worst_lateness(task, nearest);
    } else {
      too_little = grace;
    }
  }
  return nearest;
}

}  // namespace

Rating rating_of(const Task& task, const Sequence& sequence) {
  const Schedule schedule = earliest_schedule(task, Order(task.size(), {}), sequence);
  return {lateness(task, schedule), makespan(task, schedule)};
}

void offer(const Task& task, const Sequence& sequence, Best& best) {
  LOOSEN_ASSERT_SLOW(is_valid_sequence(task, sequence));
  const Rating rating = rating_of(task, sequence);
  best.offer(rating.makespan, rating.lateness, [&] { return sequence; });
}

Order order_of(const Task& task, const Sequence& sequence) {
  namespace tuned = tuning::definite_order;
  if (const auto definite = order_conflicts(task, sequence, tuned::most_arcs)) return *definite;
  const Order linked = link_sequence(task, sequence, Supplier::earliest);
  return order_conflicts(task, sequence, tuned::most_arcs_a_causal_arc * linked.arcs().size())
      .value_or(linked);
}

Answer shortest_sequence(const Task& original, const Sequence& start, const SearchOptions& options,
                         bool first_will_do) {
  const Task task = analysis::simplified(original);
  LOOSEN_ASSERT(start.size() == task.size() && is_valid_sequence(task, start));
  Answer answer = solve(task, start, options, first_will_do);
  if (!answer.feasible)
    answer.sequence = nearest_miss(task, std::move(answer.sequence),
                                   options.share(tuning::time_share::nearest_miss));
  return answer;
}

Sequence improved_sequence(const Task& original, const Sequence& start, Time enough, int slices) {
  const Task task = analysis::simplified(original);
  const SearchOptions unhurried{.deadline = SearchOptions::Clock::time_point::max()};
  Best best(Objective::makespan, unhurried);
  best.settle_for(enough);
  offer(task, start, best);
  best.raise_lower(quick_bound(task, start));
  const search::Improver improve = make_local_search(task, best, 0);
  for (; slices > 0 && !best.should_stop(); --slices) improve();
  return best.best();
}

}  // namespace loosen::sequencing
