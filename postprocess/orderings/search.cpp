#include "postprocess/orderings/search.h"

#include "loosen/invariant.h"
#include "postprocess/analysis/structure.h"
#include "postprocess/analysis/subtask.h"
#include "postprocess/causal_links.h"
#include "postprocess/mld.h"
#include "postprocess/orderings/prover.h"
#include "postprocess/search/by_parts.h"

namespace loosen::orderings {
namespace {

using analysis::Part;
using analysis::Piece;

std::int64_t pairs_of(const Order& order) {
  return static_cast<std::int64_t>(order.ordered_pairs());
}

/// A condition with one producer needs that ordering, whatever else happens.
std::int64_t sole_producer_pairs(const Task& task) {
  const std::vector<std::optional<StepId>> sole = analysis::sole_producers(task);
  OrderBuilder builder(task.size());
  for (const StepId step : task.step_ids()) {
    for (const Literal literal : task.steps[step].consumes) {
      if (sole[literal]) builder.add(*sole[literal], step);
    }
  }
  return pairs_of(builder.build());
}

bool can_be_searched(const Task& task) {
  return task.size() <= analysis::Structure::max_steps;
}

void search_whole(const Task& task, const std::optional<Order>& within, Best& best) {
  const std::vector<StepId> valid = best.best().linearisation();
  search::run_portfolio(
      best, [&](const search::Yield& yield) { prove(task, within, valid, best, yield); },
      [&](std::uint64_t seed) -> search::Improver {
        // MLD seldom leaves a deordering anything to gain, and MaxSAT finds that.
        if (within) return [] { return false; };
        return make_local_search(task, best, seed);
      });
}

/// Adds the orders of a part's pieces, and those between its consecutive parts. Gives its steps.
std::vector<StepId> join(const Part& part, std::span<const Piece> pieces,
                         std::span<const Order> orders, OrderBuilder& builder) {
  if (part.kind == Part::Kind::whole) {
    const std::vector<StepId>& ids = pieces[part.piece].steps;
    for (const Arc arc : orders[part.piece].arcs()) builder.add(ids[arc.before], ids[arc.after]);
    return ids;
  }
  std::vector<StepId> all;
  std::vector<StepId> previous;
  for (const Part& smaller : part.parts) {
    std::vector<StepId> steps = join(smaller, pieces, orders, builder);
    if (part.kind == Part::Kind::consecutive) builder.add_all(previous, steps);
    all.insert(all.end(), steps.begin(), steps.end());
    previous = std::move(steps);
  }
  return all;
}

/// With `keeps_sequence`, each piece keeps within the order of its ids.
void search_parts(const Task& task, const analysis::Parts& parts, bool keeps_sequence, Best& best) {
  std::vector<Order> orders;
  std::vector<search::Range> ranges;
  for (const Piece& piece : parts.pieces) {
    const std::vector<StepId> sequence = first_ids<StepId>(piece.task.size());
    const Order linked = link_sequence(piece.task, sequence, Supplier::earliest);
    orders.push_back(
        minimal_order(piece.task, linked, sequence, [&] { return best.should_stop(); }));
    ranges.push_back({sole_producer_pairs(piece.task), pairs_of(orders.back())});
  }
  const auto search_piece = [&](std::size_t piece, search::Range range, std::int64_t,
                                const SearchOptions& options) {
    const Task& own = parts.pieces[piece].task;
    const auto within = keeps_sequence ? std::optional(Order::total(own.size())) : std::nullopt;
    return search::resume(Objective::orderings, orders[piece], range, options,
                          [&](Best& found) { search_whole(own, within, found); });
  };
  const search::Range range = search::search_by_parts(parts.root, Objective::orderings, ranges,
                                                      search_piece, best.options());
  best.raise_lower(range.lower);
  best.offer(range.upper, 0, [&] {
    OrderBuilder builder(task.size());
    join(parts.root, parts.pieces, orders, builder);
    Order order = builder.build();
    LOOSEN_ASSERT(pairs_of(order) == range.upper);
    return order;
  });
}

}  // namespace

void search_fewest(const Task& task, const std::optional<Order>& within, Best& best) {
  in_turn(search::Technique::propagation, best.options(),
          [&] { best.raise_lower(sole_producer_pairs(task)); });
  if (best.should_stop()) return;
  // What a partial order leaves of itself on a piece would take too long to work out.
  if (!within || within->is_total()) {
    const analysis::Parts parts = analysis::split_into_parts(
        task, within.value_or(best.best()).linearisation(), Objective::orderings, best.options());
    if (!parts.pieces.empty() && std::ranges::all_of(parts.pieces, can_be_searched, &Piece::task))
      return search_parts(task, parts, within.has_value(), best);
  }
  if (can_be_searched(task)) search_whole(task, within, best);
}

}  // namespace loosen::orderings
