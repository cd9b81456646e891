#include "cli/commands.h"
#include "cli/result_command.h"

namespace loosen::cli {
namespace {

std::string schedule_details() {
  return R"(
The order stays as it is, so PLAN is usually a partial order: a JSON result of
another command.

Examples:
  loosen deorder domain.pddl problem.pddl sas_plan --method kk -o loose.json
  loosen schedule domain.pddl problem.pddl loose.json --durations times.csv
)";
}

ExitCode run_schedule(const Arguments& arguments, Console& console) {
  return write_result(loosen::schedule, arguments, console);
}

}  // namespace

const Command schedule_command{
    "schedule",       "DOMAIN PROBLEM PLAN", "Find the shortest execution of the order as given",
    schedule_details, result_options,        run_schedule};

}  // namespace loosen::cli
