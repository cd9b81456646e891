#include "loosen/cli/result_command.h"

#include "loosen/cli/output_file.h"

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

}  // namespace

ExitCode write_result(Result (*command)(Inputs, const Options&), const Arguments& arguments,
                      Console& console) {
  require_task_files(arguments);
  const output::Format& format = chosen_format(arguments);
  const std::string path = arguments.text("output").value_or("-");
  check_output(path, input_files(arguments));
  warn_of_extension(arguments, format.name, format_names(), console);
  Options options = library_options(arguments, console);
  options.detail = format.detail;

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
  Result result = command(read_inputs(arguments), options);
  console.clear_progress();
  result.warnings = console.warnings();
  if (format.stream != nullptr) {
    stream_output(path, [&](const output::Sink& sink) { format.stream(result, sink); });
  } else {
    write_output(path, format.write(result));
  }
  guard.reset();

  console.say("read " + what_was_read + " with a makespan of " +
              format_time(result.metrics.input_makespan) +
              (result.origin->is_rescheduled ? " if run as early as allowed" : ""));
  console.say(output::headline(result));
  for (const std::string& remark : output::remarks(result)) console.say(remark);
  const bool is_default = result.method == "prf" && !arguments.has("method") && !options.prune;
  if (plan && is_default && !arguments.has("quiet")) suggest_reorder(*plan, result, console);
  // Freeing these piece by piece takes a tenth of the whole run, and the process is about to end.
  [[maybe_unused]] static const void* volatile kept =
      new std::pair(std::move(plan), std::move(result));
  return ExitCode::success;
}

}  // namespace loosen::cli
