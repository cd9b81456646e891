#include "cli/commands.h"
#include "cli/outputs.h"
#include "cli/result_command.h"

namespace loosen::cli {
namespace {

std::string show_details() {
  return R"(
RESULT is a JSON result. Nothing is searched, so it keeps its times, its bound
and what it says of changed steps. Any other plan is written in its own order.

Example:
  loosen improve domain.pddl problem.pddl sas_plan -o result.json
  loosen show domain.pddl problem.pddl result.json -o plan.html -o steps.csv
)";
}

std::vector<Option> show_options() {
  std::vector<Option> options = output_options(result_formats());
  options.push_back(only(input_options(), {"strict"}).front());
  return options;
}

}  // namespace

const Command show_command{"show",
                           "DOMAIN PROBLEM RESULT",
                           "Check a stored result, and write it unchanged in any format",
                           show_details,
                           show_options,
                           show_result};

}  // namespace loosen::cli
