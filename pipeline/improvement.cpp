#include "pipeline/improvement.h"

#include "core/tolerances.h"
#include "grounding/load/derive.h"
#include "grounding/space/pddl_action_space.h"
#include "pipeline/apply.h"
#include "pipeline/metric_guard.h"
#include "pipeline/pruning.h"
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
      : method_(method),
        reordering_(*find_method(method.reordered_by)),
        input_(input),
        detail_(options.detail),
        limits_(std::move(limits)),
        criteria_{*method.minimizes, options.change == Change::arguments},
        input_cost_(input.history.metrics.cost),
        most_metric_(most_metric(method, options, input)) {
    if (options.max_cost) criteria_.most_cost = raised(input_cost_, *options.max_cost);
    if (!limits_.on_progress) return;
    // A bound on one set of steps says nothing of another.
    limits_.on_progress = [this, show = limits_.on_progress](const Progress& progress) {
      if (progress.objective == criteria_.objective) shown_ = std::min(shown_, progress.best);
      show({criteria_.objective, shown_, 0});
    };
  }

  Report run() {
    namespace tuned = tuning::improve;
    reorder_input(limits_.share(tuned::first_reordering_share));
    const bool is_settled = best_ && best_->optimality &&
                            (best_->optimality->proved || best_->optimality->within_epsilon_gaps);
    if (!is_settled && criteria_.objective != Objective::cost)
      criteria_.least_early_gain = tuned::least_early_gain;
    // The rules and epsilon may have taken the input's own steps past the limit.
    criteria_.most_metric = best_ ? std::max(most_metric_, metric_loss(*best_)) : most_metric_;
    if (!best_ && most_metric_ != HUGE_VAL) {
      search(limits_.share(tuning::time_share::first_attempt));
      // Any plan that meets the rules is better than none.
      if (!best_) criteria_.most_metric = HUGE_VAL;
    }
    if (!is_changed_) search(limits_);
    if (!is_changed_ && !is_settled && !limits_.expired()) reorder_input(limits_);
    if (!best_) {
      const std::string verdict =
          obstacle_.empty()
              ? "No plan with other steps was found that meets the constraints; there may be one."
              : "No other steps were tried, since " + obstacle_ + ".";
      throw NoSchedule("with the input's steps, " + failure_ + "\n" + verdict);
    }
    return finished(std::move(*best_));
  }

 private:
  [[nodiscard]] double value_of(const Report& report) const {
    const Metrics& metrics = report.metrics;
    if (criteria_.objective == Objective::makespan) return to_units(metrics.makespan);
    return criteria_.objective == Objective::cost ? metrics.cost
                                                  : static_cast<double>(metrics.ordered_pairs);
  }

  [[nodiscard]] static bool is_less(double cost, double other) {
    return cost < other - tolerance::cost_noise * std::abs(other);
  }

  [[nodiscard]] bool is_better(const Report& report, const Report& other) const {
    for (const auto& [own, rival] : {std::pair(value_of(report), value_of(other)),
                                     std::pair(report.metrics.cost, other.metrics.cost)}) {
      if (is_less(own, rival) || is_less(rival, own)) return own < rival;
    }
    return report.steps.size() < other.steps.size();
  }

  /// True if it is the best yet. Among equals the cheaper wins, then the shorter, then the earlier.
  bool offer(Report report) {
    if (is_less(criteria_.most_cost, report.metrics.cost)) return false;
    if (is_greater_loss(metric_loss(report), criteria_.most_metric)) return false;
    if (best_ && !is_better(report, *best_)) return false;
    best_ = std::move(report);
    return true;
  }

  [[nodiscard]] Report reordered(const InputPlan& plan, const SearchOptions& limits) const {
    if (most_metric_ == HUGE_VAL) return apply(reordering_, plan, limits, detail_);
    return apply_keeping_metric(reordering_, plan, limits, detail_);
  }

  void reorder_input(const SearchOptions& limits) {
    try {
      offer(reordered(input_, limits));
      // A step's cost may depend on the order, and so rise in a reordering.
      if (!best_ || is_less(input_cost_, best_->metrics.cost))
        offer(apply(*find_method("prf"), input_, limits, detail_));
    } catch (const NoSchedule& error) {
      failure_ = error.what();
    }
  }

  /// The input's steps in their best order so far.
  [[nodiscard]] ActionPlan start() const {
    ActionPlan plan = grounding::action_plan(input_);
    if (!best_) return plan;
    if (plan.is_temporal) {
      Schedule starts;
      std::vector<Time> durations;
      for (const ReportStep& step : best_->steps) {
        starts.push_back(step.start);
        durations.push_back(step.duration);
      }
      return at_times(std::move(plan.actions), starts, std::move(durations));
    }
    plan.trace.clear();
    for (const StepId step : best_->sequence) plan.trace.push_back({start_of(step)});
    return plan;
  }

  /// Other steps have to be compiled and checked, which takes about as long as the input did.
  [[nodiscard]] SearchOptions search_limits(const SearchOptions& whole) const {
    SearchOptions limits = whole.share(tuning::improve::search_share);
    limits.deadline = std::min(limits.deadline, limits_.deadline - input_.load_time);
    return limits;
  }

  void search(const SearchOptions& whole) {
    const SearchOptions limits = search_limits(whole);
    if (input_.ground.size() == 0 || limits.expired()) return;
    const auto space = grounding::make_action_space(input_.ground, input_.rules);
    const Proposals proposals =
        input_.rules->knows_all_patterns
            ? propose_improvements(*space, start(), criteria_, limits)
            : Proposals{.obstacle = input_.ground.file() +
                                    " has rules for its own steps only; give its --constraints and "
                                    "--non-concurrent again"};
    obstacle_ = proposals.obstacle;
    // What is wrong with the best is likely wrong with those just before it too.
    bool has_valid_one = false;
    for (std::size_t back = 1; back <= proposals.plans.size(); back *= 2) {
      has_valid_one |= try_proposal(proposals.plans[proposals.plans.size() - back]);
      if (is_changed_ || (has_valid_one && limits_.expired())) return;
    }
    if (criteria_.keeps_schemas || (proposals.obstacle.empty() && proposals.plans.empty())) return;
    try_steps([&] {
      return without_redundant_steps(input_, limits_.share(tuning::time_share::first_attempt));
    });
  }

  bool try_proposal(const std::function<Proposal()>& make) {
    return try_steps([&] {
      const Proposal proposal = make();
      return grounding::changed_input(input_, proposal.plan, proposal.starts,
                                      criteria_.keeps_schemas);
    });
  }

  /// False if the full rules, the constraints or a limit rule these steps out.
  bool try_steps(const std::function<InputPlan()>& make) {
    try {
      const InputPlan changed = make();
      Report report = reordered(changed, limits_);
      for (std::size_t step = 0; step < report.steps.size(); ++step) {
        const auto was = changed.history.was.find(report.steps[step].number);
        if (was != changed.history.was.end()) report.steps[step].was = was->second;
        report.steps[step].added = !changed.ground.steps()[step].written;
      }
      if (offer(std::move(report))) is_changed_ = true;
      return true;
    } catch (const Error&) {
      return false;
    }
  }

  [[nodiscard]] Report finished(Report report) const {
    report.method = method_.name;
    report.optimality.reset();
    report.pruning_proved.reset();
    report.metrics.input_cost = input_cost_;
    report.metrics.input_steps = input_.rules->written_size;
    if (!obstacle_.empty())
      report.warnings.push_back("no other steps were tried, since " + obstacle_);
    const grounding::UserRules& rules = *input_.rules;
    if (rules.problem.options.prefers_own_durations && !input_.ground.is_temporal() &&
        rules.knows_only_written_actions()) {
      report.warnings.push_back(input_.ground.file() +
                                " gives the durations of its own actions only, so no other was "
                                "tried; --durations can give more");
    }
    return report;
  }

  const Method& method_;
  const Method& reordering_;
  const InputPlan& input_;
  Detail detail_;
  SearchOptions limits_;
  improving::Criteria criteria_;
  double input_cost_;
  double most_metric_;
  std::int64_t shown_ = never;

  std::optional<Report> best_;
  bool is_changed_ = false;
  /// Why the input has no schedule.
  std::string failure_;
  /// Why no other steps were tried.
  std::string obstacle_;
};

}  // namespace

Report improve(const Method& method, const InputPlan& input, const Options& options,
               const SearchOptions& limits) {
  return Improvement(method, input, options, limits).run();
}

}  // namespace loosen::pipeline
