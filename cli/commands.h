#pragma once

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/exit_code.h"

namespace loosen::cli {

struct Command {
  std::string_view name;
  std::string_view files;
  std::string_view summary;
  /// Explanation and examples for --help.
  std::string (*details)();
  std::vector<Option> (*options)();
  ExitCode (*run)(const Arguments&, Console&);
};

extern const Command deorder_command;
extern const Command reorder_command;
extern const Command improve_command;
extern const Command repair_command;
extern const Command schedule_command;
extern const Command validate_command;
extern const Command states_command;
extern const Command show_command;
extern const Command dispatch_command;
extern const Command simulate_command;
extern const Command compare_command;
extern const Command bench_command;

/// Runs a command line without the program's name, and reports any failure on standard error.
[[nodiscard]] ExitCode run(const std::vector<std::string>& words);

}  // namespace loosen::cli
