#include "pipeline/improvement.h"

#include "core/execution.h"
#include "grounding/load/derive.h"
#include "grounding/space/pddl_action_space.h"
#include "loosen/invariant.h"
#include "pipeline/metric_guard.h"
#include "pipeline/pruning.h"
#include "pipeline/task_bound.h"
#include "pipeline/while_it_pays.h"
#include "postprocess/improve.h"
#include "postprocess/improve/tuning.h"

namespace loosen::pipeline {
namespace {

using grounding::InputPlan;

double raised(double value, double factor) {
  return value + (factor - 1) * std::abs(value);
}

/// The worst that the metric may become, as a loss. --max-cost moves that where the metric is the
/// cost.
double most_metric(const Method& method, const Options& options, const InputPlan& input) {
  if (!input.history.metrics.metric_before) return HUGE_VAL;
  const bool bounds_metric = options.max_cost && !options.keep_metric && is_cost_the_metric(input);
  if (bounds_metric) return raised(metric_loss(input), *options.max_cost);
  return keeps_metric(method, options, input) ? metric_loss(input) : HUGE_VAL;
}

class Improvement {
 public:
  Improvement(const Method& method, const InputPlan& input, const Options& options,
              SearchOptions limits)
      : reordering_(*find_method(method.reordered_by)),
        input_(input),
        detail_(options.detail),
        limits_(std::move(limits)),
        criteria_{*objective_for(method, input), options.change == Change::arguments},
        input_cost_(input.history.metrics.cost),
        most_metric_(most_metric(method, options, input)),
        gains_from_order_(criteria_.objective == reordering_.minimizes ||
                          (criteria_.objective == Objective::metric && reads_total_time(input))) {
    if (options.max_cost && !has_own_cost(input))
      metric_limit_ = raised(metric_loss(input), *options.max_cost);
    if (options.max_cost && has_own_cost(input))
      criteria_.most_cost = raised(input_cost_, *options.max_cost);
    criteria_.breaks_ties = criteria_.objective == Objective::metric && !gains_from_order_;
    if (!limits_.on_progress) return;
    // A bound on one set of steps says nothing of another.
    limits_.on_progress = [this, show = limits_.on_progress](const Progress& progress) {
      if (progress.objective == criteria_.objective) shown_ = std::min(shown_, progress.best);
      const bool is_negated = criteria_.objective == Objective::metric &&
                              input_.ground.syntax().maximises && shown_ != never;
      show({criteria_.objective, is_negated ? -shown_ : shown_, bound_ ? bound_->shown() : 0});
    };
  }

  CheckedPlan run() {
    namespace tuned = tuning::improve;
    if (gains_from_order_) {
      const WhileItPays limits(limits_, tuned::first_reordering_share,
                               tuned::least_reordering_gain);
      reorder(input_, limits.options());
    } else {
      reorder(input_, limits_.share(tuned::scheduling_share));
    }
    const bool is_settled = best_ && best_->optimality &&
                            (best_->optimality->proved || best_->optimality->within_epsilon_gaps);
    if (!is_settled && gains_from_order_ && best_) criteria_.to_beat = best_quality_.objective;
    // The rules and epsilon may have taken the input's own steps past the limit.
    criteria_.most_metric = best_ ? std::max(most_metric_, metric_loss(*best_)) : most_metric_;
    bound_.emplace(input_, criteria_.objective, search_limits(limits_),
                   !criteria_.keeps_schemas && input_.rules->knows_all_patterns);
    if (best_) bound_->note(*best_);
    if (!best_ && most_metric_ != HUGE_VAL) {
      search(limits_.share(tuning::time_share::first_attempt));
      // Any plan that meets the rules is better than none.
      if (!best_) criteria_.most_metric = metric_limit_;
    }
    if (!is_changed_) search(limits_);
    if (!is_changed_ && !is_settled && !is_proved() && !limits_.expired()) go_on_reordering();
    if (!best_)
      throw NoSchedule("with the input's steps, " + failure_ + "\n" + verdict_on_other_steps());
    return finished(std::move(*best_));
  }

 private:
  [[nodiscard]] Quality quality_of(const CheckedPlan& plan) const {
    const bool counts_pairs = criteria_.objective == Objective::orderings;
    const Metrics metrics = counts_pairs ? plan.with_ordered_pairs() : plan.metrics;
    return {.objective = measure_of(criteria_.objective).loss_in(metrics),
            .tie = criteria_.objective == Objective::metric ? to_units(metrics.makespan) : 0,
            .cost = plan.metrics.cost,
            .steps = plan.size()};
  }

  [[nodiscard]] std::string verdict_on_other_steps() {
    if (bound_->prover().lower() == never)
      return "No plan reaches the goal without a forbidden step.";
    if (!obstacle_.empty()) return "No other steps were tried, since " + obstacle_ + ".";
    return "No plan with other steps was found that meets the constraints; there may be one.";
  }

  [[nodiscard]] bool is_proved() const { return best_ && bound_->proves(*best_); }

  /// True if it is the best yet. Among equals the earlier stays.
  bool offer(CheckedPlan plan) {
    if (exceeds(plan.metrics.cost, criteria_.most_cost)) return false;
    if (is_greater_loss(metric_loss(plan), criteria_.most_metric)) return false;
    const Quality quality = quality_of(plan);
    if (best_ && !quality.is_better_than(best_quality_)) return false;
    best_ = std::move(plan);
    best_quality_ = quality;
    return true;
  }

  [[nodiscard]] CheckedPlan reordered(const InputPlan& plan, const SearchOptions& limits) const {
    if (most_metric_ == HUGE_VAL) return apply(reordering_, plan, limits, detail_);
    return apply_keeping_metric(reordering_, plan, limits, detail_);
  }

  /// `start` has the input's steps.
  void reorder(const InputPlan& start, const SearchOptions& limits) {
    try {
      offer(reordered(start, limits));
      // A step's cost may depend on the order, and so rise in a reordering.
      if (!best_ || exceeds(best_->metrics.cost, input_cost_))
        offer(apply(*find_method("prf"), input_, limits, detail_));
    } catch (const NoSchedule& error) {
      failure_ = error.what();
    }
  }

  void go_on_reordering() {
    std::optional<InputPlan> start;
    try {
      if (best_) start = grounding::rescheduled_input(input_, best_starts(), best_durations());
    } catch (const Error&) {
      // Such as times that hold only within the rounding of the input's.
    }
    reorder(start ? *start : input_, limits_);
  }

  [[nodiscard]] const Schedule& best_starts() const {
    const auto* temporal = std::get_if<grounding::TemporalResult>(&best_->result);
    return temporal != nullptr ? temporal->solution.starts
                               : std::get<Solution>(best_->result).schedule;
  }

  /// Empty unless the plan is temporal.
  [[nodiscard]] std::vector<Time> best_durations() const {
    const auto* temporal = std::get_if<grounding::TemporalResult>(&best_->result);
    return temporal != nullptr ? temporal->solution.durations : std::vector<Time>();
  }

  /// The input's steps in their best order so far.
  [[nodiscard]] ActionPlan start() const {
    LOOSEN_ASSERT(!is_changed_);
    ActionPlan plan = grounding::action_plan(input_);
    if (!best_) return plan;
    if (plan.is_temporal) return at_times(std::move(plan.actions), best_starts(), best_durations());
    plan.trace = trace_of(by_start(best_starts()));
    return plan;
  }

  /// Other steps have to be compiled and checked, which takes about as long as the input did.
  [[nodiscard]] SearchOptions search_limits(const SearchOptions& whole) const {
    SearchOptions limits = whole.share(tuning::improve::search_share);
    limits.deadline = std::min(limits.deadline, limits_.deadline - input_.load_time);
    return limits;
  }

  [[nodiscard]] bool may_gain() const {
    if (is_proved()) return criteria_.breaks_ties && input_.ground.size() > 1;
    return input_.ground.size() > 0 || criteria_.objective == Objective::metric ||
           criteria_.objective == Objective::cost;
  }

  [[nodiscard]] Proposals propose(ActionSpace& space, const ActionPlan& from,
                                  const SearchOptions& limits) {
    if (!input_.rules->knows_all_patterns) {
      return {.obstacle = input_.ground.file() +
                          " has rules for its own steps only; give its --constraints and "
                          "--non-concurrent again"};
    }
    return propose_improvements(space, from, criteria_, limits, tuning::improve::most_operators,
                                &bound_->prover());
  }

  /// The local search has stopped for the prover's plan. It goes on from that one to break ties,
  /// or from its own if the full rules reject it.
  void follow_prover(ActionSpace& space, Proposals& proposals, const SearchOptions& limits) {
    const auto cheapest = [&, calls = bound_->prover().take_plan()] {
      std::vector<ActionId> actions;
      for (const operators::Call& call : calls) actions.push_back(space.action_of(call));
      return Proposal{in_sequence(std::move(actions))};
    };
    try_proposal(cheapest, limits_.share(tuning::improve::scheduling_share));
    // The plan is the cheapest only in the relaxed task, and may cost more in fact.
    if (is_changed_ && bound_->note(*best_)) proposals.plans.clear();
    if (!may_gain()) return;
    const ActionPlan from = !proposals.plans.empty() ? proposals.plans.back()().plan
                            : is_changed_            ? cheapest().plan
                                                     : start();
    for (auto& plan : propose(space, from, limits).plans)
      proposals.plans.push_back(std::move(plan));
  }

  void search(const SearchOptions& whole) {
    namespace tuned = tuning::improve;
    const SearchOptions limits = search_limits(whole);
    if (!may_gain() || limits.expired()) return;
    const auto space = grounding::make_action_space(input_.ground, input_.rules);
    Proposals proposals = propose(*space, start(), limits);
    bounds::Prover& prover = bound_->prover();
    prover.finish(limits.share(gains_from_order_ ? tuned::late_proving_share : 1));
    if (prover.has_plan()) follow_prover(*space, proposals, limits);
    if (is_changed_ && proposals.plans.empty()) return;
    // A proof ends the run.
    const SearchOptions last =
        limits_.share(prover.met() && !gains_from_order_ ? tuned::scheduling_share : 1);
    obstacle_ = proposals.obstacle;
    // What is wrong with the best is likely wrong with those just before it too.
    bool has_valid_one = false;
    for (std::size_t back = 1; back <= proposals.plans.size(); back *= 2) {
      has_valid_one |= try_proposal(proposals.plans[proposals.plans.size() - back], last);
      if (is_changed_ || (has_valid_one && limits_.expired())) return;
    }
    if (criteria_.keeps_schemas || (proposals.obstacle.empty() && proposals.plans.empty())) return;
    try_steps(
        [&] {
          return without_redundant_steps(input_, limits_.share(tuning::time_share::first_attempt));
        },
        last);
  }

  bool try_proposal(const std::function<Proposal()>& make, const SearchOptions& limits) {
    return try_steps(
        [&] {
          const Proposal proposal = make();
          InputPlan changed = grounding::changed_input(input_, proposal.plan, proposal.starts,
                                                       criteria_.keeps_schemas);
          // A reordering knows nothing of the cost and the metric, and may give away what was
          // gained.
          if (criteria_.objective != reordering_.minimizes) try_own_order(changed);
          return changed;
        },
        limits);
  }

  void try_own_order(const InputPlan& changed) {
    try {
      if (offer(apply(*find_method("prf"), changed, limits_, detail_))) is_changed_ = true;
    } catch (const NoSchedule&) {
      // Another order may meet the rules.
    }
  }

  /// False if the full rules, the constraints or a limit rule these steps out.
  bool try_steps(const std::function<InputPlan()>& make, const SearchOptions& limits) {
    try {
      if (offer(reordered(make(), limits))) is_changed_ = true;
      return true;
    } catch (const Error&) {
      return false;
    }
  }

  /// What was proved of its steps says nothing of the task.
  [[nodiscard]] CheckedPlan finished(CheckedPlan plan) const {
    bound_->claim_for(plan);
    plan.history.pruning_proved.reset();
    plan.metrics.input_cost = input_cost_;
    plan.metrics.input_steps = input_.rules->written_size;
    if (!obstacle_.empty()) plan.warn("no other steps were tried, since " + obstacle_);
    const grounding::UserRules& rules = *input_.rules;
    if (rules.problem.options.prefers_own_durations && !input_.ground.is_temporal() &&
        rules.knows_only_written_actions()) {
      plan.warn(input_.ground.file() +
                " gives the durations of its own actions only, so no other was "
                "tried; --durations can give more");
    }
    return plan;
  }

  const Method& reordering_;
  const InputPlan& input_;
  Detail detail_;
  SearchOptions limits_;
  improving::Criteria criteria_;
  double input_cost_;
  /// The metric gives way to the user's other rules, but only as far as the second.
  double most_metric_;
  double metric_limit_ = HUGE_VAL;
  /// A better order of the same steps is likely to be better by the objective.
  bool gains_from_order_;
  std::int64_t shown_ = never;

  std::optional<TaskBound> bound_;
  std::optional<CheckedPlan> best_;
  Quality best_quality_;
  bool is_changed_ = false;
  /// Why the input has no schedule.
  std::string failure_;
  /// Why no other steps were tried.
  std::string obstacle_;
};

}  // namespace

CheckedPlan improve(const Method& method, const InputPlan& input, const Options& options,
                    const SearchOptions& limits) {
  return Improvement(method, input, options, limits).run();
}

}  // namespace loosen::pipeline
