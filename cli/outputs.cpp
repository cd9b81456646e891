#include "cli/outputs.h"

#include <array>
#include <filesystem>

#include <fmt/format.h>

#include "cli/options.h"
#include "cli/output_file.h"
#include "parser/encoding.h"
#include "parser/words.h"

namespace loosen::cli {
namespace {

std::vector<std::string_view> bare_names(const FormatNames& formats) {
  std::vector<std::string_view> names;
  for (const FormatName& format : formats) names.push_back(format.name);
  return names;
}

std::size_t format_by_extension(const std::string& output, const FormatNames& formats) {
  const std::string path = parser::fold_case(output);
  const auto fits = [&](const FormatName& format) {
    return path.ends_with("." + std::string(format.name)) ||
           (!format.extension.empty() && path.ends_with(format.extension));
  };
  const auto found = std::ranges::find_if(formats, fits);
  return found == formats.end() ? 0 : found - formats.begin();
}

/// For a file that gets the default format.
void warn_of_extension(const std::string& path, const std::vector<std::string_view>& formats,
                       Console& console) {
  // Plans go by many names, so an extension that is merely unknown says nothing.
  constexpr std::array<std::string_view, 29> foreign{
      "pdf", "png",  "jpg", "jpeg", "gif", "webp", "bmp",  "tiff", "eps", "ps",
      "csv", "tsv",  "xls", "xlsx", "ods", "xml",  "yaml", "yml",  "md",  "tex",
      "doc", "docx", "gv",  "gz",   "zip", "json", "svg",  "dot",  "html"};
  const std::string dotted = parser::fold_case(std::filesystem::path(path).extension().string());
  if (dotted.empty()) return;
  const std::string_view extension = std::string_view(dotted).substr(1);
  const std::string near_miss = parser::suggestion(extension, {"json", "html"});
  if (near_miss.empty() && std::ranges::count(foreign, extension) == 0) return;
  console.warn(fmt::format(
      "{}: '{}' is no format of this command, so the file holds '{}' text; --format takes {}{}",
      path, extension, formats.front(), joined(formats, ", "), near_miss));
}

}  // namespace

FormatNames result_formats() {
  FormatNames names;
  for (const output::Format& format : output::all_formats())
    names.push_back({format.name, format.extension});
  return names;
}

std::vector<Option> output_options(const FormatNames& formats) {
  return {{"output,o", "FILE",
           "Where to write, whole or not at all (default: standard output). May be repeated", true},
          {"format", "NAME",
           fmt::format("{} (default: by the extension of --output, else {})",
                       joined(bare_names(formats), ", "), formats.front().name)}};
}

std::vector<Output> outputs_of(const Arguments& arguments, const FormatNames& formats,
                               Console& console) {
  const std::vector<std::string_view> names = bare_names(formats);
  const std::optional<std::size_t> named = arguments.choice("format", names);
  if (!arguments.has("output")) return {{"-", named.value_or(0)}};
  std::vector<Output> outputs;
  for (const std::string& path : arguments.texts("output")) {
    check_output(path, input_files(arguments));
    outputs.push_back({path, named.value_or(format_by_extension(path, formats))});
    if (!named && outputs.back().format == 0) warn_of_extension(path, names, console);
  }
  return outputs;
}

}  // namespace loosen::cli
