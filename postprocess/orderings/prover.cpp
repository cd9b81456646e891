// Pairs that every valid order orders (analysis/structure.h) are counted at once. The others cost
// one each in a MaxSAT problem, with a variable for "this step precedes that one". The problem
// starts almost empty: a model that is not transitive, or fails the modal truth criterion, gets the
// clauses that it broke.
//
// Every clause holds in every valid order, white knights included. So at any time the problem is a
// relaxation of the real one, and its lower bound is sound. An optimal model that breaks nothing is
// a valid order with just that many pairs, and the bounds meet.
//
// Most plans are proved within a few turns of that. For the others it starts again, with a deeper
// structure, with cliques of pairs paid for in advance, and with implied clauses. If that is not
// enough either, it finds the routes of the agents, searches them (route_search.h), and starts once
// more with what they show. Where it puts identical steps in order, its clauses hold of some best
// order, which is enough.
#include "postprocess/orderings/prover.h"

#include "core/uses.h"
#include "loosen/invariant.h"
#include "postprocess/analysis/subtask.h"
#include "postprocess/flow/agents.h"
#include "postprocess/orderings/implied_clauses.h"
#include "postprocess/orderings/route_search.h"

namespace loosen::orderings {
namespace {

using analysis::Structure;
using search::Lit;
using search::MaxSat;
using search::Sat;
using search::Technique;
using Classes = std::vector<std::vector<StepId>>;

std::int64_t pairs_in(const BitMatrix& symmetric) {
  std::size_t entries = 0;
  for (const Bits& row : symmetric) entries += row.count();
  return static_cast<std::int64_t>(entries / 2);
}

class Encoding {
 public:
  Encoding(const Structure& structure, const std::optional<Order>& within, Best& best)
      : structure_(structure),
        task_(structure.task),
        best_(best),
        sat_(best, Sat::Calls::many_and_short),
        max_sat_(sat_),
        pairs_(structure, within, sat_, max_sat_),
        is_goal_(goal_flags(task_)) {}

  /// Before the first `advance`. The steps of a class in `symmetric` can be exchanged, so they may
  /// be taken to stand in that order in one linearisation.
  void strengthen(const Classes& symmetric) {
    namespace tuned = tuning::orderings_search;
    const SearchOptions& options = best_.options();
    if (is_on(Technique::pair_cliques, options)) {
      const search::Turn turn(Technique::pair_cliques, options);
      for (const PairClique& group : pair_cliques(structure_, best_)) pairs_.add_clique(group);
    }
    for (const std::vector<StepId>& steps : symmetric) {
      for (std::size_t later = 1; later < steps.size(); ++later) {
        for (std::size_t earlier = 0; earlier < later; ++earlier)
          sat_.add({-pairs_.before(steps[later], steps[earlier])});
      }
    }
    if (!is_on(Technique::implied_clauses, options)) return;
    const search::Turn turn(Technique::implied_clauses, options);
    add_supporters(structure_, pairs_, sat_, tuned::most_implied_clauses / 2);
    add_known_transitivity(structure_, pairs_, sat_, tuned::most_implied_clauses);
  }

  /// False if there is nothing more to do, and true if the turns ran out.
  bool run(std::size_t turns, const search::Yield& yield) {
    const std::int64_t certain = pairs_in(structure_.always_ordered);
    const auto publish_bound = [&] { best_.raise_lower(certain + max_sat_.lower()); };
    in_turn(Technique::max_sat, best_.options(), publish_bound);
    for (; yield(1); --turns) {
      if (turns == 0) return true;
      const search::Turn turn(Technique::max_sat, best_.options());
      const bool has_more = advance();
      publish_bound();
      if (!has_more) break;
    }
    return false;
  }

 private:
  /// False if there is nothing more to do.
  bool advance() {
    const MaxSat::State state = max_sat_.advance();
    // The input is a valid order.
    LOOSEN_ASSERT(state != MaxSat::State::impossible);
    if (state == MaxSat::State::working) return !sat_.exhausted();
    read_model();
    const std::size_t clauses = sat_.clauses();
    check_support();
    check_transitivity();
    if (sat_.exhausted()) return false;
    if (sat_.clauses() > clauses) return true;
    std::vector<Arc> arcs;
    for (const StepId step : task_.step_ids())
      later_[step].for_each([&](std::size_t after) { arcs.push_back({step, StepId(after)}); });
    offer(task_, Order(task_.size(), arcs), best_);
    max_sat_.relax();
    return state != MaxSat::State::optimum;
  }

  void read_model() {
    later_ = structure_.later;
    earlier_ = structure_.earlier;
    for (const Arc arc : pairs_.model()) {
      later_[arc.before].set(arc.after);
      earlier_[arc.after].set(arc.before);
    }
  }

  void require_transitivity(StepId first, StepId last) {
    std::size_t clauses = 0;
    const Bits between = later_[first] & earlier_[last];
    between.for_each([&](std::size_t index) {
      if (++clauses > tuning::orderings_search::most_transitivity_clauses) return;
      const StepId middle(index);
      sat_.add({-pairs_.before(first, middle), -pairs_.before(middle, last),
                pairs_.before(first, last)});
    });
  }

  void check_transitivity() {
    for (const StepId first : task_.step_ids()) {
      if (sat_.exhausted()) return;
      Bits missing(task_.size());
      later_[first].for_each([&](std::size_t middle) { missing |= later_[middle]; });
      missing -= later_[first];
      missing.for_each([&](std::size_t last) { require_transitivity(first, StepId(last)); });
    }
  }

  void check_support() {
    for (const Literal literal : task_.literals()) {
      if (sat_.exhausted()) return;
      Bits producers(task_.size());
      for (const StepId producer : structure_.roles[literal].producers) producers.set(producer);
      for (const StepId consumer : structure_.roles[literal].consumers)
        check_support(literal, consumer, producers & earlier_[consumer]);
      if (is_goal_[literal]) check_support(literal, std::nullopt, producers);
    }
  }

  void check_support(Literal literal, std::optional<StepId> consumer, const Bits& knights) {
    if (!task_.initial[literal] && !knights.any()) require_knight(literal, std::nullopt, consumer);
    for (const StepId threat : structure_.roles[literal].threats) {
      const bool is_promoted = threat == consumer || (consumer && later_[*consumer][threat]);
      const bool has_knight = later_[threat].intersects(knights);
      if (!is_promoted && !has_knight) require_knight(literal, threat, consumer);
    }
  }

  /// The threat follows the consumer, or a producer stands between them.
  /// Without a threat, the initial state is the one that lacks the literal.
  void require_knight(Literal literal, std::optional<StepId> threat,
                      std::optional<StepId> consumer) {
    if (sat_.exhausted()) return;
    std::vector<Lit> clause;
    if (threat && consumer) clause.push_back(pairs_.before(*consumer, *threat));
    for (const StepId knight : structure_.roles[literal].producers) {
      if ((threat && !pairs_.allowed(*threat, knight)) ||
          (consumer && !pairs_.allowed(knight, *consumer)))
        continue;
      const Lit after_threat = threat ? pairs_.before(*threat, knight) : Sat::yes;
      const Lit in_time = consumer ? pairs_.before(knight, *consumer) : Sat::yes;
      if (after_threat == Sat::yes || in_time == Sat::yes) {
        clause.push_back(after_threat == Sat::yes ? in_time : after_threat);
        continue;
      }
      clause.push_back(sat_.fresh());
      sat_.add({-clause.back(), after_threat});
      sat_.add({-clause.back(), in_time});
    }
    sat_.add(clause);
  }

  const Structure& structure_;
  const Task& task_;
  Best& best_;
  Sat sat_;
  MaxSat max_sat_;
  PairVariables pairs_;
  std::vector<bool> is_goal_;
  /// The model.
  BitMatrix later_;
  BitMatrix earlier_;
};

/// A deordering has no choice in which way it orders a pair.
void keep_directions(const std::vector<StepId>& valid, const Best& best, Structure& structure) {
  for (std::size_t last = 0; last < valid.size() && !best.should_stop(); ++last) {
    for (std::size_t first = last; first-- > 0;) {
      if (structure.always_ordered[valid[first]][valid[last]])
        structure.force(valid[first], valid[last]);
    }
  }
}

void order_symmetric_steps(const Classes& symmetric, Structure& structure) {
  for (const std::vector<StepId>& steps : symmetric) {
    if (!structure.always_ordered[steps[0]][steps[1]]) continue;
    for (std::size_t i = 1; i < steps.size(); ++i) structure.force(steps[i - 1], steps[i]);
  }
}

/// Adds what the routes of the agents show to the structure, and searches them if they have all the
/// steps. MaxSAT closes a gap pair by pair, so the wider that is, the longer it can wait.
void use_routes(const std::vector<StepId>& valid, Best& best, const search::Yield& yield,
                Structure& structure) {
  namespace tuned = tuning::agents;
  flow::Agents agents(structure, valid, best, tuned::fewest_steps, tuned::most_for_orderings);
  const auto gap = static_cast<std::size_t>(best.upper() - best.lower());
  auto has_another_turn = [&, turns = std::size_t{0}]() mutable {
    const bool may_search = agents.cover_all_steps(tuned::most_for_orderings);
    const std::size_t more_turns = may_search ? gap / tuned::open_pairs_a_turn : 0;
    return ++turns < tuned::turns_for_orderings + more_turns && yield(1);
  };
  const SearchOptions& options = best.options();
  while (in_turn(Technique::agent_routes, options, [&] { return agents.take_turn(); })) {
    if (!has_another_turn()) return;
  }
  search::Improver branch = make_route_search(structure, agents.routes(), best);
  if (!branch) return;
  const search::Improver take_turn = named(Technique::route_search, options, std::move(branch));
  while (take_turn() && has_another_turn()) continue;
}

}  // namespace

void prove(const Task& task, const std::optional<Order>& within, const std::vector<StepId>& valid,
           Best& best, const search::Yield& yield, std::size_t plain_turns,
           std::size_t turns_without_routes) {
  const search::Turn turn(Technique::propagation, best.options());
  Structure structure(task, valid, best);
  best.raise_lower(pairs_in(structure.always_ordered));
  if (!yield(1)) return;
  const Classes symmetric = within ? Classes() : analysis::symmetry_classes(task, valid);
  if (within) keep_directions(valid, best, structure);
  order_symmetric_steps(symmetric, structure);
  structure.propagate();
  best.raise_lower(pairs_in(structure.always_ordered));
  if (best.should_stop() || !is_on(Technique::max_sat, best.options())) return;

  const bool can_strengthen = task.size() <= tuning::orderings_search::most_steps_to_strengthen;
  if (!Encoding(structure, within, best).run(can_strengthen ? plain_turns : SIZE_MAX, yield))
    return;
  structure.propagate_deeply();
  if (within) keep_directions(valid, best, structure);
  // That may have been cut short, and the formula relies on it.
  if (best.should_stop()) return;
  std::optional<Encoding> encoding(std::in_place, structure, within, best);
  encoding->strengthen(symmetric);
  if (!encoding->run(turns_without_routes, yield)) return;
  const BitMatrix known = structure.later;
  if (!within && is_on(Technique::agent_routes, best.options()))
    use_routes(valid, best, yield, structure);
  if (structure.later != known) {
    structure.propagate_deeply();
    if (best.should_stop()) return;
    encoding.emplace(structure, within, best).strengthen(symmetric);
  }
  encoding->run(SIZE_MAX, yield);
}

}  // namespace loosen::orderings
