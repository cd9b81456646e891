#include "pipeline/commands.h"

#include "pipeline/repair_command.h"
#include "pipeline/settings.h"

namespace loosen {
namespace {

using Clock = SearchOptions::Clock;

/// The method of this command that the options choose, or else its default.
const Method& chosen_method(std::string_view command, const Options& options) {
  if (!options.method.empty() && options.minimize)
    throw InvalidOption("give --method or --minimize, not both");
  std::string names;
  for (const Method& method : all_methods()) {
    if (method.command != command) continue;
    const bool is_chosen = options.minimize         ? method.minimizes == options.minimize
                           : options.method.empty() ? method.is_default
                                                    : method.name == options.method;
    if (is_chosen) return method;
    names += (names.empty() ? "" : ", ") + std::string(method.name);
  }
  if (names.empty()) throw InvalidOption("no method has the command " + std::string(command));
  if (options.minimize == Objective::distance)
    throw InvalidOption("only repair can minimize the distance");
  if (options.minimize && command == "repair")
    throw InvalidOption("repair can minimize the distance, the metric, the makespan or the cost");
  const auto keeps_steps_for_it = [&](const Method& method) {
    return method.minimizes == options.minimize;
  };
  if (options.minimize && std::ranges::none_of(methods(), keeps_steps_for_it)) {
    throw InvalidOption(std::string(command) + " keeps the steps, and so cannot minimize the " +
                        std::string(measure_of(*options.minimize).noun) + "; improve can");
  }
  throw InvalidOption(std::string(command) + " has no such method; it has " + names);
}

bool is_interrupted(const Options& options) {
  return options.interrupt != nullptr && *options.interrupt;
}

bool is_no_schedule(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const NoSchedule&) {
    return true;
  } catch (const std::exception&) {
    return false;
  }
}

/// False for a polynomial method, and for a search that has shown its result to be the best.
bool could_use_more_time(const Attempt& attempt) {
  if (!attempt.result) return is_no_schedule(attempt.error);
  const std::optional<Optimality>& optimality = attempt.result->optimality;
  if (!optimality) return attempt.method->minimizes.has_value();
  return !optimality->within_epsilon_gaps && !(optimality->proved && attempt.result->exact);
}

Cutoff cutoff_of(const Attempt& attempt, const Options& options, bool was_interrupted) {
  // A search stops somewhat before its limit, to leave time for checking the result.
  constexpr double least_share_used = 0.85;
  if (!could_use_more_time(attempt)) return Cutoff::none;
  if (was_interrupted) return Cutoff::earlier_interrupt;
  if (is_interrupted(options)) return Cutoff::interrupt;
  return attempt.time >= least_share_used * options.time_limit ? Cutoff::time_limit : Cutoff::none;
}

}  // namespace

Result run_command(std::string_view command, Inputs inputs, const Options& options) {
  const Method& method = chosen_method(command, options);
  if (method.repairs) return pipeline::run_repair(method, inputs, options);
  const Method* if_metric = &method;
  for (const Method& other : all_methods()) {
    const bool is_open = options.method.empty() && !options.minimize;
    if (is_open && other.command == command && other.minimizes == Objective::metric)
      if_metric = &other;
  }
  return Plan::load_and_run(std::move(inputs), method, *if_metric, options);
}

Result deorder(Inputs inputs, const Options& options) {
  return run_command("deorder", std::move(inputs), options);
}

Result reorder(Inputs inputs, const Options& options) {
  return run_command("reorder", std::move(inputs), options);
}

Result schedule(Inputs inputs, const Options& options) {
  return run_command("schedule", std::move(inputs), options);
}

Result improve(Inputs inputs, const Options& options) {
  return run_command("improve", std::move(inputs), options);
}

Result repair(Inputs inputs, const Options& options) {
  return run_command("repair", std::move(inputs), options);
}

std::vector<Attempt> compare(const Inputs& inputs, const Options& options,
                             std::vector<const Method*> chosen) {
  static_cast<void>(pipeline::search_options(options));
  if (std::ranges::count(chosen, nullptr) > 0)
    throw InvalidOption("a method to compare is null; find_method gives that for an unknown name");
  Options each = options;
  each.prune = false;
  if (std::ranges::any_of(chosen, &Method::changes_steps)) each.expects_other_steps = true;
  Plan plan = Plan::load(inputs, each);
  if (options.prune) plan = plan.pruned(options);
  if (chosen.empty()) {
    for (const Method& method : methods()) {
      if (plan.suits(method)) chosen.push_back(&method);
    }
  }

  std::vector<Attempt> attempts;
  for (const Method* method : chosen) {
    Attempt& attempt = attempts.emplace_back(Attempt{.method = method});
    const bool was_interrupted = is_interrupted(options);
    const Clock::time_point started = Clock::now();
    try {
      attempt.result = plan.run(*method, each);
    } catch (const StrictWarning&) {
      throw;
    } catch (const std::exception&) {
      attempt.error = std::current_exception();
    }
    attempt.time = Clock::now() - started;
    attempt.cutoff = cutoff_of(attempt, options, was_interrupted);
  }
  return attempts;
}

}  // namespace loosen
