#pragma once

#include "cli/options.h"

namespace loosen::cli {

/// The whole of `deorder`, `reorder` or `schedule`: it calls that function of the library, and
/// writes the result.
[[nodiscard]] ExitCode write_result(Result (*command)(Inputs, const Options&),
                                    const Arguments& arguments, Console& console);

}  // namespace loosen::cli
