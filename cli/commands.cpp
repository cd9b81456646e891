#include "cli/commands.h"

#include <algorithm>
#include <array>

#include "cli/bench/child.h"
#include "cli/output_file.h"
#include "core/version.h"
#include "output/wording.h"
#include "parser/words.h"

namespace loosen::cli {
namespace {

constexpr std::array commands{&deorder_command,  &reorder_command,  &improve_command,
                              &repair_command,   &schedule_command, &validate_command,
                              &states_command,   &show_command,     &dispatch_command,
                              &simulate_command, &compare_command,  &bench_command};

std::string overview() {
  constexpr std::size_t column = 12;
  std::string text =
      "loosen turns a PDDL planner's output into an annotated parallel plan.\n\n"
      "Usage: loosen COMMAND DOMAIN PROBLEM PLAN [OPTIONS]\n\nCommands:\n";
  for (const Command* command : commands) {
    text += output::wrapped("  " + std::string(command->name) +
                                std::string(column - command->name.size(), ' ') +
                                std::string(command->summary),
                            2 + column);
  }
  return text + R"(
PLAN is a plan file, a planner's log, a JSON result of an earlier run, or - for
standard input.

Examples:
  loosen deorder domain.pddl problem.pddl sas_plan
  loosen reorder domain.pddl problem.pddl sas_plan -o plan.html
  loosen improve domain.pddl problem.pddl sas_plan
  loosen repair domain.pddl problem.pddl broken.plan
  loosen validate domain.pddl problem.pddl result.json
  loosen show domain.pddl problem.pddl result.json -o plan.html

Exit codes: 0 done; 1 invalid plan, or no schedule or repair found; 2 wrong
usage or a bad file; 3 not supported.

'loosen COMMAND --help' lists a command's options.
'loosen --version' prints the version.
)";
}

ExitCode print(const std::string& text) {
  write_output("-", text);
  return ExitCode::success;
}

ExitCode run_words(std::vector<std::string> words, std::optional<bench::Role> role) {
  if (words.empty()) throw UsageError("expected a command\n\n" + overview());
  if (words[0] == "--version" || words[0] == "-V")
    return print("loosen " + std::string(version()) + "\n");
  if (words[0] == "help" && words.size() > 1) words = {words[1], "--help"};
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") return print(overview());

  std::vector<std::string_view> names;
  for (const Command* command : commands) names.push_back(command->name);
  const Command& command =
      *commands.at(pipeline::GivenValue{"the first argument", words[0]}.choice(names));
  std::vector<Option> options = command.options();
  options.push_back(
      {"quiet,q", "", "Print no summary or progress, and only warnings of a dropped constraint"});
  options.push_back({"help,h", "", "Print this help"});
  Arguments arguments({words.begin() + 1, words.end()}, options);
  arguments.command = command.name;
  arguments.is_bench_run = role.has_value();
  if (arguments.has("help")) {
    return print("Usage: loosen " + words[0] + " " + std::string(command.files) + " [OPTIONS]\n\n" +
                 output::wrapped(std::string(command.summary) + ".", 0) + command.details() + "\n" +
                 Arguments::help(options));
  }
  Console console(arguments.has("quiet"), arguments.has("strict"));
  return role ? bench::run_as_child(*role, command, arguments, console)
              : command.run(arguments, console);
}

}  // namespace

ExitCode run(const std::vector<std::string>& words) {
  const std::optional<bench::Role> role = bench::role_of(words.empty() ? "" : words.front());
  try {
    return run_words({words.begin() + (role ? 1 : 0), words.end()}, role);
  } catch (const std::exception&) {
    const Failure failure = current_failure();
    if (role) {
      bench::send({.failure = failure});
    } else {
      Console(false).say("loosen: " + failure.message);
    }
    return failure.code;
  }
}

}  // namespace loosen::cli
