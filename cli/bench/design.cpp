#include "loosen/cli/bench/design.h"

#include <boost/uuid/name_generator_sha1.hpp>
#include <boost/uuid/uuid_io.hpp>

#include "loosen/cli/options.h"
#include "loosen/parser/manifest.h"

namespace loosen::cli::bench {
namespace {

namespace fs = std::filesystem;

std::string hash(std::string_view text) {
  return boost::uuids::to_string(boost::uuids::name_generator_sha1(boost::uuids::uuid{})(text.data(), text.size()));
}

class FileHashes {
 public:
  const std::string& operator()(const fs::path& path) {
    const auto [entry, is_new] = known_.try_emplace(path);
    try {
      // Reading a pipe or a device here would hang every run, and leave nothing for the one that needs it.
      if (is_new)
        entry->second =
            fs::is_regular_file(path) ? hash(parser::Source::read(path).text()) : hash("no file " + path.string());
    } catch (const std::exception& error) {
      entry->second = hash(error.what());
    }
    return entry->second;
  }

 private:
  std::map<fs::path, std::string> known_;
};

std::vector<parser::ManifestEntry> read_entries(const std::string& manifest, Console& console) {
  const fs::path path = fs::absolute(manifest);
  if (fs::is_directory(path)) return parser::read_lab_experiment(path);
  const parser::Source source = parser::Source::read(manifest);
  if (source.guessed_encoding())
    console.warn(manifest + " is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8");
  return parser::read_manifest(source, path.parent_path());
}

std::vector<std::string> command_of(const Method& method) {
  std::vector<std::string> words{std::string(method.command)};
  if (!method.minimizes) words.insert(words.end(), {"--method", std::string(method.name)});
  if (method.minimizes && method.command != "schedule") {
    words.insert(words.end(), {"--minimize", method.minimizes == Objective::makespan ? "makespan" : "orderings"});
  }
  return words;
}

}  // namespace

Experiment design_experiment(const std::string& manifest, const Arguments& arguments, Console& console) {
  constexpr std::size_t default_megabytes = 4096;
  const std::vector<const Method*> chosen =
      arguments.has("methods") ? listed_methods(arguments) : std::vector{find_method("prf")};
  // A wrong option should fail here, not in every run.
  static_cast<void>(search_options(arguments, console));
  static_cast<void>(load_options(arguments));
  const double time_limit = arguments.number("time-limit", 0, 1e9).value_or(10);
  Experiment experiment{{arguments.number("kill-after", 0, 1e9).value_or(1.1 * time_limit + 1),
                         arguments.count("memory-limit", 1, 1U << 30U).value_or(default_megabytes),
                         arguments.count("threads", 1, 256).value_or(1)}};
  const Limits& limits = experiment.limits;

  FileHashes contents;
  std::vector<std::string> options{"--threads=" + std::to_string(limits.threads)};
  std::string settings = LOOSEN_VERSION " " + std::to_string(time_limit) + " " + std::to_string(limits.seconds) + " " +
                         std::to_string(limits.megabytes) + options[0];
  const std::vector<std::string> files = input_files(arguments);
  for (const Option& option : method_options()) {
    const std::optional<std::string> value = arguments.text(option.name);
    if (!value || option.name == "threads") continue;
    const bool is_file = option.value.ends_with("FILE") && std::count(files.begin(), files.end(), *value) > 0;
    options.push_back("--" + option.name +
                      (option.value.empty() ? "" : "=" + (is_file ? fs::absolute(*value).string() : *value)));
    if (option.name != "time-limit") settings += is_file ? option.name + contents(*value) : options.back();
  }

  for (const parser::ManifestEntry& entry : read_entries(manifest, console)) {
    const std::string task = hash(contents(entry.domain) + contents(entry.problem));
    for (const Method* method : chosen) {
      const std::string name(method->name);
      Run& run = experiment.runs.emplace_back(Run{hash(task + contents(entry.plan) + name + " " + settings),
                                                  command_of(*method),
                                                  {entry.name, entry.group, entry.planner, name, task}});
      run.arguments.insert(run.arguments.end(), {entry.domain, entry.problem, entry.plan});
      run.arguments.insert(run.arguments.end(), options.begin(), options.end());
    }
  }
  return experiment;
}

}  // namespace loosen::cli::bench
