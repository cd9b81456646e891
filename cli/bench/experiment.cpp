#include "loosen/cli/bench/experiment.h"

#include <cctype>
#include <fstream>
#include <set>
#include <system_error>

#include <nlohmann/json.hpp>

#include "loosen/cli/bench/build_id.h"
#include "loosen/cli/output_file.h"
#include "loosen/parser/source.h"

namespace loosen::output {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Figures, steps, cost, ordered_pairs, flex, makespan,
                                   sequential_makespan, objective, lower_bound, proved, exact)
}  // namespace loosen::output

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
      experiment.runs.push_back({key, run.at("arguments"), std::move(row)});
    }
    return experiment;
  } catch (const json::exception& error) {
    throw parser::InputError(name + ": expected a bench experiment: " + error.what());
  }
}

output::RunRow Folder::read_result(const Run& run) const {
  const auto wanted = [](int depth, json::parse_event_t event, const json& key) {
    return depth != 1 || event != json::parse_event_t::key || key == "metrics" ||
           key == "optimality" || key == "warnings";
  };
  try {
    const json result = json::parse(std::ifstream(result_path(run)), wanted);
    const json& metrics = result.at("metrics");
    const json optimality = result.value("optimality", json::object());
    const output::Figures figures{metrics.at("steps"),
                                  metrics.at("cost"),
                                  metrics.at("ordered_pairs"),
                                  metrics.at("flex"),
                                  metrics.at("makespan"),
                                  metrics.at("sequential_makespan"),
                                  optimality.value("objective", ""),
                                  optimality.value("lower_bound", 0.0),
                                  optimality.value("proved", false),
                                  optimality.value("scope", "exact") == "exact"};
    const double input_cost =
        metrics.value("input_cost", figures.cost + metrics.value("cost_saved", 0.0));
    return {.status = "ok",
            .figures = figures,
            .warnings = warnings_in(result),
            .input_cost = input_cost};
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
    if (record.contains("figures")) row.figures = record["figures"].get<output::Figures>();
    row.warnings = warnings_in(record);
    row.build = build_in(record);
    if (record.contains("input_cost")) {
      row.input_cost = record["input_cost"].get<double>();
    } else if (row.figures) {
      // Earlier versions have it only in the result.
      row.input_cost = read_result(run).input_cost;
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
  if (outcome.figures) record["figures"] = *outcome.figures;
  if (outcome.input_cost) record["input_cost"] = *outcome.input_cost;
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
