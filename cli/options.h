#pragma once

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/exit_code.h"
#include "loosen/loosen.h"

/// The options that several commands share, and what they mean.
namespace loosen::cli {

[[nodiscard]] std::vector<Option> options_in(std::initializer_list<pipeline::OptionGroup> groups);
/// Those with these names.
[[nodiscard]] std::vector<Option> only(std::vector<Option> options,
                                       std::initializer_list<std::string_view> names);
[[nodiscard]] std::vector<Option> input_options();
/// Those of `input_options`, and those of the searches.
[[nodiscard]] std::vector<Option> method_options();
/// Those that only `improve` and its methods take.
[[nodiscard]] std::vector<Option> change_options();
/// Those of `method_options` and of `change_options`.
[[nodiscard]] std::vector<Option> options_of_any_method();
/// Those of `input_options`, and those of a supervisor's repairs.
[[nodiscard]] std::vector<Option> recovery_options();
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

/// One line for each method of a command, or of all if `command` is empty.
[[nodiscard]] std::string method_list(std::string_view command);

}  // namespace loosen::cli
