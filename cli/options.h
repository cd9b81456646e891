#pragma once

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/exit_code.h"
#include "loosen/loosen.h"

/// The options that several commands share, and what they mean.
namespace loosen::cli {

[[nodiscard]] std::vector<Option> input_options();
/// Those of `input_options`, and those of the searches.
[[nodiscard]] std::vector<Option> method_options();
/// Those that only `improve` and its methods take.
[[nodiscard]] std::vector<Option> change_options();
/// Those of `method_options` and of `change_options`.
[[nodiscard]] std::vector<Option> options_of_any_method();
/// A command's own, those of the output, and those of `method_options`.
[[nodiscard]] std::vector<Option> result_options(std::vector<Option> own);

/// Throws UsageError unless the command got DOMAIN PROBLEM PLAN, or with `more_plans` further plans
/// too.
void require_task_files(const Arguments& arguments, bool more_plans = false);
/// Every file that the command line reads.
[[nodiscard]] std::vector<std::string> input_files(const Arguments& arguments);
[[nodiscard]] Inputs read_inputs(const Arguments& arguments);
/// Reads the side files. Warnings and progress go to the console.
[[nodiscard]] Options library_options(const Arguments& arguments, Console& console);
[[nodiscard]] std::vector<std::string_view> format_names();
/// Those of --output, or else "-". Throws as `check_output` does.
[[nodiscard]] std::vector<std::string> output_paths(const Arguments& arguments);
[[nodiscard]] const output::Format& chosen_format(const Arguments& arguments,
                                                  const std::string& output);
/// Warns if `format` is just the default, the first of `formats`, while the output's extension
/// promises another.
void warn_of_extension(const Arguments& arguments, const std::string& path, std::string_view format,
                       const std::vector<std::string_view>& formats, Console& console);

/// One line for each method of a command, or of all if `command` is empty.
[[nodiscard]] std::string method_list(std::string_view command);

}  // namespace loosen::cli
