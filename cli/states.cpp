#include "cli/commands.h"
#include "cli/options.h"
#include "cli/output_file.h"
#include "cli/outputs.h"

namespace loosen::cli {
namespace {

std::string states_details() {
  return R"(
The plan need not reach the goal. If a step fails, the states up to it are
written, and the exit code is 1. With --after or --at, it writes the whole state
of that moment, and --format pddl gives the problem that is left then.

Examples:
  loosen states domain.pddl problem.pddl sas_plan
  loosen states domain.pddl problem.pddl sas_plan --after 3
  loosen states domain.pddl problem.pddl plan.txt --at 12.5 -o rest.pddl
)";
}

std::vector<Option> states_options() {
  std::vector<Option> options = output_options(names_of(output::states_formats));
  const auto add = [&](std::vector<Option> more) {
    std::ranges::move(more, std::back_inserter(options));
  };
  add(options_in({pipeline::OptionGroup::moment, pipeline::OptionGroup::audit}));
  add(only(input_options(), {"durations", "reading", "strict"}));
  return options;
}

ExitCode run_states(const Arguments& arguments, Console& console) {
  require_task_files(arguments);
  const std::vector<Output> outputs =
      outputs_of(arguments, names_of(output::states_formats), console);
  const States run = states(read_inputs(arguments), library_options(arguments, console));
  const auto is_problem = [](const Output& one) {
    return output::states_formats.at(one.format).write == output::to_pddl;
  };
  if (std::ranges::any_of(outputs, is_problem)) {
    for (const std::string& line : run.left_unsaid) console.warn(line, true);
  }
  console.enforce_strictness();
  for (const auto& [path, format] : outputs)
    write_output(path, output::states_formats.at(format).write(run));
  if (run.failure) throw InvalidPlan(*run.failure);
  return ExitCode::success;
}

}  // namespace

const Command states_command{"states",
                             "DOMAIN PROBLEM PLAN",
                             "List what each step changes, or give the problem that is left",
                             states_details,
                             states_options,
                             run_states};

}  // namespace loosen::cli
