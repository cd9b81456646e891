#include "cli/commands.h"
#include "cli/heap.h"
#include "cli/result_command.h"

namespace loosen::cli {
namespace {

std::string deorder_details() {
  return method_list("deorder") + R"(
Examples:
  loosen deorder domain.pddl problem.pddl sas_plan
  planner domain.pddl problem.pddl | loosen deorder domain.pddl problem.pddl -
  loosen deorder domain.pddl problem.pddl sas_plan --method kk -o result.json
)";
}

std::vector<Option> deorder_options() {
  std::vector<Option> all = result_options();
  all.insert(
      all.begin(),
      {{"method", "NAME", joined(pipeline::polynomial_methods(), ", ") + " (default prf)"},
       {"minimize", "WHAT", "Search for the least makespan or the fewest orderings instead"}});
  return all;
}

ExitCode run_deorder(const Arguments& arguments, Console& console) {
  if (!arguments.has("minimize") && !arguments.has("prune")) tune_heap_for_one_pass();
  return write_result(loosen::deorder, arguments, console);
}

}  // namespace

const Command deorder_command{"deorder",
                              "DOMAIN PROBLEM PLAN",
                              "Remove the orderings that a plan does not need, then schedule it",
                              deorder_details,
                              deorder_options,
                              run_deorder};

}  // namespace loosen::cli
