#include "cli/commands.h"
#include "cli/result_command.h"

namespace loosen::cli {
namespace {

std::string improve_details() {
  return method_list("improve") + R"(
It may give steps other objects, and drop, add and replace steps. It needs no
planner, and proves nothing: it stops at the time limit, or once it has found
nothing better for long.

Examples:
  loosen improve domain.pddl problem.pddl sas_plan
  loosen improve domain.pddl problem.pddl sas_plan --max-cost 1.1
  loosen improve domain.pddl problem.pddl sas_plan --change arguments
)";
}

std::vector<Option> improve_options() {
  std::vector<Option> all = result_options();
  const std::vector<Option> changes = change_options();
  all.insert(all.begin(), changes.begin(), changes.end());
  all.insert(all.begin(), {"minimize", "WHAT", "makespan (default), cost or orderings"});
  return all;
}

ExitCode run_improve(const Arguments& arguments, Console& console) {
  return write_result(loosen::improve, arguments, console);
}

}  // namespace

const Command improve_command{
    "improve",       "DOMAIN PROBLEM PLAN", "Search for a better plan with other steps",
    improve_details, improve_options,       run_improve};

}  // namespace loosen::cli
