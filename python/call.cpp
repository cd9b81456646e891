#include "call.h"

namespace loosen::python {
namespace {

Compared compared_by(const Call& call, const Options& options) {
  const std::vector<const Method*> chosen = methods_from(call.given, pipeline::Spelling::keyword);
  const Source domain = call.domain.read();
  const Source problem = call.problem.read();
  Compared compared;
  const auto add = [&](const std::string& plan, std::vector<Trial> trials) {
    output::add_plan(compared.table, plan, trials);
    std::ranges::move(trials, std::back_inserter(compared.trials));
  };
  compared.table.setup =
      compare_plans(domain, problem, call.plans, options, chosen, call.given, add);
  return compared;
}

/// It outlives the call, and so keeps none of the call's hooks. The caller's function for durations
/// is asked only while the plan is loaded.
Supervisor supervisor_for(const Inputs& inputs, Options options) {
  const auto is_loaded = std::make_shared<bool>(false);
  options.interrupt = nullptr;
  if (options.durations_of) {
    options.durations_of = [is_loaded,
                            ask = options.durations_of](const std::vector<std::string>& actions) {
      return *is_loaded ? std::vector<std::optional<Time>>(actions.size()) : ask(actions);
    };
  }
  Supervisor supervisor(inputs, options);
  *is_loaded = true;
  return supervisor;
}

}  // namespace

Options options_of(const Call& call) {
  Options options = options_from(call.given, pipeline::Spelling::keyword);
  options.keeps_journal = call.keeps_journal;
  if (call.durations) options.durations = call.durations->read();
  for (const LazySource& file : call.non_concurrent) options.non_concurrent.push_back(file.read());
  for (const LazySource& file : call.constraints) options.constraints.push_back(file.read());
  return options;
}

Outcome run(const Call& call, const Options& options) {
  if (call.command == "compare") return compared_by(call, options);
  Inputs inputs{call.domain.read(), call.problem.read(), call.plans.at(0).read()};
  if (call.command == "validate") return validate(inputs, options);
  if (call.command == "states") return states(inputs, options);
  if (call.command == "show") return show(inputs, options);
  if (call.command == "dispatch") return supervisor_for(inputs, options);
  if (call.command == "simulate") return simulate(inputs, options);
  return run_command(call.command, std::move(inputs), options);
}

}  // namespace loosen::python
