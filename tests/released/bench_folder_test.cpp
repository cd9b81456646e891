#include <nlohmann/json.hpp>

#include "parser/words.h"
#include "released/workspace.h"

namespace loosen::testing {
namespace {

using nlohmann::json;

struct BenchFolder : ReleasedWorkspace {
  BenchFolder() {
    REQUIRE(run("cd bench; rm results.csv properties tables.md tables.tex report.html").code == 0);
    REQUIRE(properties.size() == 14);
  }

  /// Each line of the released table starts a line of the folder's: columns are only added at the end.
  void check_same_rows(const std::string& folder) const {
    const std::string text = read(folder + "/results.csv");
    const std::vector<std::string_view> released = parser::split_lines(csv);
    const std::vector<std::string_view> today = parser::split_lines(text);
    REQUIRE(today.size() == released.size());
    for (std::size_t i = 0; i < released.size(); ++i)
      check_has(std::string(today[i]) + ",", {std::string(released[i]) + ","});
  }

  void check_same_properties(const std::string& folder, const std::vector<std::string>& ignored = {}) const {
    const json today = json::parse(read(folder + "/properties"));
    CHECK(today.size() == properties.size());
    for (const auto& row : properties.items()) {
      for (const auto& field : row.value().items()) {
        if (std::count(ignored.begin(), ignored.end(), field.key()) > 0) continue;
        INFO(row.key(), ": ", field.key());
        // That was loosen's own time, which Lab takes for the planner's. It is still in "seconds".
        if (field.key() == "total_time") continue;
        const json& value = today.at(row.key()).at(field.key());
        // A temporal run that is made again has today's default epsilon.
        if (!ignored.empty() && value.is_number_float()) {
          CHECK(value.get<double>() == doctest::Approx(field.value().get<double>()).epsilon(0.001));
        } else {
          CHECK(value == field.value());
        }
      }
    }
  }

  const std::string csv = read("bench/results.csv");
  const json properties = json::parse(read("bench/properties"));
  /// As it was given to version 1.0, in the folder of the tasks.
  const std::string command =
      "loosen bench plans.csv --methods kk,reorder --durations car/durations.csv --constraints car/constraints.txt "
      "--memory-limit 2000 --jobs 1";
  /// What differs when a run is made again.
  const std::vector<std::string> measured{"message", "seconds", "memory_mb"};
};

}  // namespace

TEST_CASE_FIXTURE(BenchFolder, "a released folder opens whole") {
  std::string folder = "bench";
  SUBCASE("resumed") {
    REQUIRE(run("loosen bench -o bench").code == 0);
  }
  SUBCASE("merged in place") {
    REQUIRE(run("loosen bench --merge -o bench").code == 0);
  }
  SUBCASE("merged by its manifest") {
    REQUIRE(run("cd tasks; " + command + " --merge -o ../bench").code == 0);
  }
  SUBCASE("set aside by its manifest") {
    folder = "bench/superseded/1.0.0";
    REQUIRE(run("(cd tasks; " + command + " -o ../bench) && loosen bench -o " + folder).code == 0);
  }
  SUBCASE("merged into another folder") {
    folder = "merged";
    REQUIRE(run("loosen bench --merge bench -o merged").code == 0);
    CHECK(run("diff -r bench/results merged/results").code == 0);
  }
  check_same_rows(folder);
  check_same_properties(folder);
  check_has(read(folder + "/tables.md"), {"| kk | 7 | 1 | - | 1.00 | 1.00 | 0.389 | 0.621 |"});
}

TEST_CASE_FIXTURE(BenchFolder, "a released folder that lacks runs is finished") {
  const std::string moved = "sed -i \"s|/data/experiment|$PWD/tasks|\" bench/experiment.json; ";
  const Outcome outcome = run(moved + "rm $(grep -l '\"ok\"' bench/runs/*); loosen bench -o bench");
  check_has(outcome.err, {"10 runs are already done, and 4"});
  check_same_properties("bench", measured);
}

TEST_CASE_FIXTURE(BenchFolder, "the released command gives the same figures in the released folder") {
  REQUIRE(run("cd tasks; " + command + " -o ../bench").code == 0);
  check_same_properties("bench", measured);
}

}  // namespace loosen::testing
