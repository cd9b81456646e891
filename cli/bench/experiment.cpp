#include "cli/bench/experiment.h"

#include <cctype>
#include <fstream>
#include <set>
#include <system_error>

#include <nlohmann/json.hpp>

#include "cli/bench/build_id.h"
#include "cli/bench/outcome_json.h"
#include "cli/output_file.h"
#include "parser/source.h"

namespace loosen::cli::bench {

namespace {

namespace fs = std::filesystem;
using nlohmann::json;

constexpr int format_version = 1;

void write_file(const fs::path& path, const json& value) {
  write_output(path, value.dump(1, ' ', false, json::error_handler_t::replace) + "\n");
}

std::vector<std::string> warnings_in(const json& object) {
  return object.value("warnings", std::vector<std::string>());
}

json limits_json(const Limits& limits) {
  return {{"seconds", limits.seconds},
          {"megabytes", limits.megabytes},
          {"threads", limits.threads},
          {"reserve_memory", limits.reserve_memory}};
}

bool reserves_memory(const fs::path& job_script) {
  std::ifstream script(job_script);
  for (std::string line; std::getline(script, line);) {
    if (line.starts_with("#SBATCH --mem=")) return true;
  }
  return false;
}

Limits read_limits(const json& stored, const fs::path& job_script) {
  Limits limits{stored.at("seconds"), stored.at("megabytes"), stored.at("threads")};
  // Version 1.0 did not store whether the limit was given, but its value or the last job shows
  // that.
  limits.reserve_memory = stored.value(
      "reserve_memory", limits.megabytes != default_megabytes || reserves_memory(job_script));
  return limits;
}

/// It becomes a folder's name, so it must not be a path.
std::string build_in(const json& record) {
  const std::string build = record.value("build", unnamed_build);
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '.' || c == '-';
  };
  const bool is_name =
      !build.empty() && build.front() != '.' && std::all_of(build.begin(), build.end(), is_plain);
  return is_name ? build : "unknown";
}

}  // namespace

bool Folder::has_experiment() const {
  std::error_code error;
  return fs::exists(path_ / "experiment.json", error);
}

void Folder::save(const Experiment& experiment) const {
  json runs = json::array();
  for (const Run& run : experiment.runs) {
    const output::RunRow& row = run.row;
    runs.push_back({{"key", run.key},
                    {"arguments", run.arguments},
                    {"name", row.name},
                    {"domain", row.domain},
                    {"planner", row.planner},
                    {"method", row.method},
                    {"task", row.task},
                    {"warnings", row.warnings}});
    if (!run.plans.empty()) runs.back()["plans"] = run.plans;
    if (row.best_known) runs.back()["best_known"] = *row.best_known;
    if (row.runtime) runs.back()["runtime"] = *row.runtime;
  }
  fs::create_directories(path_ / "runs");
  fs::create_directories(path_ / "results");
  write_file(path_ / "experiment.json", {{"format_version", format_version},
                                         {"limits", limits_json(experiment.limits)},
                                         {"runs", runs}});
}

Experiment Folder::load() const {
  const std::string name = path_ / "experiment.json";
  try {
    const json stored = json::parse(parser::Source::read(name).text());
    if (stored.at("format_version") > format_version)
      throw parser::Unsupported(name + ": not supported: a newer format_version than 1");
    Experiment experiment{read_limits(stored.at("limits"), job_path())};
    for (const json& run : stored.at("runs")) {
      const std::string key = run.at("key");
      if (key.find_first_not_of("0123456789abcdef-") != std::string::npos)
        throw parser::InputError(name + ": expected a hash as a run's key");
      output::RunRow row{run.at("name"), run.at("domain"), run.at("planner"), run.at("method"),
                         run.at("task")};
      row.warnings = warnings_in(run);
      if (run.contains("best_known")) row.best_known = run["best_known"].get<double>();
      if (run.contains("runtime")) row.runtime = run["runtime"].get<double>();
      experiment.runs.push_back({key, run.at("arguments"), std::move(row),
                                 run.value("plans", std::vector<std::string>())});
    }
    return experiment;
  } catch (const json::exception& error) {
    throw parser::InputError(name + ": expected a bench experiment: " + error.what());
  }
}

output::RunRow Folder::read_result(const Run& run) const {
  try {
    std::ifstream file(result_path(run));
    return outcome_in_result(file);
  } catch (const json::exception&) {
    return {.status = "crash", .message = "the run left no result that can be read"};
  }
}

std::optional<output::RunRow> Folder::find(const Run& run) const {
  try {
    const json record = json::parse(std::ifstream(record_path(run)));
    output::RunRow row = run.row;
    record.at("status").get_to(row.status);
    record.at("message").get_to(row.message);
    record.at("seconds").get_to(row.seconds);
    record.at("megabytes").get_to(row.megabytes);
    if (record.contains("figures")) row.figures = figures_in(record["figures"]);
    row.warnings = warnings_in(record);
    row.build = build_in(record);
    if (record.contains("input")) {
      row.input = input_in(record["input"]);
      return row;
    }
    // Before version 2.0, a record had at most the input's cost, and the rest is in the result.
    if (record.contains("input_cost"))
      row.input = output::InputFigures{.cost = record["input_cost"]};
    if (!row.figures) return row;
    if (const output::RunRow result = read_result(run); result.figures) {
      row.figures = result.figures;
      row.input = result.input;
    }
    return row;
  } catch (const json::exception&) {
    // A record that is missing, or was lost with the machine's power, just means that the run is
    // still to do.
    return std::nullopt;
  }
}

void Folder::store(const Run& run, const output::RunRow& outcome) const {
  json record{{"status", outcome.status},     {"message", outcome.message},
              {"seconds", outcome.seconds},   {"megabytes", outcome.megabytes},
              {"warnings", outcome.warnings}, {"build", outcome.build}};
  if (outcome.figures) record["figures"] = json_of(*outcome.figures);
  if (outcome.input) record["input"] = json_of(*outcome.input);
  write_file(record_path(run), record);
}

void Folder::adopt(const Run& run, const Folder& shard) const {
  const std::optional<output::RunRow> outcome = find(run) ? std::nullopt : shard.find(run);
  if (!outcome) return;
  if (fs::exists(shard.result_path(run)))
    fs::copy_file(shard.result_path(run), result_path(run), fs::copy_options::overwrite_existing);
  store(run, *outcome);
}

void Folder::set_aside(const Experiment& experiment, const std::vector<const Run*>& runs) const {
  std::set<std::string> builds;
  for (const Run* run : runs) {
    const std::optional<output::RunRow> outcome = find(*run);
    if (!outcome) continue;
    const Folder archive(path_ / "superseded" / outcome->build);
    if (builds.insert(outcome->build).second) archive.save(experiment);
    if (fs::exists(result_path(*run))) fs::rename(result_path(*run), archive.result_path(*run));
    fs::rename(record_path(*run), archive.record_path(*run));
  }
}

}  // namespace loosen::cli::bench
