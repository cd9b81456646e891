#include <array>
#include <cerrno>
#include <filesystem>

#include <unistd.h>

#include "cli/commands.h"
#include "cli/dispatch_lines.h"
#include "cli/options.h"
#include "cli/output_file.h"
#include "output/phrases.h"

namespace loosen::cli {
namespace {

std::string dispatch_details() {
  return R"help(
RESULT is a JSON result, whose order is kept; any other plan is deordered first.
It talks in lines of JSON and has no clock. It writes one line at once, and then
one for each line that it reads, until "done" is true:

  < {"time": 0, "start": [{"id": 1, "action": "(pac)"}], "wake": 10, ...}
  > {"time": 1.3, "finished": [1]}
  < {"time": 1.3, "start": [{"id": 2, "action": "(it)"}], "wake": 9.3, ...}
  > {"time": 6.1, "failed": [2]}
  < {"time": 6.1, "start": [], "wake": null, "done": true, "blocked": [3], ...}

At the time in "wake", send a line even if nothing has finished. A line may also
have "facts", such as {"(open a b)": false}, and with --recover "goals", such as
{"add": ["(swept lobby)"]}. A reply says which steps are "blocked" or "late",
"because" of what, and which goals are lost.
The exit code is 0 if the run reached the goal and broke nothing, and else 1.

Example:
  loosen reorder domain.pddl problem.pddl sas_plan -o result.json
  loosen dispatch domain.pddl problem.pddl result.json --recover
)help";
}

std::vector<Option> dispatch_options() {
  std::vector<Option> options{
      {"snapshot", "FILE", "Keep the problem that is left in this file, as PDDL"},
      {"journal", "FILE", "Record the run in this new file, to resume it after a restart"},
      {"resume", "", "Go on from where the journal ends"}};
  std::ranges::move(recovery_options(), std::back_inserter(options));
  return options;
}

/// The files that follow a run. They are up to date before any reply goes out.
class RunFiles {
 public:
  explicit RunFiles(const Arguments& arguments)
      : snapshot_(arguments.text("snapshot")), journal_(arguments.text("journal")) {
    const std::vector<std::string> taken = input_files(arguments);
    if (std::ranges::count(taken, "-") > 0 || snapshot_ == "-" || journal_ == "-")
      throw UsageError("dispatch talks on standard input and output, so no file can be -");
    for (const std::optional<std::string>& path : {journal_, snapshot_}) {
      if (path) check_output(*path, taken);
    }
    const auto whole = [](const std::string& path) {
      return std::filesystem::weakly_canonical(std::filesystem::absolute(path));
    };
    if (snapshot_ && journal_ && whole(*snapshot_) == whole(*journal_))
      throw UsageError("the snapshot and the journal need a file each");
    if (arguments.has("resume") && !journal_)
      throw UsageError("--resume needs the --journal of the run");
    if (journal_ && !arguments.has("resume") && std::filesystem::exists(*journal_))
      throw UsageError(*journal_ + " exists; give --resume to go on with its run, or remove it");
  }

  [[nodiscard]] const std::optional<std::string>& journal() const { return journal_; }

  void reply(const std::string& lines, Supervisor& supervisor) {
    if (lines.empty()) return;
    // The first time, that drops a line which a crash has cut off.
    if (journal_) (has_begun_ ? append_output : write_output)(*journal_, supervisor.take_journal());
    has_begun_ = true;
    if (snapshot_) write_output(*snapshot_, supervisor.snapshot());
    write_output("-", lines);
  }

 private:
  std::optional<std::string> snapshot_;
  std::optional<std::string> journal_;
  bool has_begun_ = false;
};

/// Answers whatever has arrived before it waits for more, with one write for all of it.
void talk(DispatchLines& lines, Supervisor& supervisor, RunFiles& files) {
  constexpr std::size_t chunk_size = 1U << 16U;
  std::array<char, chunk_size> chunk{};
  std::string pending;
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
    files.reply(replies, supervisor);
  }
}

std::string dispatch_summary(const DispatchLines& lines, const Supervisor& supervisor) {
  constexpr std::size_t most_goals_named = 5;
  std::string text = lines.is_done() ? "" : "the input ended early; ";
  text += std::to_string(lines.steps_with(StepStatus::finished).size()) + " of " +
          output::counted(supervisor.size(), "step") + " finished by time " +
          format_time(supervisor.time());
  const auto add = [&](std::size_t count, const char* what) {
    if (count > 0) text += ", " + std::to_string(count) + what;
  };
  add(lines.steps_with(StepStatus::failed).size(), " failed");
  add(lines.steps_with(StepStatus::blocked).size(), " blocked");
  add(lines.steps_with(StepStatus::dropped).size(), " dropped");
  add(lines.missed().size(), " missed a deadline, an ordering or a fixed length");
  const std::vector<std::string> lost = supervisor.goals_lost();
  return lost.empty() ? text : text + "; lost " + output::names_in_prose(lost, most_goals_named);
}

ExitCode run_dispatch(const Arguments& arguments, Console& console) {
  if (arguments.files().size() != 3) {
    throw UsageError("expected DOMAIN PROBLEM RESULT, found " +
                     output::counted(arguments.files().size(), "file") + "; see --help");
  }
  RunFiles files(arguments);
  Options options = library_options(arguments, console);
  options.detail = Detail::annotated;
  options.keeps_journal = files.journal().has_value();
  Supervisor supervisor(read_inputs(arguments), options);
  console.enforce_strictness();
  console.say(output::headline(supervisor.result()));

  DispatchLines lines(supervisor);
  files.reply(
      arguments.has("resume") ? lines.resume(Source::read(files.journal().value())) : lines.greet(),
      supervisor);
  talk(lines, supervisor, files);
  console.say(dispatch_summary(lines, supervisor));
  return lines.has_succeeded() ? ExitCode::success : ExitCode::invalid_plan;
}

}  // namespace

const Command dispatch_command{"dispatch",
                               "DOMAIN PROBLEM RESULT",
                               "Tell an executor which steps may start, and recover from setbacks",
                               dispatch_details,
                               dispatch_options,
                               run_dispatch};

}  // namespace loosen::cli
