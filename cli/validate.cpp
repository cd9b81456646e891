#include "cli/commands.h"
#include "cli/options.h"
#include "cli/output_file.h"
#include "cli/outputs.h"

namespace loosen::cli {
namespace {

constexpr std::size_t verdict_as_text = 0;

FormatNames verdict_formats() {
  return {{"text"}, {"json"}};
}

std::string validate_details() {
  return R"(
A partial order is valid if all its linearisations are; otherwise one that fails
is printed. A plan with times must also keep conflicting steps apart, for the
durations that it states. With --epsilon, starts and ends that conflict must be
at least that far apart.

Examples:
  loosen validate domain.pddl problem.pddl sas_plan
  loosen validate domain.pddl problem.pddl sas_plan --format json
  loosen validate domain.pddl problem.pddl run.log --audit --constraints due.txt
)";
}

std::vector<Option> validate_options() {
  std::vector<Option> options = output_options(verdict_formats());
  std::ranges::move(options_in({pipeline::OptionGroup::input, pipeline::OptionGroup::audit}),
                    std::back_inserter(options));
  return options;
}

ExitCode run_validate(const Arguments& arguments, Console& console) {
  require_task_files(arguments);
  const std::vector<Output> outputs = outputs_of(arguments, verdict_formats(), console);
  const Options options = library_options(arguments, console);
  try {
    const Validation validation = validate(read_inputs(arguments), options);
    console.enforce_strictness();
    for (const auto& [path, format] : outputs) {
      if (format == verdict_as_text && path == "-" && arguments.has("quiet")) continue;
      write_output(path, format == verdict_as_text ? output::to_text(validation)
                                                   : output::to_json(validation));
    }
    return ExitCode::success;
  } catch (const InvalidPlan& error) {
    // Standard error gets the text anyway. A file must not keep the verdict on an earlier plan.
    for (const auto& [path, format] : outputs) {
      if (format == verdict_as_text && path == "-") continue;
      write_output(path,
                   format == verdict_as_text ? output::to_text(error) : output::to_json(error));
    }
    if (options.audit) throw;
    throw InvalidPlan(
        std::string(error.what()) + "\n'loosen repair' looks for the nearest valid plan.",
        error.fault);
  }
}

}  // namespace

const Command validate_command{
    "validate",       "DOMAIN PROBLEM PLAN", "Check a sequential, timed or partial-order plan",
    validate_details, validate_options,      run_validate};

}  // namespace loosen::cli
