#pragma once

#include "cli/arguments.h"
#include "cli/console.h"

/// Where a command writes, and in which of its formats.
namespace loosen::cli {

struct FormatName {
  /// It is also an extension.
  std::string_view name;
  /// A further one, with its dot.
  std::string_view extension{};
};

/// The first is the default.
using FormatNames = std::vector<FormatName>;

/// Of a table of formats.
template <class Formats>
[[nodiscard]] FormatNames names_of(const Formats& formats) {
  FormatNames names;
  for (const auto& format : formats) names.push_back({format.name});
  return names;
}

/// Those of `output::all_formats`.
[[nodiscard]] FormatNames result_formats();

/// --output and --format.
[[nodiscard]] std::vector<Option> output_options(const FormatNames& formats);

struct Output {
  std::string path;
  /// Its place among the formats.
  std::size_t format = 0;
};

/// Those of --output, or else "-". Throws as `check_output` does, and warns of an extension that
/// promises another format than the file gets.
[[nodiscard]] std::vector<Output> outputs_of(const Arguments& arguments, const FormatNames& formats,
                                             Console& console);

}  // namespace loosen::cli
