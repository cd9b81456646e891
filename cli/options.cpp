#include "cli/options.h"

#include <array>
#include <filesystem>
#include <sstream>
#include <thread>

#include <fmt/format.h>
#include <sched.h>

#include "cli/output_file.h"
#include "output/wording.h"
#include "parser/encoding.h"
#include "parser/words.h"

namespace loosen::cli {
namespace {

std::variant<Durations, Source> durations_of(const std::string& value) {
  if (value == "unit") return Durations::unit;
  if (value == "cost") return Durations::cost;
  if (value == "written") return Durations::as_written;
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
      progress.best == never ? "none yet" : output::objective_value(objective, progress.best);
  const std::string bound =
      progress.lower_bound == 0
          ? ""
          : ", lower bound " + output::objective_value(objective, progress.lower_bound);
  return fmt::format(
      "{}: best {}{}, {:.1f} s (Ctrl-C takes the best)",
      objective == Objective::orderings ? "ordered pairs" : objective_name(objective), best, bound,
      elapsed.count());
}

/// In the order of `Objective`.
constexpr std::array<std::string_view, 3> objective_names{"makespan", "orderings", "cost"};

}  // namespace

std::string_view objective_name(Objective objective) {
  return objective_names.at(static_cast<std::size_t>(objective));
}

std::vector<std::string_view> format_names() {
  std::vector<std::string_view> names;
  for (const output::Format& format : output::all_formats()) names.push_back(format.name);
  return names;
}

std::vector<std::string> output_paths(const Arguments& arguments) {
  if (!arguments.has("output")) return {"-"};
  std::vector<std::string> paths = arguments.texts("output");
  for (const std::string& path : paths) check_output(path, input_files(arguments));
  return paths;
}

const output::Format& chosen_format(const Arguments& arguments, const std::string& output) {
  if (const auto named = arguments.choice("format", format_names()))
    return output::all_formats()[*named];
  const std::string path = parser::fold_case(output);
  for (const output::Format& format : output::all_formats()) {
    if (path.ends_with(format.extension) || path.ends_with("." + std::string(format.name)))
      return format;
  }
  return output::all_formats().front();
}

void warn_of_extension(const Arguments& arguments, const std::string& path, std::string_view format,
                       const std::vector<std::string_view>& formats, Console& console) {
  // Plans go by many names, so an extension that is merely unknown says nothing.
  constexpr std::array<std::string_view, 29> foreign{
      "pdf", "png",  "jpg", "jpeg", "gif", "webp", "bmp",  "tiff", "eps", "ps",
      "csv", "tsv",  "xls", "xlsx", "ods", "xml",  "yaml", "yml",  "md",  "tex",
      "doc", "docx", "gv",  "gz",   "zip", "json", "svg",  "dot",  "html"};
  const std::string dotted = parser::fold_case(std::filesystem::path(path).extension().string());
  if (arguments.has("format") || dotted.empty()) return;
  const std::string_view extension = std::string_view(dotted).substr(1);
  const bool is_default = format == formats.front();
  const std::string near_miss = parser::suggestion(extension, {"json", "html"});
  if (!is_default ||
      (near_miss.empty() && std::find(foreign.begin(), foreign.end(), extension) == foreign.end()))
    return;
  console.warn(fmt::format(
      "{}: '{}' is no format of this command, so the file holds '{}' text; --format takes {}{}",
      path, extension, format, joined(formats, ", "), near_miss));
}

std::size_t available_cores() {
#ifdef CPU_COUNT
  // A cluster job may use only some of the machine's cores.
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

std::vector<Option> input_options() {
  return {
      {"durations", "unit|cost|written|FILE",
       "How long instantaneous actions last: 1, their cost, as the plan says, or as a table of "
       "action and duration says (default: the plan's own; else unit, and for validate "
       "written)"},
      {"non-concurrent", "FILE",
       "Steps that must not overlap, one group a line: actions, patterns such as (drive t1 * *), "
       "objects or types. With a type alone, each of its objects does one thing at a time. May be "
       "repeated",
       true},
      {"constraints", "FILE",
       "Lines of 'release ACTION TIME', 'deadline ACTION TIME' and 'resource NAME CAPACITY "
       "ACTION...'. An action may be a pattern, an object or a type. May be repeated",
       true},
      {"epsilon", "E",
       "The least time between starts and ends of steps that conflict (default: a stored result's "
       "own; else 0.002, or 0.001 if VAL needs -t for the input)"},
      {"reading", "first|last|all",
       "What counts in a text with several lists of steps, such as a draft and its correction "
       "(default: refuse such a text)"},
      {"strict", "", "Make every warning an error, with exit code 2"},
  };
}

std::vector<Option> method_options() {
  std::vector<Option> options = input_options();
  options.insert(
      options.end(),
      {
          {"prune", "", "First remove the steps that the goal does not need"},
          {"keep-metric", "", "Let the problem's metric get no worse, even under --minimize"},
          {"time-limit", "SECONDS",
           "Wall clock for the searches (default 10). The best result so far is written at the "
           "limit and on Ctrl-C"},
          {"threads", "N", "Threads for the searches (default: the available cores, at most 8)"},
          {"seed", "N", "Seed for the searches (default 0)"},
      });
  return options;
}

std::vector<Option> change_options() {
  return {
      {"change", "steps|arguments",
       "What improve may change: anything (default), or only the objects of each step"},
      {"max-cost", "FACTOR", "Keep the cost within this many times the input's, such as 1.1"},
  };
}

std::vector<Option> result_options() {
  std::vector<Option> options = method_options();
  options.insert(options.begin(), {
                                      {"output,o", "FILE",
                                       "Where to write the result, whole or not at all (default: "
                                       "standard output). May be repeated",
                                       true},
                                      {"format", "NAME",
                                       joined(format_names(), ", ") +
                                           " (default: by the extension of --output, else plan)"},
                                  });
  return options;
}

std::vector<std::string> input_files(const Arguments& arguments) {
  std::vector<std::string> files = arguments.files();
  for (const std::string_view option : {"durations", "non-concurrent", "constraints"}) {
    for (const std::string& file : arguments.texts(std::string(option))) {
      const bool is_word = file == "unit" || file == "cost" || file == "written";
      if (option != "durations" || !is_word) files.push_back(file);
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
  return Inputs::read(arguments.files()[0], arguments.files()[1], arguments.files()[2]);
}

Options library_options(const Arguments& arguments, Console& console) {
  constexpr std::size_t most_useful_threads = 8;
  Options options;
  options.method = arguments.text("method").value_or("");
  if (const auto objective =
          arguments.choice("minimize", {objective_names.begin(), objective_names.end()}))
    options.minimize = static_cast<Objective>(*objective);
  if (const auto change = arguments.choice("change", {"steps", "arguments"}))
    options.change = static_cast<Change>(*change);
  if (const auto reading = arguments.choice("reading", {"first", "last", "all"}))
    options.reading = static_cast<Reading>(*reading);
  options.max_cost = arguments.number("max-cost", 1, 1e9);
  options.prune = arguments.has("prune");
  options.keep_metric = arguments.has("keep-metric");
  options.strict = arguments.has("strict");

  if (const auto seconds = arguments.number("time-limit", 0, 1e9))
    options.time_limit = Seconds(*seconds);
  options.threads =
      arguments.count("threads", 1, 256).value_or(std::min(available_cores(), most_useful_threads));
  options.seed = arguments.count("seed", 0, UINT64_MAX).value_or(0);
  options.interrupt = &InterruptGuard::flag();
  options.may_detach_threads = true;

  if (const auto epsilon = arguments.number("epsilon", 0.00001, 1e6))
    options.epsilon = to_time(*epsilon);
  if (const auto durations = arguments.text("durations"))
    options.durations = durations_of(*durations);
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

std::vector<const Method*> listed_methods(const Arguments& arguments) {
  std::vector<std::string_view> names;
  for (const Method& method : methods()) names.push_back(method.name);
  const std::string given = arguments.text("methods").value_or("all");
  std::istringstream list(given == "all" ? joined(names, ",") : given + ",");
  for (const Method& method : all_methods().subspan(names.size())) names.push_back(method.name);
  std::vector<const Method*> chosen;
  for (std::string name; std::getline(list, name, ',');) {
    const Method* method = find_method(names[choose("--methods", parser::trim(name), names)]);
    if (std::count(chosen.begin(), chosen.end(), method) == 0) chosen.push_back(method);
  }
  return chosen;
}

void require_use_of_change_options(const Arguments& arguments,
                                   const std::vector<const Method*>& chosen) {
  if (std::ranges::any_of(chosen, &Method::changes_steps)) return;
  for (const Option& option : change_options()) {
    if (arguments.has(option.name))
      throw UsageError("--" + option.name +
                       " is for the methods of improve; name one in --methods");
  }
}

std::string method_list(std::string_view command) {
  std::string text = "\nMethods:\n";
  for (const Method& method : all_methods()) {
    if (!command.empty() && method.command != command) continue;
    std::string name(method.name);
    if (!command.empty()) {
      name = method.minimizes ? "--minimize " + std::string(objective_name(*method.minimizes))
                              : "--method " + name;
    }
    text += output::wrapped(fmt::format("  {:<22}{}", name, method.summary), 24);
  }
  return text;
}

}  // namespace loosen::cli
