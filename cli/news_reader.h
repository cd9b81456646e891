#pragma once

#include <unordered_map>

#include "loosen/loosen.h"

namespace loosen::cli {

/// Reads an executor's line; see docs/execution.md. `steps` is by id. Past 10^9 a double loses
/// millionths, so a time that reads as one of `known_times` is taken for that. Throws
/// ImpossibleUpdate.
[[nodiscard]] News read_news(std::string_view line,
                             const std::unordered_map<std::uint64_t, StepId>& steps,
                             std::initializer_list<Time> known_times);

}  // namespace loosen::cli
