#pragma once

#include <iosfwd>

#include <nlohmann/json_fwd.hpp>

#include "output/run_row.h"

/// The figures of a run, as a bench folder and a run's process hold them. Reading throws
/// `nlohmann::json::exception`.
namespace loosen::cli::bench {

[[nodiscard]] nlohmann::json json_of(const output::Figures& figures);
[[nodiscard]] output::Figures figures_in(const nlohmann::json& object);
[[nodiscard]] nlohmann::json json_of(const output::InputFigures& input);
[[nodiscard]] output::InputFigures input_in(const nlohmann::json& object);

/// The figures and warnings of a JSON result, with what it shows of its input.
[[nodiscard]] output::RunRow outcome_in_result(std::istream& file);

}  // namespace loosen::cli::bench
