#include <sstream>

#include <nlohmann/json.hpp>

#include "output/formats.h"
#include "released/workspace.h"

namespace loosen::testing {
namespace {

using nlohmann::json;

/// A line of results/commands.txt.
struct Saved {
  std::string name;
  std::string task;
  std::string command;
  std::string plan_and_options;
};

struct Results : ReleasedWorkspace {
  Results() {
    std::istringstream lines(read("results/commands.txt"));
    for (Saved line; lines >> line.name >> line.task >> line.command;) {
      std::getline(lines, line.plan_and_options);
      saved.push_back(line);
    }
    REQUIRE(saved.size() == 8);
  }

  [[nodiscard]] json released(const Saved& result) const {
    return json::parse(read("results/" + result.name + ".json"));
  }

  /// The standard output of a command on the result's task.
  [[nodiscard]] std::string output_of(const Saved& result, const std::string& command, const std::string& rest) const {
    const Outcome outcome =
        run("cd tasks/" + result.task + "; loosen " + command + " domain.pddl problem.pddl " + rest);
    REQUIRE_MESSAGE(outcome.code == 0, outcome.err);
    return outcome.out;
  }

  std::vector<Saved> saved;
};

std::string path_of(const Saved& result) {
  return "../../results/" + result.name + ".json";
}

/// Objects may have gained fields; all else is the same.
void check_kept(const json& released, const json& today, const std::string& place) {
  INFO(place);
  if (released.is_object()) {
    for (const auto& field : released.items()) {
      REQUIRE_MESSAGE(today.contains(field.key()), field.key());
      check_kept(field.value(), today[field.key()], place + "." + field.key());
    }
  } else if (released.is_array()) {
    REQUIRE(today.size() == released.size());
    for (std::size_t i = 0; i < released.size(); ++i)
      check_kept(released[i], today[i], place + "." + std::to_string(i));
  } else {
    CHECK(today == released);
  }
}

json pairs_of(const json& result) {
  json pairs = json::array();
  for (const json& ordering : result.at("orderings")) pairs.push_back({ordering.at("before"), ordering.at("after")});
  return pairs;
}

}  // namespace

TEST_CASE_FIXTURE(Results, "show keeps all of a released result") {
  for (const Saved& result : saved) {
    check_kept(released(result), json::parse(output_of(result, "show", path_of(result) + " --strict --format json")),
               result.name);
    check_has(output_of(result, "show", path_of(result) + " --format html"), {"<h2>Goals</h2>"});
  }
}

TEST_CASE_FIXTURE(Results, "a released result is valid") {
  for (const Saved& result : saved) {
    INFO(result.name);
    const std::string steps = std::to_string(released(result)["steps"].size());
    check_has(output_of(result, "validate", path_of(result)), {"valid: " + steps + " steps"});
  }
}

TEST_CASE_FIXTURE(Results, "a released result reads back whole") {
  for (const Saved& result : saved) {
    INFO(result.name);
    const json before = released(result);
    // `schedule` takes no temporal plan, and `deorder` is what wrote this one.
    const std::string command = result.name == "temporal" ? "deorder" : "schedule";
    const json after = json::parse(output_of(result, command, path_of(result) + " --durations written --format json"));
    CHECK(pairs_of(after) == pairs_of(before));
    for (const char* field : {"non_concurrent", "blocks"}) check_kept(before[field], after[field], field);
    for (const char* figure : {"steps", "cost", "ordered_pairs", "makespan", "sequential_makespan", "linearisations"})
      check_kept(before["metrics"][figure], after["metrics"][figure], figure);
    for (std::size_t i = 0; i < before["steps"].size(); ++i) {
      CHECK(after["steps"][i]["action"] == before["steps"][i]["action"]);
    }
  }
}

TEST_CASE_FIXTURE(Results, "the library reads a released result, and writes every field of it again") {
  for (const Saved& result : saved) {
    const Report report = output::from_json(read("results/" + result.name + ".json"));
    check_kept(released(result), json::parse(output::to_json(report)), result.name);
  }
}

TEST_CASE_FIXTURE(Results, "today's result has every released field, with the same value") {
  for (const Saved& result : saved) {
    // The default epsilon of 1.0, as the changelog says to give it.
    const std::string epsilon = has(result.plan_and_options, "--epsilon") ? "" : " --epsilon 0.001";
    const std::string text =
        output_of(result, result.command, result.plan_and_options + epsilon + " --threads 1 --format json");
    json today = json::parse(text);
    // The one change allowed: a proof that 1.0 had only for its own choices may now hold for all.
    const json::json_pointer scope("/optimality/scope");
    if (released(result).value(scope, "") == "fixed-context" && today.at(scope) == "exact")
      today[scope] = "fixed-context";
    check_kept(released(result), today, result.name);
  }
}

}  // namespace loosen::testing
