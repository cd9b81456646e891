#include "cli/commands.h"
#include "cli/heap.h"
#include "cli/result_command.h"

namespace loosen::cli {
namespace {

std::vector<std::string_view> polynomial_methods() {
  std::vector<std::string_view> names;
  for (const Method& method : methods()) {
    if (!method.minimizes) names.push_back(method.name);
  }
  return names;
}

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
      {{"method", "NAME", joined(polynomial_methods(), ", ") + " (default prf)"},
       {"minimize", "WHAT", "Search for the least makespan or the fewest orderings instead"}});
  return all;
}

ExitCode run_deorder(const Arguments& arguments, Console& console) {
  if (arguments.has("method") && arguments.has("minimize"))
    throw UsageError("give --method or --minimize, not both");
  static_cast<void>(arguments.choice("method", polynomial_methods()));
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
