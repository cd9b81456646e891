#include "postprocess/contexts/context_search.h"

#include "core/block_tree.h"
#include "core/concurrency.h"
#include "core/validity.h"
#include "loosen/invariant.h"
#include "postprocess/contexts/exhaustion.h"
#include "postprocess/contexts/minimal.h"
#include "postprocess/contexts/walks.h"
#include "postprocess/dppl.h"
#include "postprocess/kk.h"
#include "postprocess/mld.h"
#include "postprocess/search/incumbent.h"
#include "postprocess/search/tuning.h"
#include "postprocess/search/turn_limit.h"

namespace loosen::contexts {
namespace {

using search::Technique;

/// Its lower bound holds for all contexts.
class ContextSearch : search::Bounds {
 public:
  ContextSearch(const Method& method, const Contexts& contexts, const ParallelPlan& input,
                const SearchOptions& options)
      : Bounds(method.minimizes.value(), options),
        method_(method),
        contexts_(contexts),
        input_(input),
        options_(options),
        aim_{method.minimizes.value(),
             method.may == Freedom::deorder ? std::optional(input.order) : std::nullopt} {}

  Found run(const OwnSearch& in_own_context) {
    std::exception_ptr refusal;
    try {
      best_ = in_own_context(options_.share(tuning::context_search::own_context_share));
    } catch (const NoSchedule&) {
      refusal = std::current_exception();
    }
    try {
      if (may_minimise() && !try_everything()) {
        if (is_open()) solve_relaxed();
        try_walks();
        if (best_) offer_minimal(*best_);
      }
    } catch (const LimitExceeded&) {
      // Some other order has numbers or times too large to handle. What is known still holds.
    }
    if (is_open() && best_ && !best_->optimality.value().proved) finish(*best_);
    if (!best_) refuse(refusal);

    LOOSEN_ASSERT(lower() <= value());
    if (lower() < value()) return {*best_, false};
    best_->optimality = Optimality{aim_.objective, true, lower()};
    count_proof();
    return {*best_, true};
  }

 private:
  [[nodiscard]] std::int64_t value() const { return best_ ? aim_.value_of(*best_) : never; }
  [[nodiscard]] bool is_open() const { return lower() < value() && !options_.expired(); }

  /// On so small a plan the method `mld` looks at all contexts, and a search must not do worse,
  /// however short its limit.
  [[nodiscard]] bool owes_mld() const {
    return aim_.objective == Objective::orderings && !options_.is_interrupted() &&
           input_.task->size() <= tuning::context_search::most_steps_for_mld;
  }
  [[nodiscard]] bool may_minimise() const { return is_open() || (lower() < value() && owes_mld()); }

  /// What the method takes to search a context, from an order that is valid in it.
  [[nodiscard]] ParallelPlan as_input(const ParallelPlan& plan) const {
    return aim_.within ? plan.with(*aim_.within) : plan;
  }

  [[nodiscard]] std::optional<Solution> solved(const ParallelPlan& plan,
                                               const SearchOptions& limits) const try {
    return method_.run(as_input(plan), limits);
  } catch (const NoSchedule&) {
    return std::nullopt;
  }

  /// It counts as the work of `technique`, since it solves another task than the input's.
  [[nodiscard]] std::optional<Solution> solved_briefly(const ParallelPlan& plan, std::size_t turns,
                                                       Technique technique) const {
    search::Turn turn(technique, options_);
    turn.set_auxiliary(true);
    search::TurnLimit limit(options_, turns);
    limit.options().threads = 1;
    return solved(plan, limit.options());
  }

  /// A result is of no use unless it can be checked, and read back.
  void offer(Solution solution) {
    if (aim_.value_of(solution) >= value() || !contexts_.admitting(solution.plan.order)) return;
    best_ = std::move(solution);
    search::Turn::count_gain();
    if (options_.on_progress) options_.on_progress({aim_.objective, value(), lower()});
  }

  void try_context(const ParallelPlan& plan, Technique technique) {
    if (auto solution = solved_briefly(plan, tuning::context_search::turns_for_a_trial, technique))
      offer(std::move(*solution));
  }

  /// The valid order as the method would have returned it, with the sequence's list schedule.
  [[nodiscard]] Solution as_result(ParallelPlan plan, const Sequence& sequence) const {
    const Task& task = *plan.task;
    if (aim_.objective == Objective::makespan) {
      const Order definite = order_conflicts(task, sequence);
      const bool is_allowed = !aim_.within || aim_.within->contains(definite);
      plan.order = is_allowed ? definite : deorder_kk(plan).order;
    }
    Schedule schedule = schedule_dppl(plan);
    if (aim_.objective == Objective::makespan || lateness(task, schedule) > 0)
      schedule = earliest_schedule(task, plan.order, sequence);
    return {plan, std::move(schedule), Optimality{aim_.objective, false, lower()}};
  }

  void offer_minimal(const Solution& solution, Time longest = never) {
    if (aim_.objective != Objective::orderings || !may_minimise()) return;
    Solution minimal = minimal_in_all_contexts(solution, contexts_, graph_.value(), longest);
    minimal.optimality = Optimality{aim_.objective, false, lower()};
    offer(std::move(minimal));
  }

  /// Branch and bound may run out of work, and must not then be worse than the method `mld`.
  void start_from_mld() {
    if (aim_.objective != Objective::orderings || !input_.blocks.empty()) return;
    const ParallelPlan plan = deorder_mld(input_);
    const Solution mld{plan, schedule_dppl(plan)};
    if (lateness(*plan.task, mld.schedule) > 0) return;
    offer_minimal(mld, makespan(*plan.task, mld.schedule));
    if (best_) offer_minimal(*best_);
  }

  /// True if nothing is left to find.
  bool try_everything() {
    const search::Turn turn(Technique::branch_and_bound, options_);
    SearchOptions limits = options_;
    if (owes_mld()) {
      limits.deadline = std::max(limits.deadline, SearchOptions().deadline);
      limits.work_deadline = never;
    }
    const SequenceGraph& graph = graph_.emplace(contexts_, limits);
    if (!graph.complete()) return false;
    start_from_mld();
    if (options_.expired() || !is_on(Technique::branch_and_bound, options_)) return false;
    const Exhaustion found = exhaust(graph, *contexts_.relaxed(), aim_, value(), options_);
    raise_lower(found.lower_bound);
    if (!found.order) return found.is_complete;
    const ParallelPlan plan{contexts_.admitting(*found.order), *found.order};
    if (!plan.task) return false;
    Solution solution = as_result(plan, found.sequence);
    if (lateness(*plan.task, solution.schedule) > 0) return false;
    offer(std::move(solution));
    return found.is_complete;
  }

  void solve_relaxed() {
    if (!is_on(Technique::relaxed_bound, options_)) return;
    const search::Turn turn(Technique::relaxed_bound, options_);
    const ParallelPlan start{contexts_.relaxed(), Order::total(best_sequence())};
    const std::optional<Solution> relaxed = solved_briefly(
        start, tuning::context_search::turns_for_the_bound, Technique::relaxed_bound);
    if (!relaxed) return;
    raise_lower(relaxed->optimality.value().lower_bound);
    if (!is_open()) return;
    // The relaxed optimum is often valid, or nearly so.
    try_near(aim_.is_shortest_reordering() ? Order::total(by_start(relaxed->schedule))
                                           : relaxed->plan.order);
  }

  /// The order need not be valid.
  void try_near(Order order) {
    Sequence sequence = order.linearisation();
    if (!Stepper(contexts_).decode(sequence)) return;
    if (sequence != order.linearisation()) order = Order::total(sequence);
    ParallelPlan plan{contexts_.near(order, {}), order};
    if (!plan.task || options_.expired()) return;
    if (!is_valid(plan)) plan.order = Order::total(sequence);
    if (is_valid(as_input(plan))) try_context(plan, Technique::relaxed_bound);
  }

  [[nodiscard]] Sequence best_sequence() const {
    return best_ ? by_start(best_->schedule) : linearise(input_);
  }

  void try_walks() {
    if (!is_on(Technique::effect_annealing, options_)) return;
    search::Random random(options_.seed);
    for (std::size_t idle = 0; idle < tuning::context_search::most_idle_walks && is_open();) {
      const search::Turn turn(Technique::effect_annealing, options_);
      const std::int64_t before = value();
      if (const auto plan = walk(contexts_, aim_, best_sequence(), random, options_))
        try_context(*plan, Technique::effect_annealing);
      idle = value() < before ? 0 : idle + 1;
    }
  }

  /// Gives the rest of the time to the best context.
  void finish(Solution& best) {
    const ParallelPlan start = aim_.objective == Objective::orderings
                                   ? best.plan
                                   : best.plan.with(Order::total(by_start(best.schedule)));
    SearchOptions limits = options_;
    std::int64_t bound = best.optimality.value().lower_bound;
    if (options_.on_progress) {
      limits.on_progress = [&](const Progress& progress) {
        options_.on_progress({aim_.objective, std::min(progress.best, value()),
                              std::max(progress.lower_bound, bound)});
      };
    }
    std::optional<Solution> again = solved(start, limits);
    if (!again) return;
    bound = std::max({bound, lower(), again->optimality.value().lower_bound});
    offer(std::move(*again));
    best.optimality = Optimality{aim_.objective, bound == value(), bound};
  }

  /// If no context has a schedule, the method may say so without reservations.
  [[noreturn]] void refuse(const std::exception_ptr& refusal) const {
    if (lower() == never && aim_.objective == Objective::makespan) {
      Task task = *input_.task;
      task.exact = true;
      const ParallelPlan plan{std::make_shared<const Task>(std::move(task)), input_.order,
                              input_.blocks};
      static_cast<void>(method_.run(plan, options_));
    }
    std::rethrow_exception(refusal);
  }

  const Method& method_;
  const Contexts& contexts_;
  const ParallelPlan& input_;
  const SearchOptions& options_;
  Aim aim_;
  std::optional<SequenceGraph> graph_;
  std::optional<Solution> best_;
};

}  // namespace

Found search_contexts(const Method& method, const Contexts& contexts, const ParallelPlan& input,
                      const OwnSearch& in_own_context, const SearchOptions& options) {
  return ContextSearch(method, contexts, input, options).run(in_own_context);
}

}  // namespace loosen::contexts
