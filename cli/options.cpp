#include "cli/options.h"

#include <fmt/format.h>

#include "cli/outputs.h"
#include "loosen/invariant.h"
#include "output/wording.h"

namespace loosen::cli {
namespace {

Source durations_file(const std::string& value) {
  try {
    return Source::read(value);
  } catch (const parser::InputError& error) {
    throw UsageError(std::string(error.what()) +
                     " (--durations takes unit, cost, written or a file)");
  }
}

std::string progress_line(const Progress& progress, Seconds elapsed) {
  const Objective objective = progress.objective;
  const std::string best =
      progress.best == never ? "none yet" : measure_of(objective).text_of(progress.best);
  const std::string bound =
      progress.lower_bound == 0
          ? ""
          : ", lower bound " + measure_of(objective).text_of(progress.lower_bound);
  return fmt::format("{}: best {}{}, {:.1f} s (Ctrl-C takes the best)", measure_of(objective).noun,
                     best, bound, elapsed.count());
}

}  // namespace

std::vector<Option> options_in(std::initializer_list<pipeline::OptionGroup> groups) {
  std::vector<Option> options;
  for (const pipeline::OptionRow& row : pipeline::option_table()) {
    if (std::ranges::count(groups, row.group) == 0) continue;
    options.push_back({std::string(row.name), std::string(row.placeholder), std::string(row.help),
                       row.kind >= pipeline::ValueKind::files});
  }
  return options;
}

std::vector<Option> input_options() {
  return options_in({pipeline::OptionGroup::input});
}

std::vector<Option> method_options() {
  return options_in({pipeline::OptionGroup::input, pipeline::OptionGroup::search});
}

std::vector<Option> change_options() {
  return options_in({pipeline::OptionGroup::change});
}

std::vector<Option> options_of_any_method() {
  using enum pipeline::OptionGroup;
  return options_in({input, search, change});
}

std::vector<Option> recovery_options() {
  using enum pipeline::OptionGroup;
  std::vector<Option> options = options_in({recovery});
  options.push_back({"time-limit", "SECONDS", "Wall clock for each repair (default 10)"});
  std::ranges::move(only(options_in({search}), {"threads", "seed"}), std::back_inserter(options));
  std::ranges::move(input_options(), std::back_inserter(options));
  return options;
}

std::vector<Option> result_options(std::vector<Option> own) {
  std::ranges::move(output_options(result_formats()), std::back_inserter(own));
  using enum pipeline::OptionGroup;
  std::ranges::move(options_in({input, search, result}), std::back_inserter(own));
  return own;
}

std::vector<Option> only(std::vector<Option> options,
                         std::initializer_list<std::string_view> names) {
  std::erase_if(options,
                [&](const Option& option) { return std::ranges::count(names, option.name) == 0; });
  return options;
}

std::vector<std::string> input_files(const Arguments& arguments) {
  std::vector<std::string> files = arguments.files();
  for (const std::string_view option : {"durations", "non-concurrent", "constraints"}) {
    for (const std::string& file : arguments.texts(std::string(option))) {
      if (option != "durations" || !pipeline::duration_words().contains(file))
        files.push_back(file);
    }
  }
  return files;
}

void require_task_files(const Arguments& arguments, bool more_plans) {
  const std::size_t count = arguments.files().size();
  if (count < 3 || (count > 3 && !more_plans)) {
    const char* hint = count == 2 ? "; give - to read the plan from standard input"
                       : count > 3
                           ? "; give one plan, or use 'compare' for several, and -o for the output"
                           : "; see --help";
    throw UsageError("expected DOMAIN PROBLEM PLAN, found " + output::counted(count, "file") +
                     hint);
  }
  const std::vector<std::string> files = input_files(arguments);
  if (std::count(files.begin(), files.end(), "-") > 1)
    throw UsageError("only one file can come from standard input");
}

Inputs read_inputs(const Arguments& arguments) {
  LOOSEN_ASSERT(arguments.files().size() == 3);
  return Inputs::read(arguments.files()[0], arguments.files()[1], arguments.files()[2]);
}

Options library_options(const Arguments& arguments, Console& console) {
  Options options = options_from(arguments.given(), pipeline::Spelling::flag);
  options.interrupt = &InterruptGuard::flag();
  options.may_detach_threads = true;

  if (const auto durations = arguments.text("durations"); durations && !options.durations)
    options.durations = durations_file(*durations);
  for (const std::string& file : arguments.texts("non-concurrent"))
    options.non_concurrent.push_back(Source::read(file));
  for (const std::string& file : arguments.texts("constraints"))
    options.constraints.push_back(Source::read(file));
  options.shares_side_files = arguments.is_bench_run;
  // Planners can be compared only on the same durations, whatever each of them prints.
  if (arguments.is_bench_run && !options.durations) options.durations = Durations::unit;

  options.on_warning = [&console](const Warning& warning) {
    console.warn(warning.text, warning.drops_constraint);
  };
  options.on_progress = [&console,
                         started = SearchOptions::Clock::now()](const Progress& progress) {
    if (console.wants_progress())
      console.show_progress(progress_line(progress, SearchOptions::Clock::now() - started));
  };
  return options;
}

std::string method_list(std::string_view command) {
  std::string text = "\nMethods:\n";
  for (const Method& method : all_methods()) {
    if (command.empty() ? method.repairs : method.command != command) continue;
    std::string name(method.name);
    if (!command.empty()) {
      name = method.minimizes ? "--minimize " + std::string(measure_of(*method.minimizes).name)
                              : "--method " + name;
    }
    text += output::wrapped(fmt::format("  {:<22}{}", name, method.summary), 24);
  }
  return text;
}

}  // namespace loosen::cli
