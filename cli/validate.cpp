#include "cli/commands.h"
#include "cli/options.h"
#include "cli/output_file.h"

namespace loosen::cli {
namespace {

std::string validate_details() {
  return R"(
A partial order is valid if all its linearisations are; otherwise one that fails
is printed. A plan with times must also keep conflicting steps apart, for the
durations that it states. With --epsilon, starts and ends that conflict must be
at least that far apart.

Examples:
  loosen validate domain.pddl problem.pddl sas_plan
  loosen validate domain.pddl problem.pddl plan.json --constraints limits.txt
)";
}

ExitCode run_validate(const Arguments& arguments, Console& console) {
  require_task_files(arguments);
  const Options options = library_options(arguments, console);
  const Validation validation = validate(read_inputs(arguments), options);
  std::string verdict =
      "valid: " + output::counted(validation.steps, "step") + " (" + validation.format + ")";
  if (validation.metric) verdict += ", metric " + output::number_text(*validation.metric);
  if (!arguments.has("quiet")) write_output("-", verdict + "\n");
  return ExitCode::success;
}

}  // namespace

const Command validate_command{
    "validate",       "DOMAIN PROBLEM PLAN", "Check a sequential, timed or partial-order plan",
    validate_details, input_options,         run_validate};

}  // namespace loosen::cli
