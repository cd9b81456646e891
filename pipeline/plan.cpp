#include "loosen/pipeline/plan.h"

#include "loosen/grounding/load/loading.h"
#include "loosen/pipeline/apply.h"
#include "loosen/pipeline/improvement.h"
#include "loosen/pipeline/quick_try.h"
#include "loosen/pipeline/settings.h"
#include "loosen/postprocess/search/tuning.h"

namespace loosen {
namespace {

bool states_durations(const parser::PlanSyntax& written) {
  // Planners give every instantaneous step one token duration, of 0, epsilon or 1. JSON has no
  // tokens.
  const double least_token = written.shape == parser::PlanShape::ordered ? 1 : 0;
  const auto is_token = [&](const parser::PlanStep& step) {
    const double duration = step.duration.value_or(1);
    return step.duration == written.steps.front().duration && duration >= least_token &&
           duration <= 1;
  };
  return !std::ranges::all_of(written.steps, is_token);
}

bool states_larger_gaps(const parser::PlanSyntax& written, Time epsilon) {
  const auto is_larger = [&](std::optional<double> gap) { return gap && to_time(*gap) > epsilon; };
  return std::ranges::any_of(written.orderings, is_larger, &parser::PlanOrdering::gap) ||
         std::ranges::any_of(written.time_bounds, is_larger, &parser::PlanTimeBound::gap);
}

/// Of what `validate` heeds in a plan file, and the methods do not.
void warn_of_unused_input(const Options& options, grounding::InputPlan& input) {
  const grounding::UserRules& rules = *input.rules;
  std::vector<Warning>& warnings = input.history.warnings;
  const std::string& file = input.ground.file();
  if (input.temporal() != nullptr) {
    if (!options.epsilon && states_larger_gaps(rules.written, rules.epsilon))
      warnings.push_back(
          {file + ": gaps above epsilon are not kept; --epsilon sets all gaps", true});
  } else if (!options.durations && rules.has_durations(Durations::unit) &&
             states_durations(rules.written)) {
    warnings.push_back(
        {file + " states durations, but every step lasts 1 unless you give --durations written"});
  }
}

}  // namespace

Plan::Plan(grounding::InputPlan input)
    : input_(std::make_shared<const grounding::InputPlan>(std::move(input))) {}

Plan Plan::load(const Inputs& inputs, const Options& options) {
  const SearchOptions::Clock::time_point started = SearchOptions::Clock::now();
  grounding::InputPlan input = grounding::load_input(
      inputs.domain, inputs.problem, inputs.plan, pipeline::load_options(options, Durations::unit));
  input.load_time = SearchOptions::Clock::now() - started;
  warn_of_unused_input(options, input);
  pipeline::announce(input.history.warnings, options);
  Plan plan(std::move(input));
  if (options.on_loaded) options.on_loaded(plan);
  return plan;
}

std::size_t Plan::size() const {
  return input_->ground.size();
}

bool Plan::is_temporal() const {
  return input_->temporal() != nullptr;
}

const std::string& Plan::format() const {
  return input_->rules->written.format;
}

bool Plan::suits(const Method& method) const {
  return !is_temporal() || method.run_temporal != nullptr;
}

Plan Plan::pruned(const Options& options) const {
  return Plan(pipeline::without_redundant_steps(*input_, pipeline::search_options(options)));
}

std::optional<Time> Plan::much_shorter_makespan(Time to_beat, Seconds search_time) const {
  return pipeline::much_shorter_makespan(*input_, to_beat, search_time);
}

Result Plan::run(const Method& method, const Options& options) const {
  const SearchOptions limits = pipeline::search_options(options);
  if (!suits(method)) {
    throw NotApplicable(
        "the method '" + std::string(method.name) +
        "' has no meaning for a temporal plan, whose steps may have to overlap; use 'deorder' "
        "(method prf) for the earliest schedule of this order, method mld for more freedom, or "
        "'reorder' for a shorter one");
  }
  std::optional<grounding::InputPlan> shorter;
  if (options.prune) {
    const double share = method.minimizes ? tuning::time_share::pruning_before_search
                                          : tuning::time_share::pruning_before_polynomial;
    shorter = pipeline::without_redundant_steps(*input_, limits.share(share));
  }
  const grounding::InputPlan& input = shorter ? *shorter : *input_;
  Result result = method.command == "improve"
                      ? pipeline::improve(method, input, options, limits)
                      : pipeline::apply(method, input, limits, options.detail);

  // A result's warnings begin with those of loading, which have been announced.
  std::vector<Warning> warnings;
  for (std::size_t i = input_->history.warnings.size(); i < result.warnings.size(); ++i)
    warnings.push_back({result.warnings[i]});
  pipeline::announce(warnings, options);
  return result;
}

}  // namespace loosen
