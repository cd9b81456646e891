#include "pipeline/compare_plans.h"

#include "loosen/invariant.h"
#include "pipeline/commands.h"
#include "pipeline/failure.h"
#include "pipeline/stated_options.h"

namespace loosen::pipeline {
namespace {

Trial trial_of(Attempt attempt) {
  LOOSEN_ASSERT(attempt.result.has_value() == (attempt.error == nullptr));
  const Failure failure = attempt.error ? failure_of(attempt.error) : Failure{"ok"};
  return {.method = std::string(attempt.method == nullptr ? no_method : attempt.method->name),
          .result = std::move(attempt.result),
          .error = attempt.error,
          .status = failure.status,
          .message = failure.message,
          .seconds = attempt.time.count(),
          .cutoff = attempt.cutoff};
}

}  // namespace

Setup compare_plans(const Source& domain, const Source& problem,
                    const std::vector<LazySource>& plans, Options options,
                    const std::vector<const Method*>& chosen, GivenOptions given,
                    const OnTrials& on_trials) {
  LOOSEN_ASSERT(!plans.empty());
  Setup setup{{{"domain", domain.name()}, {"problem", problem.name()}}};
  options.on_loaded = [&setup, tell = options.on_loaded](const Plan& plan) {
    setup.settings.back().text += " (" + plan.format() + ")";
    if (tell) tell(plan);
  };

  std::vector<std::string> names;
  std::exception_ptr first_error;
  bool has_result = false;
  for (const LazySource& plan : plans) {
    setup.settings.push_back({"plan", plan.name});
    std::vector<Trial> trials;
    try {
      for (Attempt& attempt : compare({domain, problem, plan.read()}, options, chosen))
        trials.push_back(trial_of(std::move(attempt)));
    } catch (const std::exception&) {
      trials.push_back(trial_of({.error = std::current_exception()}));
    }
    for (const Trial& trial : trials) {
      if (std::ranges::count(names, trial.method) == 0) names.push_back(trial.method);
      if (!first_error) first_error = trial.error;
      has_result = has_result || trial.result;
    }
    on_trials(plan.name, std::move(trials));
  }
  if (first_error && (options.strict || !has_result)) std::rethrow_exception(first_error);

  given["threads"] = std::to_string(options.threads);
  std::ranges::move(stated_options(given), std::back_inserter(setup.settings));
  setup.methods = stated_methods(names);
  return setup;
}

}  // namespace loosen::pipeline
