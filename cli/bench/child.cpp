#include "loosen/cli/bench/child.h"

#include <cstdio>
#include <filesystem>
#include <system_error>

#include <nlohmann/json.hpp>

#include "loosen/cli/bench/process.h"
#include "loosen/cli/options.h"
#include "loosen/output/comparison.h"

namespace loosen::cli::bench {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

/// For the message, and for each list of warnings. Even with every byte escaped to six, the line
/// fits in what `Process` keeps.
constexpr std::size_t most_field_bytes = Process::most_output_bytes / 24;

struct TaskFiles {
  std::string domain;
  std::string problem;
  std::string plan;
};

/// Unlike !exists, false for a file that we may not look at.
bool is_absent(const std::string& path) {
  std::error_code error;
  return fs::status(path, error).type() == fs::file_type::not_found;
}

void require_plan_file(const TaskFiles& files) {
  // If the task is missing too, the paths are wrong, and the command says so.
  if (!is_absent(files.plan) || is_absent(files.domain) || is_absent(files.problem)) return;
  throw parser::NoPlan(files.plan.empty() ? "no plan is given"
                                          : files.plan + ": no plan: there is no such file");
}

ExitCode run_on_task(const Command& command, const Arguments& arguments, Console& console) {
  require_task_files(arguments);
  const TaskFiles files{arguments.files()[0], arguments.files()[1], arguments.files()[2]};
  require_plan_file(files);
  try {
    return command.run(arguments, console);
  } catch (const GoalUnmet& error) {
    if (!error.plan_is_empty) throw;
    throw parser::NoPlan(files.plan + ": no plan: the file has no steps, and the goal needs some");
  }
}

/// The planner keeps its cost score where only the method failed. Nothing if that is not to be had.
std::optional<double> cost_of_input(const Arguments& arguments) {
  try {
    // A pipe cannot be read again.
    for (const std::string& path : arguments.files()) {
      if (!fs::is_regular_file(path)) return std::nullopt;
    }
    Options options{.detail = Detail::annotated};
    if (const auto epsilon = arguments.number("epsilon", 0, HUGE_VAL))
      options.epsilon = to_time(*epsilon);
    return output::input_figures_of(deorder(read_inputs(arguments), options)).cost;
  } catch (const std::exception&) {
    return std::nullopt;
  }
}

std::vector<std::string> those_that_fit(const std::vector<std::string>& warnings) {
  std::vector<std::string> kept;
  std::size_t bytes = 0;
  for (const std::string& warning : warnings) {
    bytes += warning.size() + 1;
    if (bytes > most_field_bytes) break;
    kept.push_back(warning);
  }
  if (kept.size() < warnings.size())
    kept.push_back(output::counted(warnings.size() - kept.size(), "further warning"));
  return kept;
}

}  // namespace

ExitCode run_as_child(const Command& command, const Arguments& arguments, Console& console) {
  name_this_process("loosen");
  Verdict verdict;
  try {
    verdict.failure.code = run_on_task(command, arguments, console);
  } catch (const std::exception&) {
    verdict.failure = current_failure();
  }
  verdict.warnings = console.warnings();
  verdict.urgent_warnings = console.urgent_warnings();
  send(verdict);
  // That verdict stands if the process is killed during this.
  if (verdict.failure.status == "no-schedule" || verdict.failure.status == "not-applicable") {
    verdict.input_cost = cost_of_input(arguments);
    send(verdict);
  }
  return verdict.failure.code;
}

void send(const Verdict& verdict) {
  json record{{"code", verdict.failure.code},
              {"status", verdict.failure.status},
              {"message", verdict.failure.message.substr(0, most_field_bytes)},
              {"warnings", those_that_fit(verdict.warnings)},
              {"urgent_warnings", those_that_fit(verdict.urgent_warnings)}};
  if (verdict.input_cost) record["input_cost"] = *verdict.input_cost;
  const std::string line = "\n" + record.dump(-1, ' ', false, json::error_handler_t::replace);
  static_cast<void>(std::fputs(line.c_str(), stderr));
}

std::optional<Verdict> received_verdict(std::string_view output) {
  try {
    const json record = json::parse(output.substr(output.rfind('\n') + 1));
    Verdict verdict{.failure = {record.at("code"), record.at("status"), record.at("message")},
                    .warnings = record.at("warnings"),
                    .urgent_warnings = record.at("urgent_warnings")};
    if (record.contains("input_cost")) verdict.input_cost = record["input_cost"].get<double>();
    return verdict;
  } catch (const json::exception&) {
    return std::nullopt;
  }
}

}  // namespace loosen::cli::bench
