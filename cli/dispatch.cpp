#include <array>
#include <cerrno>

#include <unistd.h>

#include "cli/commands.h"
#include "cli/dispatch_lines.h"
#include "cli/options.h"
#include "cli/output_file.h"

namespace loosen::cli {
namespace {

std::string dispatch_details() {
  return R"help(
RESULT is a JSON result, whose order is kept; any other plan is deordered first.
It talks in lines of JSON and has no clock. It writes one line at once, and then
one for each line that it reads, until "done" is true:

  < {"time": 0, "start": [{"id": 1, "action": "(pac)"}], "wake": null, ...}
  > {"time": 1.3, "finished": [1]}
  < {"time": 1.3, "start": [{"id": 2, "action": "(it)"}], "wake": null, ...}
  > {"time": 6.1, "failed": [2]}
  < {"time": 6.1, "start": [], "wake": null, "done": true, "blocked": [3]}

At the time in "wake", send a line even if nothing has finished. "blocked" lists
steps that can no longer start, and "late" those that will miss a deadline.
The exit code is 0 if every step finished and none is "missed", and otherwise 1.

Example:
  loosen reorder domain.pddl problem.pddl sas_plan -o result.json
  loosen dispatch domain.pddl problem.pddl result.json
)help";
}

/// Answers whatever has arrived before it waits for more, with one write for all of it.
void talk(DispatchLines& lines) {
  constexpr std::size_t chunk_size = 1U << 16U;
  std::array<char, chunk_size> chunk{};
  std::string pending;
  write_output("-", lines.greet());
  for (bool is_open = true; is_open && !lines.is_done();) {
    const ssize_t count = read(STDIN_FILENO, chunk.data(), chunk.size());
    if (count < 0 && errno == EINTR) continue;
    is_open = count > 0;
    std::string replies;
    for (const char c : std::string_view(chunk.data(), is_open ? count : 0)) {
      if (c != '\n') {
        pending += c;
        continue;
      }
      if (!lines.is_done()) replies += lines.answer(pending);
      pending.clear();
    }
    if (!is_open && !pending.empty()) replies += lines.answer(pending);
    write_output("-", replies);
  }
}

std::string dispatch_summary(const DispatchLines& lines, const Result& result) {
  std::string text = lines.is_done() ? "" : "the input ended early; ";
  text += std::to_string(lines.steps_with(StepStatus::finished).size()) + " of " +
          output::counted(result.steps.size(), "step") + " finished by time " +
          format_time(lines.time());
  const auto add = [&](std::size_t count, const char* what) {
    if (count > 0) text += ", " + std::to_string(count) + what;
  };
  add(lines.steps_with(StepStatus::failed).size(), " failed");
  add(lines.steps_with(StepStatus::blocked).size(), " blocked");
  add(lines.missed().size(), " missed a deadline, an ordering or a fixed length");
  return text;
}

ExitCode run_dispatch(const Arguments& arguments, Console& console) {
  const std::vector<std::string> files = input_files(arguments);
  if (arguments.files().size() != 3) {
    throw UsageError("expected DOMAIN PROBLEM RESULT, found " +
                     output::counted(arguments.files().size(), "file") + "; see --help");
  }
  if (std::ranges::count(files, "-") > 0)
    throw UsageError(
        "dispatch reads the executor's lines from standard input, so no file can be -");
  Options options = library_options(arguments, console);
  options.detail = Detail::annotated;
  const Result result = load_result(read_inputs(arguments), options);
  console.enforce_strictness();
  console.say(output::headline(result));

  DispatchLines lines(result);
  talk(lines);
  console.say(dispatch_summary(lines, result));
  return lines.has_succeeded() ? ExitCode::success : ExitCode::invalid_plan;
}

}  // namespace

const Command dispatch_command{"dispatch",
                               "DOMAIN PROBLEM RESULT",
                               "Tell an executor which steps may start, as others finish",
                               dispatch_details,
                               input_options,
                               run_dispatch};

}  // namespace loosen::cli
