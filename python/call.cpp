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

}  // namespace

Options options_of(const Call& call) {
  Options options = options_from(call.given, pipeline::Spelling::keyword);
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
  if (call.command == "dispatch") return load_result(inputs, options);
  return run_command(call.command, std::move(inputs), options);
}

}  // namespace loosen::python
