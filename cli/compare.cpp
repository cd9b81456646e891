#include "loosen/cli/commands.h"
#include "loosen/cli/options.h"
#include "loosen/cli/output_file.h"
#include "loosen/output/comparison.h"
#include "loosen/parser/encoding.h"

namespace loosen::cli {
namespace {

using output::RunRow;

std::string compare_details() {
  return method_list("") + R"(
The time limit holds for each search. Several plans must be for the same task.

Examples:
  loosen compare domain.pddl problem.pddl sas_plan
  loosen compare domain.pddl problem.pddl sas_plan.1 sas_plan.2 --methods prf,reorder -o table.html
)";
}

std::vector<Option> compare_options() {
  std::vector<Option> all = method_options();
  all.insert(all.begin(),
             {{"output,o", "FILE", "Where to write the table (default: standard output)"},
              {"format", "NAME",
               "table, json or html (default: by the extension of --output, else table)"},
              {"methods", "A,B,...", "Default: all that suit the plan, but those of improve"}});
  for (Option& option : change_options()) all.push_back(std::move(option));
  return all;
}

class Comparison {
 public:
  Comparison(const Arguments& arguments, Console& console)
      : arguments_(arguments),
        console_(console),
        methods_(arguments.has("methods") ? listed_methods(arguments)
                                          : std::vector<const Method*>()),
        options_(library_options(arguments, console)),
        domain_(Source::read(arguments.files()[0])),
        problem_(Source::read(arguments.files()[1])) {
    require_use_of_change_options(arguments, methods_);
    options_.detail = Detail::annotated;
    options_.on_loaded = [this](const Plan&) { guard_.emplace(); };
    // A warning is judged once the table is complete, since a failed row is one too.
    options_.strict = false;
  }

  /// Throws the first failure if nothing at all has a result.
  std::vector<RunRow> run() {
    for (const std::string& path : std::span(arguments_.files()).subspan(2)) add_plan(path);
    const bool has_result =
        std::ranges::any_of(rows_, [](const RunRow& row) { return row.figures.has_value(); });
    if (!has_result) std::rethrow_exception(first_error_);
    for (const RunRow& row : rows_) {
      if (!row.figures) console_.warn((row.method == "-" ? "" : row.method + ": ") + row.message);
    }
    return rows_;
  }

 private:
  void add_plan(const std::string& path) {
    try {
      for (const Attempt& attempt :
           compare({domain_, problem_, Source::read(path)}, options_, methods_))
        add_row(path, attempt);
    } catch (const std::exception&) {
      add_failure(path, "-", std::current_exception());
    }
    guard_.reset();
  }

  void add_row(const std::string& path, const Attempt& attempt) {
    const std::string method(attempt.method->name);
    if (!attempt.result) {
      add_failure(path, method, attempt.error);
      return;
    }
    rows_.push_back({.name = path,
                     .method = method,
                     .status = "ok",
                     .figures = output::figures_of(*attempt.result),
                     .seconds = attempt.time.count(),
                     .warnings = attempt.result->warnings});
  }

  void add_failure(const std::string& path, const std::string& method,
                   const std::exception_ptr& error) {
    if (!first_error_) first_error_ = error;
    const Failure failure = failure_of(error);
    rows_.push_back(
        {.name = path, .method = method, .status = failure.status, .message = failure.message});
  }

  const Arguments& arguments_;
  Console& console_;
  std::vector<const Method*> methods_;
  Options options_;
  Source domain_;
  Source problem_;
  std::optional<InterruptGuard> guard_;
  std::vector<RunRow> rows_;
  std::exception_ptr first_error_;
};

ExitCode run_compare(const Arguments& arguments, Console& console) {
  require_task_files(arguments, true);
  const std::string path = arguments.text("output").value_or("-");
  const std::string folded = parser::fold_case(path);
  const std::vector<std::string_view> formats{"table", "json", "html"};
  const std::size_t format = arguments.choice("format", formats)
                                 .value_or(folded.ends_with(".json")   ? 1
                                           : folded.ends_with(".html") ? 2
                                                                       : 0);
  check_output(path, input_files(arguments));
  warn_of_extension(arguments, formats[format], formats, console);
  const std::vector<RunRow> rows = Comparison(arguments, console).run();
  console.enforce_strictness();
  write_output(path, format == 0   ? output::comparison_text(rows)
                     : format == 1 ? output::results_json(rows)
                                   : output::comparison_html(rows, arguments.files()[1]));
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
