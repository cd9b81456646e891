#include "call.h"

#include "pipeline/failure.h"

namespace loosen::python {
namespace {

Options with_side_files(const Call& call) {
  Options options = call.options;
  if (call.durations) options.durations = call.durations->read();
  for (const Input& file : call.non_concurrent) options.non_concurrent.push_back(file.read());
  for (const Input& file : call.constraints) options.constraints.push_back(file.read());
  return options;
}

void add_attempt(Attempt attempt, Compared& compared) {
  if (attempt.result) {
    output::add_result(compared.table, *attempt.result, attempt.time.count(), attempt.cutoff);
  } else {
    const pipeline::Failure failure = pipeline::failure_of(attempt.error);
    const std::string method(attempt.method == nullptr ? "-" : attempt.method->name);
    output::add_failure(compared.table,
                        {.method = method, .status = failure.status, .message = failure.message},
                        attempt.cutoff);
  }
  compared.attempts.push_back(std::move(attempt));
}

/// Throws the first failure if nothing at all has a result, or if the options are strict.
Compared compare_plans(const Call& call, Options options) {
  const Source domain = call.domain.read();
  const Source problem = call.problem.read();
  std::string format;
  options.on_loaded = [&, tell = options.on_loaded](const Plan& plan) {
    format = plan.format();
    tell(plan);
  };

  Compared compared;
  output::Comparison& table = compared.table;
  table.settings = {{"domain", domain.name()}, {"problem", problem.name()}};
  for (const Input& plan : call.plans) {
    table.plans.push_back({plan.name});
    format.clear();
    try {
      for (Attempt& attempt : compare({domain, problem, plan.read()}, options, call.methods))
        add_attempt(std::move(attempt), compared);
    } catch (const std::exception&) {
      add_attempt({.error = std::current_exception()}, compared);
    }
    output::state_plan(table, format);
  }

  const auto has_failed = [](const Attempt& attempt) { return !attempt.result; };
  const auto failed = std::ranges::find_if(compared.attempts, has_failed);
  if (failed != compared.attempts.end() &&
      (options.strict || std::ranges::all_of(compared.attempts, has_failed)))
    std::rethrow_exception(failed->error);
  for (Statement& option : pipeline::stated_options(call.given))
    table.settings.push_back(std::move(option));
  table.methods = pipeline::stated_methods(output::method_names(table));
  return compared;
}

}  // namespace

Outcome run(const Call& call) {
  const Options options = with_side_files(call);
  const auto inputs = [&] {
    return Inputs{call.domain.read(), call.problem.read(), call.plans.at(0).read()};
  };
  switch (call.command) {
    case Command::deorder:
      return deorder(inputs(), options);
    case Command::reorder:
      return reorder(inputs(), options);
    case Command::schedule:
      return schedule(inputs(), options);
    case Command::improve:
      return improve(inputs(), options);
    case Command::validate:
      return validate(inputs(), options);
    case Command::dispatch:
      return load_result(inputs(), options);
    case Command::compare:
      break;
  }
  return compare_plans(call, options);
}

}  // namespace loosen::python
