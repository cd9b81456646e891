#include "loosen/cli/bench/runner.h"

#include <cstring>
#include <list>

#include <fmt/format.h>
#include <poll.h>

#include "loosen/cli/bench/build_id.h"
#include "loosen/cli/bench/child.h"
#include "loosen/cli/bench/process.h"
#include "loosen/cli/exit_code.h"
#include "loosen/output/wording.h"
#include "loosen/parser/encoding.h"
#include "loosen/parser/words.h"

namespace loosen::cli::bench {
namespace {

/// Enough for the place and the cause, in a table's cell.
constexpr std::size_t most_message_bytes = 300;

struct Job {
  Job(const Run& started, const std::string& program, std::vector<std::string> words,
      std::size_t megabytes)
      : run(started), process(program, std::move(words), megabytes) {}

  const Run& run;
  Process process;
  bool killed = false;
};

std::string shortened(const std::string& message) {
  std::size_t length = std::min(message.size(), most_message_bytes);
  while (length > 0 && length < message.size() && parser::continues_character(message[length]))
    --length;
  return std::string(parser::trim(output::one_line(message.substr(0, length))));
}

Verdict verdict_of(const Job& job, const Process::Ending& ending, const Limits& limits) {
  const std::string& said = job.process.output();
  const std::optional<Verdict> sent = received_verdict(said);
  if (sent && sent->failure.code != ExitCode::success) return *sent;
  if (ending.signal != 0 && job.killed)
    return {{.status = "timeout",
             .message = "killed after " + output::number_text(limits.seconds) + " s"}};
  if (ending.signal != 0) return {{.status = "crash", .message = strsignal(ending.signal)}};
  return sent.value_or(Verdict{{.status = "crash", .message = said}});
}

output::RunRow outcome_of(Job& job, const Limits& limits, const Folder& folder, Console& console) {
  const double seconds = job.process.seconds();
  const Process::Ending ending = job.process.wait();
  const Verdict verdict = verdict_of(job, ending, limits);
  // A full disk is no fault of the run, and must not be stored as one.
  if (verdict.failure.status == unwritable) throw CannotWrite(verdict.failure.message);
  if (console.hides_warnings()) {
    for (const std::string& warning : verdict.urgent_warnings) console.warn(warning, true);
  }
  const bool succeeded = ending.code == 0 && ending.signal == 0;
  output::RunRow row = succeeded ? folder.read_result(job.run)
                                 : output::RunRow{.status = verdict.failure.status,
                                                  .message = shortened(verdict.failure.message),
                                                  .warnings = verdict.warnings,
                                                  .input_cost = verdict.input_cost};
  row.seconds = seconds;
  row.megabytes = ending.megabytes;
  row.build = this_build();
  return row;
}

}  // namespace

void run_locally(const std::vector<const Run*>& runs, const Limits& limits, std::size_t jobs,
                 const Folder& folder, Console& console) {
  constexpr std::size_t bar_width = 30;
  const std::string name = own_program();
  // A rebuild in the middle of an experiment must not change who makes the runs.
  const std::string program = std::filesystem::exists(running_image) ? running_image : name;
  std::list<Job> running;
  std::size_t done = 0;
  std::size_t failed = 0;
  for (auto next = runs.begin(); done < runs.size();) {
    for (; next != runs.end() && running.size() < jobs; ++next) {
      std::vector<std::string> words = (*next)->arguments;
      words.insert(words.begin(), {name, std::string(child_flag)});
      words.insert(words.end(),
                   {"--quiet", "--format", "json", "--output", folder.result_path(**next)});
      running.emplace_back(**next, program, std::move(words), limits.megabytes);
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
        const output::RunRow outcome = outcome_of(job, limits, folder, console);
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
                                      std::string(bar_width * done / runs.size(), '#'), bar_width,
                                      done, runs.size(), failed));
  }
}

}  // namespace loosen::cli::bench
