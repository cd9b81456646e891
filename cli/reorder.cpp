#include "cli/commands.h"
#include "cli/result_command.h"

namespace loosen::cli {
namespace {

std::string reorder_details() {
  return method_list("reorder") + R"(
A reordering may lose schedules that the input allows; a deordering keeps them
all.

Examples:
  loosen reorder domain.pddl problem.pddl sas_plan --time-limit 60 -o plan.html
  loosen reorder domain.pddl problem.pddl sas_plan --minimize orderings
)";
}

std::vector<Option> reorder_options() {
  std::vector<Option> all = result_options();
  all.insert(all.begin(), {"minimize", "WHAT", "makespan (default) or orderings"});
  return all;
}

ExitCode run_reorder(const Arguments& arguments, Console& console) {
  return write_result(loosen::reorder, arguments, console);
}

}  // namespace

const Command reorder_command{"reorder",
                              "DOMAIN PROBLEM PLAN",
                              "Search all valid orders of the plan's steps for the best one",
                              reorder_details,
                              reorder_options,
                              run_reorder};

}  // namespace loosen::cli
