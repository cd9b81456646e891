#include "cli/bench/child.h"

#include <array>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include <nlohmann/json.hpp>

#include "cli/bench/outcome_json.h"
#include "cli/bench/process.h"
#include "cli/options.h"
#include "output/wording.h"
#include "pipeline/written_plans.h"

namespace loosen::cli::bench {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

/// For the message, and for each list of warnings. Even with every byte escaped to six, the line
/// fits in what `Process` keeps.
constexpr std::size_t most_field_bytes = Process::most_output_bytes / 24;

/// In the order of `Role`.
constexpr std::array<std::string_view, 3> role_flags{"--bench-check", "--bench-child",
                                                     "--bench-measure"};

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

bool has_pipe(const std::vector<std::string>& paths) {
  std::error_code error;
  return std::ranges::any_of(paths,
                             [&](const std::string& path) { return fs::is_other(path, error); });
}

std::optional<output::InputFigures> check_plan(const Arguments& arguments) {
  if (has_pipe(arguments.files())) return std::nullopt;
  const Validation plan = validate(read_inputs(arguments));
  if (plan.lacks_times)
    throw InvalidPlan(arguments.files()[2] +
                      ": a temporal plan has to state its times and durations");
  output::InputFigures input{.is_checked = true,
                             .cost = plan.cost,
                             .metric = plan.is_temporal_task ? plan.metric : plan.counted_metric,
                             .metric_maximised = plan.metric_maximised};
  input.has_metric_of_run = plan.is_temporal_task || !plan.metric_reads_time;
  if (plan.is_temporal_task && !plan.has_total_cost)
    input.written_makespan = to_units(plan.makespan);
  return input;
}

std::optional<output::Figures> measure_plan(const Arguments& arguments, Console& console) {
  if (has_pipe(input_files(arguments))) return std::nullopt;
  Options options = library_options(arguments, console);
  options.strict = false;
  const Validation plan = pipeline::measure(read_inputs(arguments), options);
  return output::Figures{.steps = plan.steps,
                         .cost = plan.cost,
                         .ordered_pairs = plan.ordered_pairs,
                         .flex = flex(plan.ordered_pairs, plan.steps),
                         .makespan = to_units(plan.makespan),
                         .sequential_makespan = to_units(plan.sequential_makespan),
                         .metric = plan.metric,
                         .metric_maximised = plan.metric_maximised};
}

Verdict run_on_task(Role role, const Command& command, const Arguments& arguments,
                    Console& console) {
  require_task_files(arguments);
  const TaskFiles files{arguments.files()[0], arguments.files()[1], arguments.files()[2]};
  require_plan_file(files);
  try {
    if (role == Role::method) return {.failure = {command.run(arguments, console)}};
    if (role == Role::check) return {.input = check_plan(arguments)};
    return {.figures = measure_plan(arguments, console)};
  } catch (const GoalUnmet& error) {
    if (!error.plan_is_empty) throw;
    throw parser::NoPlan(files.plan + ": no plan: the file has no steps, and the goal needs some");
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

std::string flag_of(Role role) {
  return std::string(role_flags.at(static_cast<std::size_t>(role)));
}

std::optional<Role> role_of(std::string_view word) {
  const auto* flag = std::ranges::find(role_flags, word);
  if (flag == role_flags.end()) return std::nullopt;
  return static_cast<Role>(flag - role_flags.begin());
}

ExitCode run_as_child(Role role, const Command& command, const Arguments& arguments,
                      Console& console) {
  name_this_process("loosen");
  Verdict verdict;
  try {
    verdict = run_on_task(role, command, arguments, console);
  } catch (const std::exception&) {
    verdict.failure = current_failure();
  }
  verdict.warnings = console.warnings();
  verdict.urgent_warnings = console.urgent_warnings();
  send(verdict);
  return verdict.failure.code;
}

void send(const Verdict& verdict) {
  json record{{"code", verdict.failure.code},
              {"status", verdict.failure.status},
              {"message", verdict.failure.message.substr(0, most_field_bytes)},
              {"warnings", those_that_fit(verdict.warnings)},
              {"urgent_warnings", those_that_fit(verdict.urgent_warnings)}};
  if (verdict.input) record["input"] = json_of(*verdict.input);
  if (verdict.figures) record["figures"] = json_of(*verdict.figures);
  const std::string line = "\n" + record.dump(-1, ' ', false, json::error_handler_t::replace);
  static_cast<void>(std::fputs(line.c_str(), stderr));
}

std::optional<Verdict> received_verdict(std::string_view output) {
  try {
    const json record = json::parse(output.substr(output.rfind('\n') + 1));
    Verdict verdict{.failure = {record.at("code"), record.at("status"), record.at("message")},
                    .warnings = record.at("warnings"),
                    .urgent_warnings = record.at("urgent_warnings")};
    if (record.contains("input")) verdict.input = input_in(record["input"]);
    if (record.contains("figures")) verdict.figures = figures_in(record["figures"]);
    return verdict;
  } catch (const json::exception&) {
    return std::nullopt;
  }
}

}  // namespace loosen::cli::bench
