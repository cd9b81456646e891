#include "cli/bench/reports.h"

#include <map>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/bench/figure_files.h"
#include "cli/output_file.h"
#include "cli/say_wrapped.h"
#include "output/caveats.h"
#include "output/runs/row_groups.h"
#include "output/scores.h"
#include "output/wording.h"
#include "pipeline/stated_options.h"

namespace loosen::cli::bench {
namespace {

using output::RunRow;

/// More would push the scores off the screen.
constexpr std::size_t most_warnings_printed = 10;

/// Such as "1 no-plan, 7 ok".
std::string status_counts(const std::vector<RunRow>& rows) {
  std::map<std::string, std::size_t> counts;
  for (const RunRow& row : rows) ++counts[row.status];
  std::vector<std::string> parts;
  for (const auto& [status, count] : counts) parts.push_back(fmt::format("{} {}", count, status));
  return fmt::format("{}", fmt::join(parts, ", "));
}

/// Read from the runs' own command lines, which a folder of any version has. A file goes by its
/// name, since its path means nothing to a reader elsewhere.
pipeline::GivenOptions options_of_runs(const Experiment& experiment) {
  std::map<std::string, std::set<std::string>> values;
  for (const Run& run : experiment.runs) {
    for (const std::string& word : run.arguments) {
      if (!word.starts_with("--")) continue;
      const std::size_t equals = word.find('=');
      const std::string value = equals == std::string::npos ? "" : word.substr(equals + 1);
      values[word.substr(0, equals).substr(2)].insert(std::filesystem::path(value).filename());
    }
  }
  pipeline::GivenOptions given;
  for (const auto& [option, own] : values)
    given.emplace(option, fmt::format("{}", fmt::join(own, " and ")));
  given.emplace("durations", "unit");
  return given;
}

Setup setup_of(const Experiment& experiment, const std::vector<RunRow>& rows) {
  Setup setup{pipeline::stated_options(options_of_runs(experiment)),
              pipeline::stated_methods(output::distinct(output::row_list(rows), &RunRow::method))};
  setup.settings.push_back({"each run", fmt::format("killed after {} s, or past {} MB",
                                                    output::number_text(experiment.limits.seconds),
                                                    experiment.limits.megabytes)});
  for (const output::Tally& build : output::tally_builds(rows))
    setup.settings.push_back(
        {"version", output::counted(build.runs, "run") + " by loosen " + build.text});
  return setup;
}

std::string tally_line(const output::Tally& tally) {
  const std::string others =
      tally.runs == 1 ? "" : " and " + output::counted(tally.runs - 1, "other run");
  return output::one_line(tally.first_run + others + ": " + tally.text);
}

}  // namespace

RunRow row_of(const Run& run, const Folder& folder) {
  std::optional<RunRow> row = folder.find(run);
  if (!row) {
    RunRow missing = run.row;
    missing.status = "missing";
    return missing;
  }
  row->warnings.insert(row->warnings.begin(), run.row.warnings.begin(), run.row.warnings.end());
  return *row;
}

void write_reports(const Experiment& experiment, const std::vector<RunRow>& rows,
                   const Folder& folder, Console& console) {
  const Setup setup = setup_of(experiment, rows);
  const std::array texts{to_csv(results_table(rows)), lab_properties(rows),
                         score_markdown(rows, setup), score_latex(rows, setup),
                         score_page(rows, setup)};
  static_assert(std::tuple_size_v<decltype(texts)> == report_names.size());
  for (std::size_t i = 0; i < texts.size(); ++i)
    write_output(folder.path() / report_names.at(i), texts.at(i));
  write_figures(score_figures(rows), folder.path() / "figures");
  console.say(score_summary(rows));
  say_wrapped(console,
              status_counts(rows) + "; see " + (folder.given_path() / "report.html").string());
}

void print_warnings(const std::vector<RunRow>& rows, Console& console) {
  const std::vector<output::Tally> builds = output::tally_builds(rows);
  if (builds.size() > 1) {
    std::vector<std::string> parts;
    for (const output::Tally& build : builds)
      parts.push_back(output::counted(build.runs, "run") + " by " + build.text);
    console.warn(
        fmt::format("the runs are by different builds of loosen: {}", fmt::join(parts, ", ")));
  }
  const std::vector<output::Tally> warnings = output::tally_warnings(rows);
  const std::size_t printed = std::min(warnings.size(), most_warnings_printed);
  for (const output::Tally& warning : std::span(warnings).first(printed))
    console.warn(tally_line(warning));
  if (printed < warnings.size())
    console.say("the reports list " + output::counted(warnings.size() - printed, "more warning"));
  const std::vector<output::Tally> errors = output::tally_errors(rows);
  for (const output::Tally& error :
       std::span(errors).first(std::min(errors.size(), most_warnings_printed)))
    say_wrapped(console, "error in " + tally_line(error));
}

}  // namespace loosen::cli::bench
