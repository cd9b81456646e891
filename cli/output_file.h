#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "output/formats.h"

namespace loosen::cli {

/// Throws UsageError now, before any work, if `path` is one of the inputs or plainly cannot be
/// written.
void check_output(const std::string& path, const std::vector<std::string>& inputs);

/// Writes a file whole or not at all; "-" is standard output. Throws UsageError.
void write_output(const std::string& path, std::string_view text);
/// Adds to a file that exists, and returns once the disk has it. Throws UsageError.
void append_output(const std::string& path, std::string_view text);
/// As `write_output`, for a text that `produce` gives piece by piece.
void stream_output(const std::string& path,
                   const std::function<void(const output::Sink&)>& produce);

}  // namespace loosen::cli
