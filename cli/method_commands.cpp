// The commands that run one method on one plan, and write its result.
#include "cli/commands.h"
#include "cli/heap.h"
#include "cli/result_command.h"

namespace loosen::cli {
namespace {

constexpr std::string_view task_files = "DOMAIN PROBLEM PLAN";

constexpr const char* deorder_help = R"(
Examples:
  loosen deorder domain.pddl problem.pddl sas_plan
  planner domain.pddl problem.pddl | loosen deorder domain.pddl problem.pddl -
  loosen deorder domain.pddl problem.pddl sas_plan --method kk -o result.json
)";

constexpr const char* reorder_help = R"(
A reordering may lose schedules that the input allows; a deordering keeps them
all.

Examples:
  loosen reorder domain.pddl problem.pddl sas_plan --time-limit 60 -o plan.html
  loosen reorder domain.pddl problem.pddl sas_plan --minimize orderings
)";

constexpr const char* improve_help = R"(
It may give steps other objects, and drop, add and replace steps. It needs no
planner, and says how far the result may be from the best plan of the task. It
stops at a proof, at the time limit, or once it has nothing more to try.

Examples:
  loosen improve domain.pddl problem.pddl sas_plan
  loosen improve domain.pddl problem.pddl sas_plan --max-cost 1.1
  loosen improve domain.pddl problem.pddl sas_plan --change arguments
)";

constexpr const char* repair_help = R"(
PLAN may be invalid, empty, or a result for an earlier version of the problem.
The distance counts the steps that only one of the two plans has, so a changed
step counts 2, and new times or another order count nothing. A valid plan comes
back as it is. If no plan is found, the exit code is 1, and the message says
whether none exists.

Examples:
  loosen repair domain.pddl problem.pddl broken.plan
  loosen repair domain.pddl new-problem.pddl result.json -o mended.html
  loosen repair domain.pddl problem.pddl /dev/null --minimize cost
)";

constexpr const char* schedule_help = R"(
The order stays as it is, so PLAN is usually a partial order: a JSON result of
another command.

Examples:
  loosen deorder domain.pddl problem.pddl sas_plan --method kk -o loose.json
  loosen schedule domain.pddl problem.pddl loose.json --durations times.csv
)";

std::vector<Option> deorder_options() {
  return result_options(
      {{"method", "NAME", joined(pipeline::polynomial_methods(), ", ") + " (default prf)"},
       {"minimize", "WHAT", "Search for the least makespan or the fewest orderings instead"}});
}

std::vector<Option> improve_options() {
  std::vector<Option> own = change_options();
  own.insert(own.begin(),
             {"minimize", "WHAT",
              "metric (default, if the problem has one), makespan, cost or orderings"});
  return result_options(std::move(own));
}

std::vector<Option> repair_options() {
  std::vector<Option> options =
      result_options({{"minimize", "WHAT", "distance (default), metric, makespan or cost"}});
  std::erase_if(options, [](const Option& option) {
    return option.name == "prune" || option.name == "keep-metric";
  });
  return options;
}

ExitCode run_deorder(const Arguments& arguments, Console& console) {
  if (!arguments.has("minimize") && !arguments.has("prune")) tune_heap_for_one_pass();
  return write_result(arguments, console);
}

}  // namespace

const Command deorder_command{"deorder",
                              task_files,
                              "Remove the orderings that a plan does not need, then schedule it",
                              [] { return method_list("deorder") + deorder_help; },
                              deorder_options,
                              run_deorder};

const Command reorder_command{
    "reorder",
    task_files,
    "Search all valid orders of the plan's steps for the best one",
    [] { return method_list("reorder") + reorder_help; },
    [] {
      return result_options({{"minimize", "WHAT", "makespan (default) or orderings"}});
    },
    write_result};

const Command improve_command{"improve",
                              task_files,
                              "Search for a better plan with other steps",
                              [] { return method_list("improve") + improve_help; },
                              improve_options,
                              write_result};

const Command repair_command{"repair",
                             task_files,
                             "Mend a plan that no longer works, with as few changes as possible",
                             [] { return method_list("repair") + repair_help; },
                             repair_options,
                             write_repair};

const Command schedule_command{"schedule",
                               task_files,
                               "Find the shortest execution of the order as given",
                               [] { return std::string(schedule_help); },
                               [] { return result_options({}); },
                               write_result};

}  // namespace loosen::cli
