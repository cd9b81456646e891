#pragma once

#include "core/statement.h"
#include "pipeline/option_table.h"

/// How runs were made, in words for the reader of a report.
namespace loosen::pipeline {

/// The durations, constraints and search options that held, whether given or by default.
[[nodiscard]] std::vector<Statement> stated_options(const GivenOptions& given);

/// What each of these methods does. One that this build does not know is left out.
[[nodiscard]] std::vector<Statement> stated_methods(const std::vector<std::string>& names);

}  // namespace loosen::pipeline
