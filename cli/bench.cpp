#include <set>

#include <fmt/format.h>

#include "cli/bench/build_id.h"
#include "cli/bench/design.h"
#include "cli/bench/merge.h"
#include "cli/bench/reports.h"
#include "cli/bench/resume_notice.h"
#include "cli/bench/runner.h"
#include "cli/commands.h"
#include "cli/options.h"
#include "cli/output_file.h"
#include "cli/say_wrapped.h"
#include "output/wording.h"
#include "parser/words.h"

namespace loosen::cli {
namespace {

using namespace bench;

std::string bench_details() {
  return R"(
MANIFEST is a CSV with the columns name, domain, problem, plan and optionally
planner, best_known and runtime; or a Downward Lab experiment folder.
DIR/report.html ranks the planners on their plans as given, by the problem's
metric, and on parallel makespan. DIR/figures has its plots.

The same command resumes; a run is made again if its files, its options or the
program changed. Without MANIFEST, the experiment stored in the folder is used,
with all its runs.
)" + method_list("") +
         R"(  none                  the plan as it is written

Examples:
  loosen bench plans.csv --methods none -o results
  loosen bench plans.csv --methods prf,kk,reorder -o results --jobs 4
  loosen bench plans.csv --methods reorder -o results --slurm
  loosen bench plans.csv --methods reorder -o part1 --shard 1/2
  loosen bench --merge part1 part2 -o results
)";
}

std::vector<Option> bench_options() {
  std::vector<Option> all = options_of_any_method();
  for (Option& option : all) {
    if (option.name == "threads") option.help = "Threads for each run (default 1)";
  }
  all.insert(
      all.begin(),
      {{"output,o", "DIR", "The folder for the results and reports"},
       {"methods", "A,B,...", "Default prf"},
       {"jobs,j", "N", "Runs at once (default: the cores over --threads)"},
       {"memory-limit", "MB", "For each run (default 4096)"},
       {"kill-after", "SECONDS",
        "When a run counts as timed out (default: 1.1 times --time-limit, plus 1)"},
       {"shard", "I/N", "Run only every Nth run, from the Ith, and write no reports"},
       {"merge", "", "Run nothing; write the reports from this folder and the shard folders given"},
       {"slurm", "", "Run as a Slurm job array, wait for it, and merge"}});
  return all;
}

/// The first run of each key: two rows with the same files share one run.
std::vector<const Run*> distinct_runs(const Experiment& experiment) {
  std::vector<const Run*> runs;
  std::set<std::string_view> keys;
  for (const Run& run : experiment.runs) {
    if (keys.insert(run.key).second) runs.push_back(&run);
  }
  return runs;
}

/// Shards 0 and N are the same, so schedulers may count from either end.
std::vector<const Run*> shard_of(const std::vector<const Run*>& runs, const std::string& shard) {
  const std::size_t slash = shard.find('/');
  const double index = parser::to_number(shard.substr(0, slash)).value_or(-1);
  const double count =
      slash == std::string::npos ? 0 : parser::to_number(shard.substr(slash + 1)).value_or(0);
  if (shard.find_first_not_of("0123456789/") != std::string::npos || count < 1 || count > 1e9 ||
      index < 0 || index > count) {
    throw UsageError("--shard takes I/N with I from 1 to N, not " + parser::in_quotes(shard));
  }
  std::vector<const Run*> own;
  const auto stride = static_cast<std::size_t>(count);
  for (std::size_t i = (static_cast<std::size_t>(index) + stride - 1) % stride; i < runs.size();
       i += stride)
    own.push_back(runs[i]);
  return own;
}

/// The files of the command line.
struct BenchInputs {
  std::optional<std::string> manifest;
  std::vector<Folder> shards;
};

BenchInputs inputs_of(const Arguments& arguments, const Folder& folder) {
  const char* const usage = "expected one MANIFEST; see --help";
  BenchInputs inputs;
  for (const std::string& file : arguments.files()) {
    if (Folder(file).has_experiment()) {
      inputs.shards.emplace_back(file);
    } else if (inputs.manifest) {
      throw UsageError(usage);
    } else {
      inputs.manifest = file;
    }
  }
  if (inputs.manifest) return inputs;
  if (inputs.shards.empty() && !folder.has_experiment()) throw UsageError(usage);
  std::vector<Option> fixed = options_of_any_method();
  fixed.insert(fixed.end(), {{"methods"}, {"kill-after"}, {"memory-limit"}});
  for (const Option& option : fixed) {
    if (arguments.has(option.name))
      throw UsageError("--" + option.name +
                       " needs a MANIFEST; a stored experiment keeps its own options");
  }
  return inputs;
}

/// A manifest asks what this program does, so other builds' runs are made again. Only reading a
/// stored experiment, or merging, keeps them.
void settle_other_builds(const Experiment& experiment, const std::vector<const Run*>& runs,
                         bool keep, const Folder& folder, Console& console) {
  std::vector<const Run*> foreign;
  for (const Run* run : runs) {
    const std::optional<output::RunRow> outcome = folder.find(*run);
    if (outcome && outcome->build != this_build()) foreign.push_back(run);
  }
  if (foreign.empty()) return;
  const std::string what = output::counted(foreign.size(), "run") + " by another build of loosen";
  if (keep) {
    say_wrapped(console, "keeping " + what + "; a MANIFEST without --merge makes such runs again");
    return;
  }
  folder.set_aside(experiment, foreign);
  say_wrapped(console, "moved " + what + " to " + (folder.given_path() / "superseded").string());
}

/// Of the rows that share one of these runs.
std::vector<output::RunRow> rows_of(const Experiment& experiment,
                                    const std::vector<const Run*>& runs, const Folder& folder) {
  std::set<std::string_view> keys;
  for (const Run* run : runs) keys.insert(run->key);
  std::vector<output::RunRow> rows;
  for (const Run& run : experiment.runs) {
    if (keys.contains(run.key)) rows.push_back(row_of(run, folder));
  }
  return rows;
}

ExitCode run_bench(const Arguments& arguments, Console& console) {
  if (arguments.text("output").value_or("").empty())
    throw UsageError("bench needs a folder for its results: -o DIR");
  const std::array modes{arguments.has("merge"), arguments.has("shard"), arguments.has("slurm")};
  if (std::count(modes.begin(), modes.end(), true) > 1)
    throw UsageError("give one of --shard, --merge and --slurm");
  const Folder folder(*arguments.text("output"));
  const auto [manifest, shards] = inputs_of(arguments, folder);
  const Experiment experiment = manifest ? design_experiment(*manifest, arguments, console)
                                         : (shards.empty() ? folder : shards.front()).load();
  std::vector<const Run*> runs = distinct_runs(experiment);
  if (const auto shard = arguments.text("shard")) runs = shard_of(runs, *shard);
  const std::size_t jobs = arguments.count("jobs", 1, 1000)
                               .value_or(std::max<std::size_t>(
                                   1, pipeline::available_cores() /
                                          std::max<std::size_t>(1, experiment.limits.threads)));
  for (const char* name : report_names) {
    if (std::filesystem::exists(folder.path() / name))
      check_output(folder.path() / name, input_files(arguments));
  }

  for (const Folder& shard : shards) warn_of_other_experiment(shard, experiment, console);
  const bool replaces_experiment = manifest || !shards.empty();
  if (replaces_experiment && arguments.has("merge") && folder.has_experiment())
    warn_of_other_experiment(folder, experiment, console);
  if (replaces_experiment) folder.save(experiment);
  for (const Folder& shard : shards) merge_shard(shard, experiment, runs, folder);
  settle_other_builds(experiment, runs, !manifest || arguments.has("merge"), folder, console);

  std::vector<const Run*> to_do = runs;
  const std::size_t finished =
      std::erase_if(to_do, [&](const Run* run) { return folder.find(*run).has_value(); });
  console.say(fmt::format("{} runs are already done, and {} are {}", finished, to_do.size(),
                          arguments.has("merge") ? "missing" : "to do"));
  if (!arguments.has("merge") && !to_do.empty()) {
    const ResumeNotice notice(arguments);
    if (arguments.has("slurm")) {
      run_on_slurm(experiment.limits, runs.size(), folder, console);
    } else {
      run_locally(to_do, experiment.limits, jobs, folder, console);
    }
  }

  const std::vector<output::RunRow> rows = rows_of(experiment, runs, folder);
  if (!arguments.has("shard")) write_reports(experiment, rows, folder, console);
  print_warnings(rows, console);
  console.enforce_strictness();
  return ExitCode::success;
}

}  // namespace

const Command bench_command{
    "bench",       "MANIFEST -o DIR", "Run many plans and methods, and score them as in the IPC",
    bench_details, bench_options,     run_bench};

}  // namespace loosen::cli
