#include "cli/result_command.h"

#include <cstdio>

#include <fmt/format.h>

#include "cli/output_file.h"
#include "cli/outputs.h"
#include "loosen/invariant.h"
#include "output/table.h"

namespace loosen::cli {
namespace {

/// A person does not notice this long a search. A script that runs thousands of plans would.
constexpr Seconds search_time_on_terminal(0.04);

void suggest_reorder(const Plan& plan, const Result& result, Console& console) {
  const Seconds search_time = console.is_terminal() ? search_time_on_terminal : Seconds::zero();
  if (const auto shorter = plan.much_shorter_makespan(result.metrics.makespan, search_time))
    console.say("try 'loosen reorder': a quick look found an order that takes only " +
                format_time(*shorter));
}

void show_stats(const std::vector<TechniqueStats>& stats) {
  output::Table table{
      .columns = {{"technique", false}, {"work"}, {"seconds"}, {"gains"}, {"bounds"}, {"proofs"}}};
  for (const TechniqueStats& one : stats) {
    table.rows.push_back({one.technique, std::to_string(one.work),
                          fmt::format("{:.3f}", one.seconds), std::to_string(one.gains),
                          std::to_string(one.bounds), std::to_string(one.proofs)});
  }
  std::fputs(stats.empty() ? "no search was run\n" : output::to_terminal(table).c_str(), stderr);
}

Detail detail_for(const std::vector<Output>& outputs) {
  Detail detail = Detail::annotated;
  for (const Output& one : outputs)
    detail = std::max(detail, output::all_formats()[one.format].detail);
  return detail;
}

/// A format that refuses the result does so before any file is written.
void write_all(const Result& result, const std::vector<Output>& outputs) {
  std::vector<std::string> texts;
  for (const Output& one : outputs) {
    const output::Format& format = output::all_formats()[one.format];
    texts.push_back(format.stream == nullptr ? format.write(result) : "");
  }
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    const output::Format& format = output::all_formats()[outputs[i].format];
    if (format.stream == nullptr) {
      write_output(outputs[i].path, texts[i]);
    } else {
      stream_output(outputs[i].path,
                    [&](const output::Sink& sink) { format.stream(result, sink); });
    }
  }
}

void say_summary(const Result& result, Console& console) {
  console.say(output::headline(result));
  for (const std::string& remark : output::remarks(result)) console.say(remark);
}

}  // namespace

ExitCode write_result(const Arguments& arguments, Console& console) {
  require_task_files(arguments);
  const std::vector<Output> outputs = outputs_of(arguments, result_formats(), console);
  Options options = library_options(arguments, console);
  options.detail = detail_for(outputs);

  // Until there is a plan, Ctrl-C has no result to take, and ends the program.
  std::optional<InterruptGuard> guard;
  std::string what_was_read;
  // A large plan is not held, so that its memory is free for the result.
  std::optional<Plan> plan;
  options.on_loaded = [&](const Plan& loaded) {
    console.enforce_strictness();
    what_was_read = output::counted(loaded.size(), "step") + " (" + loaded.format() + ")";
    if (loaded.allows_quick_try()) plan = loaded;
    guard.emplace();
  };
  Result result = run_command(arguments.command, read_inputs(arguments), options);
  LOOSEN_ASSERT(guard.has_value() && result.origin.has_value());
  console.clear_progress();
  result.warnings = console.warnings();
  write_all(result, outputs);
  guard.reset();

  console.say("read " + what_was_read + " with a makespan of " +
              format_time(result.metrics.input_makespan) +
              (result.origin->is_rescheduled ? " if run as early as allowed" : ""));
  say_summary(result, console);
  const Method& method = *find_method(result.method);
  const bool is_default = method.is_default && method.may == Freedom::deorder &&
                          !arguments.has("method") && !options.prune;
  if (plan && is_default && !arguments.has("quiet")) suggest_reorder(*plan, result, console);
  if (result.stats && !arguments.has("quiet")) show_stats(*result.stats);
  // Freeing these piece by piece takes a tenth of the whole run, and the process is about to end.
  [[maybe_unused]] static const void* volatile kept =
      new std::pair(std::move(plan), std::move(result));
  return ExitCode::success;
}

ExitCode write_repair(const Arguments& arguments, Console& console) {
  require_task_files(arguments);
  const std::vector<Output> outputs = outputs_of(arguments, result_formats(), console);
  Options options = library_options(arguments, console);
  // The summary tells agents by their types.
  options.detail = arguments.has("quiet") ? detail_for(outputs) : Detail::with_objects;
  std::optional<InterruptGuard> guard;
  options.on_diagnosed = [&](const std::vector<std::string>& faults) {
    console.enforce_strictness();
    for (const std::string& fault : faults) console.say("to mend: " + fault);
    guard.emplace();
  };
  Result result = repair(read_inputs(arguments), options);
  console.clear_progress();
  result.warnings = console.warnings();
  write_all(result, outputs);
  guard.reset();

  say_summary(result, console);
  if (arguments.has("quiet")) return ExitCode::success;
  for (const std::string& line : output::change_lines(result)) console.say(line);
  if (result.stats) show_stats(*result.stats);
  return ExitCode::success;
}

ExitCode show_result(const Arguments& arguments, Console& console) {
  require_task_files(arguments);
  const std::vector<Output> outputs = outputs_of(arguments, result_formats(), console);
  Options options = library_options(arguments, console);
  options.detail = detail_for(outputs);
  const Result result = show(read_inputs(arguments), options);
  console.enforce_strictness();
  write_all(result, outputs);
  say_summary(result, console);
  return ExitCode::success;
}

}  // namespace loosen::cli
