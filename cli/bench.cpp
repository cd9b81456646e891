#include <set>

#include <fmt/format.h>

#include "loosen/cli/bench/design.h"
#include "loosen/cli/bench/runner.h"
#include "loosen/cli/commands.h"
#include "loosen/cli/options.h"
#include "loosen/cli/output_file.h"
#include "loosen/output/scores.h"
#include "loosen/parser/words.h"

namespace loosen::cli {
namespace {

using namespace bench;

constexpr std::array report_names{"results.csv", "properties", "tables.md", "tables.tex", "report.html"};

std::string details() {
  return R"(
MANIFEST is a CSV with the columns name, domain, problem, plan and optionally planner, or a Downward
Lab experiment folder. The same command resumes; a run whose files or options changed is run again.
Without MANIFEST, the experiment stored in the folder is used.
)" + method_list("") +
         R"(
Examples:
  loosen bench plans.csv --methods prf,kk,reorder -o results --jobs 4
  loosen bench plans.csv --methods reorder -o results --slurm
  loosen bench plans.csv --methods reorder -o part1 --shard 1/2
  loosen bench --merge part1 part2 -o results
)";
}

std::vector<Option> options() {
  std::vector<Option> all = method_options();
  for (Option& option : all) {
    if (option.name == "threads") option.help = "Threads for each run (default 1)";
  }
  all.insert(all.begin(),
             {{"output,o", "DIR", "The folder for the results and reports"},
              {"methods", "A,B,...", "Default prf"},
              {"jobs,j", "N", "Runs at once (default: the cores over --threads)"},
              {"memory-limit", "MB", "For each run (default 4096)"},
              {"kill-after", "SECONDS", "When a run counts as timed out (default: 1.1 times --time-limit, plus 1)"},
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
  const double count = slash == std::string::npos ? 0 : parser::to_number(shard.substr(slash + 1)).value_or(0);
  if (shard.find_first_not_of("0123456789/") != std::string::npos || count < 1 || count > 1e9 || index < 0 ||
      index > count) {
    throw UsageError("--shard takes I/N with I from 1 to N, not " + parser::in_quotes(shard));
  }
  std::vector<const Run*> own;
  const auto stride = static_cast<std::size_t>(count);
  for (std::size_t i = (static_cast<std::size_t>(index) + stride - 1) % stride; i < runs.size(); i += stride)
    own.push_back(runs[i]);
  return own;
}

void write_reports(const Experiment& experiment, const Folder& folder, Console& console) {
  std::vector<output::RunRow> rows;
  std::map<std::string, std::size_t> statuses;
  for (const Run& run : experiment.runs) {
    output::RunRow& row = rows.emplace_back(folder.find(run).value_or(run.row));
    if (row.status.empty()) row.status = "missing";
    ++statuses[row.status];
  }
  const std::vector<output::Table> tables = output::score_tables(rows);
  std::string markdown;
  std::string latex;
  for (const output::Table& table : tables) {
    markdown += to_markdown(table);
    latex += to_latex(table);
  }
  const std::array texts{to_csv(results_table(rows)), lab_properties(rows), markdown, latex, score_report(rows)};
  for (std::size_t i = 0; i < texts.size(); ++i) write_output(folder.path() / report_names.at(i), texts.at(i));
  std::string counts;
  for (const auto& [status, count] : statuses)
    counts += fmt::format("{}{} {}", counts.empty() ? "" : ", ", count, status);
  console.say(to_text(tables.front()) + counts + "; see " + (folder.path() / "report.html").string());
}

ExitCode run_bench(const Arguments& arguments) {
  if (arguments.text("output").value_or("").empty()) throw UsageError("bench needs a folder for its results: -o DIR");
  const std::array modes{arguments.has("merge"), arguments.has("shard"), arguments.has("slurm")};
  if (std::count(modes.begin(), modes.end(), true) > 1) throw UsageError("give one of --shard, --merge and --slurm");
  Console console(arguments.has("quiet"));
  const Folder folder(*arguments.text("output"));
  std::vector<std::string> manifests;
  std::vector<Folder> shards;
  for (const std::string& file : arguments.files()) {
    if (Folder(file).has_experiment()) {
      shards.emplace_back(file);
    } else {
      manifests.push_back(file);
    }
  }
  if (manifests.size() > 1 || (manifests.empty() && shards.empty() && !folder.has_experiment()))
    throw UsageError("expected one MANIFEST; see --help");
  if (manifests.empty()) {
    std::vector<Option> fixed = method_options();
    fixed.insert(fixed.end(), {{"methods"}, {"kill-after"}, {"memory-limit"}});
    for (const Option& option : fixed) {
      if (arguments.has(option.name))
        throw UsageError("--" + option.name + " needs a MANIFEST; a stored experiment keeps its own options");
    }
  }
  const Experiment experiment = !manifests.empty() ? design_experiment(manifests.front(), arguments, console)
                                                   : (shards.empty() ? folder : shards.front()).load();
  std::vector<const Run*> runs = distinct_runs(experiment);
  const std::size_t total = runs.size();
  if (const auto shard = arguments.text("shard")) runs = shard_of(runs, *shard);
  const std::size_t jobs =
      arguments.count("jobs", 1, 1000)
          .value_or(std::max<std::size_t>(1, available_cores() / std::max<std::size_t>(1, experiment.limits.threads)));
  for (const char* name : report_names) {
    if (std::filesystem::exists(folder.path() / name)) check_output(folder.path() / name, input_files(arguments));
  }
  if (!manifests.empty() || !shards.empty()) folder.save(experiment);

  for (const Folder& shard : shards) {
    for (const Run* run : runs) folder.adopt(*run, shard);
  }
  const std::size_t finished = std::erase_if(runs, [&](const Run* run) { return folder.find(*run).has_value(); });
  console.say(fmt::format("{} runs are already done, and {} are {}", finished, runs.size(),
                          arguments.has("merge") ? "missing" : "to do"));
  if (arguments.has("slurm") && !runs.empty())
    run_on_slurm(experiment.limits, total, arguments.has("memory-limit"), folder, console);
  if (!arguments.has("slurm") && !arguments.has("merge")) run_locally(runs, experiment.limits, jobs, folder, console);
  if (!arguments.has("shard")) write_reports(experiment, folder, console);
  return ExitCode::success;
}

}  // namespace

const Command bench_command{"bench", "MANIFEST -o DIR", "Run many plans and methods, and score them as in the IPC",
                            details, options,           run_bench};

}  // namespace loosen::cli
