// A schedule belongs to a deordering if the pairs on which it agrees with the input form a valid
// order. In a valid input, a threat is ordered with each consumer, and must stay so. What is left
// to choose is the white knight between them, among the producers that the input has there. Each
// such choice becomes a condition of its own, which only those producers make; reordering that task
// is deordering this one.
#include "postprocess/makespan/deordering.h"

#include <map>

#include "core/block_tree.h"
#include "core/concurrency.h"
#include "postprocess/search/tuning.h"

namespace loosen::sequencing {
namespace {

/// Orders each consumer with each threat, as the input does.
Order unavoidable_order(const Task& task, const Lists<Use>& uses) {
  OrderBuilder builder(task.size());
  for (const Literal literal : task.literals()) {
    std::vector<Accessor> accessors;
    for (const Use& use : uses[literal]) {
      if (use.threatens) {
        accessors.push_back({use.step, use.consumes ? Mode::exclusive : Mode::remove});
      } else if (use.consumes) {
        accessors.push_back({use.step, Mode::read});
      }
    }
    for_each_handover(accessors,
                      [&](const auto& run, const auto& next) { builder.add_all(run, next); });
  }
  return builder.build();
}

class KnightConditions {
 public:
  KnightConditions(const Task& task, const Order& input, const SearchOptions& options)
      : input_(input),
        options_(options),
        uses_(uses_by_literal(task, input.linearisation())),
        fixed_(unavoidable_order(task, uses_)),
        result_(task) {
    result_.forget_conditions();
    result_.add_precedences(fixed_);
    const std::vector<bool> is_goal = goal_flags(task);
    for (const Literal literal : task.literals())
      add(uses_[literal], task.initial[literal], is_goal[literal]);
  }

  /// False if time or room ran out. The task then lacks conditions: it still bounds the makespan,
  /// but no more.
  [[nodiscard]] bool complete() const { return complete_; }
  [[nodiscard]] const Task& task() const { return result_; }

 private:
  void add(std::span<const Use> uses, bool initially, bool is_goal) {
    // A threat that is sure to precede another needs no knight of its own.
    std::vector<std::size_t> threats;
    for (std::size_t position = 0; position <= uses.size() && complete_; ++position) {
      if (position < uses.size() ? uses[position].consumes : is_goal) {
        for (const std::size_t threat : threats) require(uses, threat, position);
        if (threats.empty() && !initially) require(uses, std::nullopt, position);
      }
      if (position == uses.size() || !uses[position].threatens) continue;
      while (!threats.empty() && fixed_.before(uses[threats.back()].step, uses[position].step))
        threats.pop_back();
      threats.push_back(position);
    }
  }

  void require(std::span<const Use> uses, std::optional<std::size_t> threat, std::size_t consumer) {
    complete_ =
        complete_ && entries_ < tuning::knight_conditions::most_entries && !options_.expired();
    if (!complete_) return;
    std::vector<StepId> knights;
    for (std::size_t position = threat.value_or(0); position < consumer; ++position) {
      const StepId step = uses[position].step;
      const auto stands_between = [&](const Order& order) {
        return (!threat || order.before(uses[*threat].step, step)) &&
               (consumer == uses.size() || order.before(step, uses[consumer].step));
      };
      if (!uses[position].produces || !stands_between(input_)) continue;
      if (stands_between(fixed_)) return;
      knights.push_back(step);
    }
    entries_ += knights.size() + tuning::knight_conditions::entries_a_condition;
    const auto [known, is_new] = conditions_.try_emplace(
        {threat ? std::optional(uses[*threat].step) : std::nullopt, knights});
    if (is_new) {
      known->second = positive(result_.add_atom("", false, AtomKind::turn));
      for (const StepId knight : knights) result_.steps[knight].produces.push_back(known->second);
      if (threat) result_.steps[uses[*threat].step].threatens.push_back(known->second);
    }
    // These steps already conflict over the literal, so the new atom needs no accesses.
    const bool is_goal = consumer == uses.size();
    std::vector<Literal>& needs =
        is_goal ? result_.goal : result_.steps[uses[consumer].step].consumes;
    needs.push_back(known->second);
  }

  const Order& input_;
  const SearchOptions& options_;
  Lists<Use> uses_;
  Order fixed_;
  Task result_;
  std::map<std::pair<std::optional<StepId>, std::vector<StepId>>, Literal> conditions_;
  std::size_t entries_ = 0;
  bool complete_ = true;
};

}  // namespace

Order order_to_keep(const ParallelPlan& plan) {
  return plan.blocks.empty() ? plan.order : Order::total(linearise(plan));
}

Answer shortest_deordering(const Task& task, const Order& input, const Sequence& start,
                           const SearchOptions& options) {
  const KnightConditions conditions(task, input, options);
  return shortest_sequence(conditions.task(), start,
                           conditions.complete() ? options : options.share(0));
}

}  // namespace loosen::sequencing
