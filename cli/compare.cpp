#include <sys/stat.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/options.h"
#include "cli/output_file.h"
#include "cli/outputs.h"
#include "cli/say_wrapped.h"
#include "output/comparison.h"
#include "output/phrases.h"
#include "pipeline/compare_plans.h"

namespace loosen::cli {
namespace {

std::string compare_details() {
  return method_list("") + R"(
The time limit holds for each search. Ctrl-C ends the running search, and leaves
the later ones no time. Several plans must be for the same task.

Examples:
  loosen compare domain.pddl problem.pddl sas_plan
  loosen compare domain.pddl problem.pddl sas_plan --methods prf,improve
  loosen compare domain.pddl problem.pddl sas_plan.1 sas_plan.2 -o plans.html
)";
}

std::vector<Option> compare_options() {
  std::vector<Option> all = options_of_any_method();
  all.insert(all.begin(),
             {"methods", "A,B,...", "Default: all that suit the plan, but those of improve"});
  const std::vector<Option> of_output = output_options(names_of(output::comparison_formats));
  all.insert(all.begin(), of_output.begin(), of_output.end());
  return all;
}

output::Comparison comparison_of(const Arguments& arguments, Console& console) {
  const pipeline::GivenOptions given = arguments.given();
  const std::vector<const Method*> chosen = methods_from(given, pipeline::Spelling::flag);
  Options options = library_options(arguments, console);
  options.detail = Detail::annotated;
  // A warning is judged once the table is complete, since a failed row is one too.
  options.strict = false;
  // While a plan is read, Ctrl-C has no result to take, and ends the program.
  std::optional<InterruptGuard> guard;
  options.on_loaded = [&](const Plan&) { guard.emplace(); };

  const Source domain = Source::read(arguments.files()[0]);
  const Source problem = Source::read(arguments.files()[1]);
  std::vector<pipeline::LazySource> plans;
  for (const std::string& path : std::span(arguments.files()).subspan(2)) plans.push_back({path});
  output::Comparison comparison;
  const auto add = [&](const std::string& plan, const std::vector<Trial>& trials) {
    guard.reset();
    output::add_plan(comparison, plan, trials);
  };
  comparison.setup = compare_plans(domain, problem, plans, options, chosen, given, add);
  return comparison;
}

/// Of the plans and methods without a result.
std::vector<std::string> failures_in(const output::Comparison& comparison) {
  std::vector<std::string> failures;
  for (const output::ComparedPlan& plan : comparison.plans) {
    for (const auto& [row, cutoff] : plan.runs) {
      if (row.figures) continue;
      failures.push_back((row.method == no_method ? "" : row.method + ": ") + row.message);
    }
  }
  return failures;
}

/// Whether standard output and standard error go to one terminal, pipe or file.
bool streams_are_joined() {
  if (isatty(STDOUT_FILENO) != 0 && isatty(STDERR_FILENO) != 0) return true;
  struct stat out {};
  struct stat err {};
  return fstat(STDOUT_FILENO, &out) == 0 && fstat(STDERR_FILENO, &err) == 0 &&
         out.st_dev == err.st_dev && out.st_ino == err.st_ino;
}

/// The console leaves a warning of several lines as it is.
std::string fitted_warning(const std::string& failure) {
  const std::string prefix = "warning: ";
  std::string lines = output::terminal_paragraph(prefix + failure);
  lines.pop_back();
  return lines.substr(prefix.size() - (lines.starts_with(prefix) ? 0 : 1));
}

ExitCode run_compare(const Arguments& arguments, Console& console) {
  require_task_files(arguments, true);
  const std::vector<Output> outputs =
      outputs_of(arguments, names_of(output::comparison_formats), console);
  const bool is_table = outputs.size() == 1 && outputs[0].format == 0;
  const bool is_on_screen = is_table && outputs[0].path == "-";
  const output::Comparison comparison = comparison_of(arguments, console);
  // The table gives each reason itself.
  const bool is_plain_table = is_table && !arguments.has("strict");
  if (!is_plain_table || !is_on_screen || !streams_are_joined()) {
    for (const std::string& failure : failures_in(comparison))
      console.warn(is_plain_table && console.is_terminal() ? fitted_warning(failure) : failure);
  }
  console.enforce_strictness();
  console.clear_progress();
  for (const auto& [path, format] : outputs)
    write_output(path, output::comparison_formats.at(format).write(comparison));

  if (is_on_screen) return ExitCode::success;
  say_wrapped(console, output::comparison_summary(comparison));
  for (const std::string& note : output::cut_short_notes(comparison)) say_wrapped(console, note);
  return ExitCode::success;
}

}  // namespace

const Command compare_command{"compare",
                              "DOMAIN PROBLEM PLAN...",
                              "Run every method on one plan or several, side by side",
                              compare_details,
                              compare_options,
                              run_compare};

}  // namespace loosen::cli
