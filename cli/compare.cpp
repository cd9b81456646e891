#include <array>

#include <sys/stat.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/options.h"
#include "cli/output_file.h"
#include "cli/say_wrapped.h"
#include "output/comparison.h"
#include "output/phrases.h"
#include "parser/encoding.h"
#include "pipeline/stated_options.h"

namespace loosen::cli {
namespace {

using output::ComparedPlan;

struct ComparisonFormat {
  /// Also its extension, but for the first, which is the default.
  std::string_view name;
  std::string (*write)(const output::Comparison&);
};

constexpr std::array comparison_formats{ComparisonFormat{"table", output::comparison_for_terminal},
                                        ComparisonFormat{"json", output::comparison_json},
                                        ComparisonFormat{"html", output::comparison_page},
                                        ComparisonFormat{"csv", output::comparison_csv}};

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
  std::vector<Option> all = method_options();
  all.insert(all.begin(),
             {{"output,o", "FILE",
               "Where to write the table (default: standard output). May be repeated", true},
              {"format", "NAME",
               "table, json, html or csv (default: by the extension of --output, else table)"},
              {"methods", "A,B,...", "Default: all that suit the plan, but those of improve"}});
  for (Option& option : change_options()) all.push_back(std::move(option));
  return all;
}

class Comparer {
 public:
  Comparer(const Arguments& arguments, Console& console)
      : arguments_(arguments),
        console_(console),
        methods_(arguments.has("methods") ? listed_methods(arguments)
                                          : std::vector<const Method*>()),
        options_(library_options(arguments, console)),
        domain_(Source::read(arguments.files()[0])),
        problem_(Source::read(arguments.files()[1])) {
    require_use_of_change_options(arguments, methods_);
    options_.detail = Detail::annotated;
    options_.on_loaded = [this](const Plan& plan) {
      guard_.emplace();
      format_ = plan.format();
    };
    // A warning is judged once the table is complete, since a failed row is one too.
    options_.strict = false;
  }

  /// Throws the first failure if nothing at all has a result.
  output::Comparison run() {
    comparison_.settings = {{"domain", domain_.name()}, {"problem", problem_.name()}};
    for (const std::string& path : std::span(arguments_.files()).subspan(2)) add_plan(path);
    const auto has_result = [](const ComparedPlan& plan) { return plan.input.has_value(); };
    if (std::ranges::none_of(comparison_.plans, has_result)) std::rethrow_exception(first_error_);
    state_options();
    comparison_.methods = pipeline::stated_methods(output::method_names(comparison_));
    return comparison_;
  }

  /// Of the plans and methods without a result.
  [[nodiscard]] const std::vector<std::string>& failures() const { return failures_; }

 private:
  void add_plan(const std::string& path) {
    comparison_.plans.push_back({path});
    format_.clear();
    try {
      for (const Attempt& attempt :
           compare({domain_, problem_, Source::read(path)}, options_, methods_))
        add_run(attempt);
    } catch (const std::exception&) {
      add_failure("-", std::current_exception());
    }
    guard_.reset();
    output::state_plan(comparison_, format_);
  }

  void add_run(const Attempt& attempt) {
    if (attempt.result) {
      output::add_result(comparison_, *attempt.result, attempt.time.count(), attempt.cutoff);
    } else {
      add_failure(std::string(attempt.method->name), attempt.error, attempt.cutoff);
    }
  }

  void add_failure(const std::string& method, const std::exception_ptr& error,
                   Cutoff cutoff = Cutoff::none) {
    if (!first_error_) first_error_ = error;
    const Failure failure = failure_of(error);
    failures_.push_back((method == "-" ? "" : method + ": ") + failure.message);
    output::add_failure(comparison_,
                        {.method = method, .status = failure.status, .message = failure.message},
                        cutoff);
  }

  void state_options() {
    pipeline::GivenOptions given{{"threads", std::to_string(options_.threads)}};
    for (const Option& option : compare_options()) {
      if (const auto value = arguments_.text(option.name)) given.emplace(option.name, *value);
    }
    for (output::Statement& option : pipeline::stated_options(given))
      comparison_.settings.push_back(std::move(option));
  }

  const Arguments& arguments_;
  Console& console_;
  std::vector<const Method*> methods_;
  Options options_;
  Source domain_;
  Source problem_;
  std::optional<InterruptGuard> guard_;
  /// Of the plan at hand, once it is loaded.
  std::string format_;

  output::Comparison comparison_;
  std::vector<std::string> failures_;
  std::exception_ptr first_error_;
};

const ComparisonFormat& comparison_format(const Arguments& arguments, const std::string& output,
                                          Console& console) {
  const std::string path = parser::fold_case(output);
  std::vector<std::string_view> names;
  std::size_t by_extension = 0;
  for (const ComparisonFormat& format : comparison_formats) {
    if (path.ends_with("." + std::string(format.name))) by_extension = names.size();
    names.push_back(format.name);
  }
  const std::size_t chosen = arguments.choice("format", names).value_or(by_extension);
  warn_of_extension(arguments, output, names[chosen], names, console);
  return comparison_formats.at(chosen);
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
  std::vector<std::pair<std::string, const ComparisonFormat*>> outputs;
  for (const std::string& path : output_paths(arguments))
    outputs.emplace_back(path, &comparison_format(arguments, path, console));
  const bool is_table = outputs.size() == 1 && outputs[0].second == comparison_formats.data();
  const bool is_on_screen = is_table && outputs[0].first == "-";
  Comparer comparer(arguments, console);
  const output::Comparison comparison = comparer.run();
  // The table gives each reason itself.
  const bool is_plain_table = is_table && !arguments.has("strict");
  if (!is_plain_table || !is_on_screen || !streams_are_joined()) {
    for (const std::string& failure : comparer.failures())
      console.warn(is_plain_table && console.is_terminal() ? fitted_warning(failure) : failure);
  }
  console.enforce_strictness();
  console.clear_progress();
  for (const auto& [path, format] : outputs) write_output(path, format->write(comparison));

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
