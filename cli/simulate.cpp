#include "cli/commands.h"
#include "cli/options.h"
#include "cli/output_file.h"
#include "cli/outputs.h"

namespace loosen::cli {
namespace {

std::string simulate_details() {
  return R"(
It runs PLAN many times through the dispatcher, with steps that take more or
less time or fail. A JSON result keeps its order; any other plan is deordered.
It gives the spread of the makespan, the chance of each deadline and goal, and
how often each step is critical. --format svg plots the spread.

Examples:
  loosen simulate domain.pddl problem.pddl result.json -o risk.svg -o -
  loosen simulate domain.pddl problem.pddl result.json --delay 3=20
  loosen simulate domain.pddl problem.pddl result.json --failures 0.05 --recover
)";
}

std::vector<Option> simulate_options() {
  std::vector<Option> options = output_options(names_of(output::risk_formats));
  std::ranges::move(options_in({pipeline::OptionGroup::simulation}), std::back_inserter(options));
  std::ranges::move(recovery_options(), std::back_inserter(options));
  return options;
}

ExitCode run_simulate(const Arguments& arguments, Console& console) {
  require_task_files(arguments);
  const std::vector<Output> outputs =
      outputs_of(arguments, names_of(output::risk_formats), console);
  const Inputs inputs = read_inputs(arguments);
  const Options options = library_options(arguments, console);
  const InterruptGuard guard;
  const Risk risk = simulate(inputs, options);
  console.enforce_strictness();
  for (const auto& [path, format] : outputs)
    write_output(path, output::risk_formats.at(format).write(risk));
  return ExitCode::success;
}

}  // namespace

const Command simulate_command{"simulate",
                               "DOMAIN PROBLEM PLAN",
                               "Give the risk of running a plan whose steps are late or fail",
                               simulate_details,
                               simulate_options,
                               run_simulate};

}  // namespace loosen::cli
