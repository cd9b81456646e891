// Slurm does the scheduling. Each task of the array runs one shard of the stored experiment into
// the shared folder.
#include <cmath>

#include <fmt/format.h>

#include "cli/bench/job.h"
#include "cli/bench/runner.h"
#include "cli/exit_code.h"
#include "cli/output_file.h"
#include "output/escape.h"

namespace loosen::cli::bench {

void run_on_slurm(const Limits& limits, std::size_t runs, const Folder& folder, Console& console) {
  // Slurm takes seconds to start a task, and by default allows 1,000 in an array.
  constexpr double seconds_a_task = 300;
  constexpr double most_tasks = 1000;
  const auto count = static_cast<double>(runs);
  const double tasks = std::min(
      count, std::clamp(std::ceil(count * limits.seconds / seconds_a_task), 4.0, most_tasks));
  // Checking and measuring a plan each take about as long as the method needs to load it.
  const double seconds_a_run = 3 * limits.seconds;
  const double minutes =
      std::ceil((std::ceil(count / tasks) * seconds_a_run + 2 * least_check_seconds) / 60) + 2;
  // The task's own `bench` runs beside the run.
  constexpr std::size_t own_megabytes = 100;
  const std::string memory =
      limits.reserve_memory ? fmt::format("#SBATCH --mem={}M\n", limits.megabytes + own_megabytes)
                            : "";
  // The log is opened by the shell, because Slurm reads % in a path as a pattern.
  const std::string script = fmt::format(
      "#!/bin/sh\n#SBATCH --job-name=loosen\n#SBATCH --array=1-{0:.0f}\n#SBATCH "
      "--cpus-per-task={1}\n#SBATCH "
      "--time={2:.0f}\n{3}#SBATCH --output=/dev/null\n"
      "exec >{4}/slurm/\"$SLURM_ARRAY_TASK_ID.log\" 2>&1\nexec {5} bench --output {4} --jobs 1 "
      "--shard "
      "\"$SLURM_ARRAY_TASK_ID/{0:.0f}\"\n",
      tasks, limits.threads, minutes, memory, output::shell_word(folder.path().string()),
      output::shell_word(own_program()));
  std::filesystem::create_directories(folder.job_path().parent_path());
  const std::string path = folder.job_path();
  write_output(path, script);

  console.say(fmt::format("submitting an array of {:.0f} tasks and waiting", tasks));
  Process sbatch("sbatch", {"sbatch", "--wait", path}, 0);
  for (std::size_t shown = 0; sbatch.read(); shown = sbatch.output().size()) {
    if (sbatch.output().starts_with("Submitted"))
      console.say(sbatch.output().substr(shown, sbatch.output().find('\n', shown) - shown));
  }
  const Process::Ending ending = sbatch.wait();
  if (ending.code == 0 && ending.signal == 0) return;
  const std::string& said = sbatch.output();
  if (said.find("Submitted") == std::string::npos)
    throw UsageError("sbatch failed: " + said.substr(0, said.find_last_not_of('\n') + 1));
  console.warn("some Slurm tasks failed; their logs are in " +
               folder.job_path().parent_path().string());
}

}  // namespace loosen::cli::bench
