#pragma once

#include "cli/arguments.h"
#include "cli/bench/experiment.h"
#include "cli/console.h"

namespace loosen::cli::bench {

/// The runs that a manifest (or a Lab experiment) and the command line ask for: each plan with each
/// method.
[[nodiscard]] Experiment design_experiment(const std::string& manifest, const Arguments& arguments,
                                           Console& console);

}  // namespace loosen::cli::bench
