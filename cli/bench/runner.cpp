#include "cli/bench/runner.h"

#include <list>

#include <fmt/format.h>
#include <poll.h>

#include "cli/bench/job.h"
#include "loosen/invariant.h"

namespace loosen::cli::bench {

void run_locally(const std::vector<const Run*>& runs, const Limits& limits, std::size_t jobs,
                 const Folder& folder, Console& console) {
  LOOSEN_ASSERT(jobs > 0);
  constexpr std::size_t bar_width = 30;
  const std::string name = own_program();
  // A rebuild in the middle of an experiment must not change who makes the runs.
  const std::string program = std::filesystem::exists(running_image) ? running_image : name;
  const JobSetting setting{program, name, limits, &folder, &console};
  std::list<Job> running;
  std::size_t done = 0;
  std::size_t failed = 0;
  for (auto next = runs.begin(); done < runs.size();) {
    for (; next != runs.end() && running.size() < jobs; ++next)
      running.emplace_back(**next, setting);
    std::vector<pollfd> watched;
    double patience = 0.1;
    for (const Job& job : running) {
      watched.push_back({job.descriptor(), POLLIN, 0});
      patience = std::clamp(job.seconds_left(), 0.001, patience);
    }
    poll(watched.data(), watched.size(), static_cast<int>(1000 * patience));
    auto watch = watched.begin();
    running.remove_if([&](Job& job) {
      const bool has_news = (watch++)->revents != 0;
      if (has_news && job.advance()) {
        folder.store(job.run(), job.outcome());
        ++done;
        failed += job.outcome().figures ? 0 : 1;
        return true;
      }
      job.kill_if_late();
      return false;
    });
    if (!console.wants_progress()) continue;
    console.show_progress(fmt::format("[{:<{}}] {} of {} runs, {} without a result",
                                      std::string(bar_width * done / runs.size(), '#'), bar_width,
                                      done, runs.size(), failed));
  }
}

}  // namespace loosen::cli::bench
