#pragma once

#include <map>

#include "loosen/loosen.h"
#include "loosen/output/run_row.h"

/// How runs were made, in words for the reader of a report.
namespace loosen::cli {

/// By name, without the dashes. A switch has an empty value.
using GivenOptions = std::map<std::string, std::string>;

/// The durations, constraints and search options that held, whether given or by default.
[[nodiscard]] std::vector<output::Statement> stated_options(const GivenOptions& given);

/// What each of these methods does. One that this build does not know is left out.
[[nodiscard]] std::vector<output::Statement> stated_methods(const std::vector<std::string>& names);

}  // namespace loosen::cli
