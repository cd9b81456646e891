#pragma once

#include "cli/options.h"

namespace loosen::cli {

/// Runs the method that the command and its options choose, and writes the result.
[[nodiscard]] ExitCode write_result(const Arguments& arguments, Console& console);
/// The same for a plan that may be broken.
[[nodiscard]] ExitCode write_repair(const Arguments& arguments, Console& console);
/// Writes a stored result again.
[[nodiscard]] ExitCode show_result(const Arguments& arguments, Console& console);

}  // namespace loosen::cli
