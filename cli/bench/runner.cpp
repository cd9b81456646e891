#include "loosen/cli/bench/runner.h"

#include <cstring>
#include <list>

#include <fmt/format.h>
#include <poll.h>

#include "loosen/cli/bench/process.h"
#include "loosen/cli/exit_code.h"
#include "loosen/output/wording.h"

namespace loosen::cli::bench {
namespace {

struct Job {
  Job(const Run& started, std::vector<std::string> words, std::size_t megabytes)
      : run(started), process(std::move(words), megabytes) {}

  const Run& run;
  Process process;
  bool killed = false;
};

std::string status_of(const Process::Ending& ending, const std::string& message) {
  switch (ending.signal != 0 ? ExitCode::internal_error : static_cast<ExitCode>(ending.code)) {
    case ExitCode::invalid_plan:
      return message.starts_with("invalid plan") ? "invalid" : "no-schedule";
    case ExitCode::bad_input:
      if (message.find("has no meaning for a temporal plan") != std::string::npos) return "not-applicable";
      return message.find("no plan found") != std::string::npos ? "no-plan" : "error";
    case ExitCode::unsupported:
      return message == "out of memory" ? "out-of-memory" : "unsupported";
    default:
      return "crash";
  }
}

output::RunRow outcome_of(Job& job, const Limits& limits, const Folder& folder) {
  output::RunRow row{.seconds = job.process.seconds()};
  const Process::Ending ending = job.process.wait();
  row.megabytes = ending.megabytes;
  if (ending.code == 0 && ending.signal == 0 && (row.figures = folder.read_result(job.run))) {
    row.status = "ok";
    return row;
  }
  constexpr std::string_view prefix = "loosen: ";
  const std::string& said = job.process.output();
  row.message = output::one_line(said.substr(said.starts_with(prefix) ? prefix.size() : 0, 300));
  row.message.erase(row.message.find_last_not_of(' ') + 1);
  // A full disk is no fault of the run, and must not be stored as one.
  if (row.message.starts_with(folder.result_path(job.run).string() + ": cannot write")) throw UsageError(row.message);
  row.status = job.killed ? "timeout" : status_of(ending, row.message);
  if (ending.signal != 0)
    row.message = job.killed ? "killed after " + output::number_text(limits.seconds) + " s" : strsignal(ending.signal);
  return row;
}

}  // namespace

void run_locally(const std::vector<const Run*>& runs, const Limits& limits, std::size_t jobs, const Folder& folder,
                 Console& console) {
  constexpr std::size_t bar_width = 30;
  const std::string program = own_program();
  std::list<Job> running;
  std::size_t done = 0;
  std::size_t failed = 0;
  for (auto next = runs.begin(); done < runs.size();) {
    for (; next != runs.end() && running.size() < jobs; ++next) {
      std::vector<std::string> words = (*next)->arguments;
      words.insert(words.begin(), program);
      words.insert(words.end(), {"--quiet", "--format", "json", "--output", folder.result_path(**next)});
      running.emplace_back(**next, std::move(words), limits.megabytes);
    }
    std::vector<pollfd> watched;
    double patience = 0.1;
    for (const Job& job : running) {
      watched.push_back({job.process.descriptor(), POLLIN, 0});
      patience = std::clamp(limits.seconds - job.process.seconds(), 0.001, patience);
    }
    poll(watched.data(), watched.size(), static_cast<int>(1000 * patience));
    auto watch = watched.begin();
    running.remove_if([&](Job& job) {
      const bool has_news = (watch++)->revents != 0;
      if (has_news && !job.process.read()) {
        const output::RunRow outcome = outcome_of(job, limits, folder);
        folder.store(job.run, outcome);
        ++done;
        failed += outcome.figures ? 0 : 1;
        return true;
      }
      if (job.process.seconds() > limits.seconds) {
        job.process.kill();
        job.killed = true;
      }
      return false;
    });
    if (!console.wants_progress()) continue;
    console.show_progress(fmt::format("[{:<{}}] {} of {} runs, {} without a result",
                                      std::string(bar_width * done / runs.size(), '#'), bar_width, done, runs.size(),
                                      failed));
  }
}

}  // namespace loosen::cli::bench
