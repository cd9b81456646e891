#pragma once

#include <filesystem>

#include "output/plot.h"

namespace loosen::cli::bench {

/// Writes each figure as NAME.svg, and their captions as captions.csv. It removes the figures that
/// an earlier captions.csv lists, since they would be of another experiment, and no other file.
void write_figures(const std::vector<output::Figure>& figures, const std::filesystem::path& folder);

}  // namespace loosen::cli::bench
