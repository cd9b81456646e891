#include "cli/bench/design.h"

#include <algorithm>
#include <set>
#include <system_error>

#include <boost/uuid/name_generator_sha1.hpp>
#include <boost/uuid/uuid_io.hpp>

#include "cli/bench/canonical_pddl.h"
#include "cli/options.h"
#include "parser/encoding.h"
#include "parser/manifest.h"
#include "parser/meant_file.h"
#include "parser/words.h"
#include "pipeline/shared_rules.h"

namespace loosen::cli::bench {
namespace {

namespace fs = std::filesystem;
using parser::ManifestEntry;

/// The version that first made keys this way. It stays, so that a manifest finds its runs in older
/// folders.
constexpr const char* key_scheme = "1.0.0";

std::string hash(std::string_view text) {
  return boost::uuids::to_string(
      boost::uuids::name_generator_sha1(boost::uuids::uuid{})(text.data(), text.size()));
}

class FileHashes {
 public:
  /// Of the text as it is, since a run's messages quote lines.
  const std::string& text(const fs::path& path) {
    const auto [entry, is_new] = texts_.try_emplace(path);
    try {
      // Reading a pipe or a device here would hang every run, and leave nothing for the one that
      // needs it.
      if (is_new)
        entry->second = fs::is_regular_file(path) ? hash(parser::Source::read(path).text())
                                                  : hash("no file " + path.string());
    } catch (const std::exception& error) {
      entry->second = hash(error.what());
    }
    return entry->second;
  }

  /// Of the file's "domain" or "problem", however it is laid out. Empty if there is none to be
  /// read.
  const std::string& definition(const fs::path& path, const std::string& kind) {
    const auto [entry, is_new] = definitions_.try_emplace(kind + text(path));
    try {
      if (!is_new || !fs::is_regular_file(path)) return entry->second;
      if (const auto canonical = canonical_pddl(parser::Source::read(path), kind))
        entry->second = hash(*canonical);
    } catch (const std::runtime_error&) {
      // The run itself reports what is wrong with the file.
    }
    return entry->second;
  }

  /// Empty unless both definitions can be read.
  std::string task(const ManifestEntry& entry) {
    const std::string& domain = definition(entry.domain, "domain");
    const std::string& problem = definition(entry.problem, "problem");
    return domain.empty() || problem.empty() ? "" : hash(domain + problem);
  }

 private:
  std::map<fs::path, std::string> texts_;
  std::map<std::string, std::string> definitions_;
};

std::vector<ManifestEntry> read_entries(const std::string& manifest) {
  const fs::path path = fs::absolute(manifest);
  if (fs::is_directory(path)) return parser::read_lab_experiment(path);
  const parser::Source source = parser::Source::read(manifest);
  return parser::read_manifest(source, path.parent_path());
}

/// Rows with one name are meant to compete, and do not if their tasks differ. Names such as "p01"
/// recur from domain to domain, so only rows that share their group or their PDDL domain are held
/// against each other.
void warn_of_namesakes(std::vector<ManifestEntry>& entries, FileHashes& hashes) {
  using NameInDomain = std::pair<std::string, std::string>;
  const auto by_group = [](const ManifestEntry& entry) {
    return NameInDomain(entry.name, entry.group);
  };
  const auto by_domain = [&](const ManifestEntry& entry) {
    return NameInDomain(entry.name, hashes.definition(entry.domain, "domain"));
  };
  std::map<NameInDomain, std::set<std::string>> tasks;
  for (const ManifestEntry& entry : entries) {
    const std::string task = hashes.task(entry);
    if (task.empty()) continue;
    tasks[by_group(entry)].insert(task);
    tasks[by_domain(entry)].insert(task);
  }
  for (ManifestEntry& entry : entries) {
    if (tasks[by_group(entry)].size() < 2 && tasks[by_domain(entry)].size() < 2) continue;
    entry.warnings.push_back("the rows named " + parser::in_quotes(entry.name) +
                             " are for different tasks, so each task is scored on its own");
  }
}

constexpr std::string_view digits = "0123456789";

/// Stricter than `suggest_file`: other numbers or letters may name another task, and another
/// extension a log.
bool is_slip_for(std::string_view asked, std::string_view name) {
  if (name.starts_with(asked)) {
    const std::string_view extension = name.substr(asked.size());
    if (extension == ".txt" || extension == ".plan" || extension == ".sol") return true;
  }
  while (!asked.empty() && name.starts_with(asked.front())) {
    asked.remove_prefix(1);
    name.remove_prefix(1);
  }
  while (!asked.empty() && name.ends_with(asked.back())) {
    asked.remove_suffix(1);
    name.remove_suffix(1);
  }
  const bool is_swap =
      asked.size() == 2 && std::equal(asked.begin(), asked.end(), name.rbegin(), name.rend());
  if (!is_swap && asked.size() + name.size() > 1) return false;
  return asked.find_first_of(digits) == std::string_view::npos &&
         name.find_first_of(digits) == std::string_view::npos;
}

/// As "sas_plan.2" is for "sas_plan".
bool is_numbered_plan_for(std::string_view asked, std::string_view name) {
  if (!name.starts_with(asked)) return false;
  const std::string_view ending = name.substr(asked.size());
  return ending.size() > 1 && ending.front() == '.' &&
         ending.find_first_not_of(digits, 1) == std::string_view::npos;
}

/// A missing plan is how an unsolved task looks, so a hint takes a file that is very near and that
/// no row names.
class PlanHints {
 public:
  explicit PlanHints(const std::vector<ManifestEntry>& entries) {
    for (const ManifestEntry& entry : entries) {
      for (const fs::path& path : {entry.domain, entry.problem, entry.plan})
        named_.insert(path.lexically_normal());
    }
  }

  /// "; did you mean 'other'?", or nothing.
  std::string hint(const fs::path& plan) {
    std::error_code error;
    if (plan.empty() || fs::exists(plan, error)) return "";
    fs::path missing = plan;
    while (missing.has_relative_path() && !fs::exists(missing.parent_path(), error))
      missing = missing.parent_path();
    const std::string asked = parser::fold_case(missing.filename().string());
    for (const auto& [name, path] : listing(missing.parent_path())) {
      const bool is_numbered = missing == plan && is_numbered_plan_for(asked, name);
      if (!is_numbered && !is_slip_for(asked, name)) continue;
      const fs::path meant = missing == plan ? path : path / plan.lexically_relative(missing);
      if (named_.contains(meant.lexically_normal()) || !fs::is_regular_file(meant, error)) continue;
      return is_numbered ? parser::suggest_file(plan) : "; did you mean '" + meant.string() + "'?";
    }
    return "";
  }

 private:
  /// Each entry's name in lower case, and its path.
  using Listing = std::vector<std::pair<std::string, fs::path>>;

  /// Kept, since thousands of plans may be missing from one folder.
  const Listing& listing(const fs::path& folder) {
    const auto [known, is_new] = listings_.try_emplace(folder);
    if (!is_new) return known->second;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
         entry.increment(error))
      known->second.emplace_back(parser::fold_case(entry->path().filename().string()),
                                 entry->path());
    std::ranges::sort(known->second);
    return known->second;
  }

  std::set<fs::path> named_;
  std::map<fs::path, Listing> listings_;
};

void warn_of_mistyped_plans(std::vector<ManifestEntry>& entries) {
  PlanHints hints(entries);
  for (ManifestEntry& entry : entries) {
    const std::string hint = hints.hint(entry.plan);
    if (!hint.empty())
      entry.warnings.push_back(entry.plan.string() + ": there is no such file" + hint);
  }
}

/// `options` are those that follow it.
std::vector<std::string> command_of(const Method& method, const std::vector<std::string>& options) {
  std::vector<std::string> words{std::string(method.command)};
  if (!method.minimizes) words.insert(words.end(), {"--method", std::string(method.name)});
  // A command's own search keeps the metric, but plain `improve` would optimise that instead.
  if (method.minimizes && (!method.is_default || method.changes_steps()))
    words.insert(words.end(), {"--minimize", std::string(measure_of(*method.minimizes).name)});
  if (method.is_default && method.changes_steps() &&
      std::ranges::count(options, "--keep-metric") == 0)
    words.emplace_back("--keep-metric");
  return words;
}

/// What holds for every run.
struct Settings {
  Limits limits;
  /// To pass on.
  std::vector<std::string> options;
  /// Their part of a key, with contents in place of file names.
  std::string fingerprint;
};

Settings settings_of(const Arguments& arguments, const Options& parsed,
                     const std::vector<Option>& taken, FileHashes& hashes) {
  const double time_limit = parsed.time_limit.count();
  const Limits limits{
      .seconds =
          arguments.number("kill-after", 0, pipeline::most_seconds).value_or(1.1 * time_limit + 1),
      .megabytes = arguments.count("memory-limit", 1, 1U << 30U).value_or(default_megabytes),
      .threads = arguments.has("threads") ? parsed.threads : 1,
      .reserve_memory = arguments.has("memory-limit")};
  std::vector<std::string> options{"--threads=" + std::to_string(limits.threads)};
  std::string fingerprint = key_scheme;
  fingerprint += " " + std::to_string(time_limit) + " " + std::to_string(limits.seconds);
  fingerprint += " " + std::to_string(limits.megabytes) + options[0];
  const std::vector<std::string> files = input_files(arguments);
  for (const Option& option : taken) {
    if (option.name == "threads") continue;
    for (const std::string& value : arguments.texts(option.name)) {
      const bool is_file =
          option.value.ends_with("FILE") && std::count(files.begin(), files.end(), value) > 0;
      options.push_back(
          "--" + option.name +
          (option.value.empty() ? "" : "=" + (is_file ? fs::absolute(value).string() : value)));
      if (option.name != "time-limit")
        fingerprint += is_file ? option.name + hashes.text(value) : options.back();
    }
  }
  return {limits, std::move(options), std::move(fingerprint)};
}

/// A null `method` stands for the plan as it is written.
Run design_run(const ManifestEntry& entry, const Method* method, const Settings& settings,
               FileHashes& hashes) {
  const std::string name(method != nullptr ? method->name : output::as_written_method);
  const std::string task_text = hash(hashes.text(entry.domain) + hashes.text(entry.problem));
  const std::string task = hashes.task(entry);
  std::string plan_texts = hashes.text(entry.plan);
  for (const fs::path& other : entry.other_plans) plan_texts += hashes.text(other);
  Run run{
      .key = hash(task_text + plan_texts + name + " " + settings.fingerprint),
      // A plan that is only measured needs a command for its options alone.
      .arguments = command_of(method != nullptr ? *method : *find_method("prf"), settings.options),
      .row = {.name = entry.name,
              .domain = entry.group,
              .planner = entry.planner,
              .method = name,
              .task = task.empty() ? task_text : task,
              .warnings = entry.warnings,
              .best_known = entry.best_known,
              .runtime = entry.runtime}};
  run.arguments.insert(run.arguments.end(), {entry.domain, entry.problem, entry.plan});
  run.arguments.insert(run.arguments.end(), settings.options.begin(), settings.options.end());
  if (!entry.other_plans.empty()) {
    run.plans.push_back(entry.plan);
    run.plans.insert(run.plans.end(), entry.other_plans.begin(), entry.other_plans.end());
  }
  return run;
}

}  // namespace

Experiment design_experiment(const std::string& manifest, const Arguments& arguments,
                             Console& console) {
  std::vector<const Method*> chosen =
      methods_from(arguments.given(), pipeline::Spelling::flag, true);
  if (chosen.empty()) chosen = {find_method("prf")};
  // A wrong option should fail here, not in every run.
  const Options options = library_options(arguments, console);

  FileHashes hashes;
  const Settings settings = settings_of(arguments, options, method_options(), hashes);
  const Settings for_improve = settings_of(arguments, options, options_of_any_method(), hashes);
  std::vector<ManifestEntry> entries = read_entries(manifest);
  pipeline::require_task_for_each_entry(entries, options);
  warn_of_namesakes(entries, hashes);
  warn_of_mistyped_plans(entries);
  Experiment experiment{settings.limits};
  for (const ManifestEntry& entry : entries) {
    for (const Method* method : chosen) {
      const Settings& own = method != nullptr && method->changes_steps() ? for_improve : settings;
      experiment.runs.push_back(design_run(entry, method, own, hashes));
    }
  }
  return experiment;
}

}  // namespace loosen::cli::bench
