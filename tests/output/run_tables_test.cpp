#include <nlohmann/json.hpp>

#include "output/comparison.h"
#include "output/scores.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

using namespace output;

RunRow search_row(bool exact) {
  Report report{.optimality = Optimality{.proved = true}, .exact = exact};
  if (!exact) report.choices.effects = true;
  return {.name = "p", .method = "reorder", .status = "ok", .figures = figures_of(report)};
}

Comparison of_one(const RunRow& row) {
  return {"p", {{.name = row.name, .input = Figures{}, .runs = {{row}}}}};
}

}  // namespace

TEST_CASE("in words, only an exact result is proved") {
  const std::string fixed = comparison_for_terminal(of_one(search_row(false)));
  check_has(fixed, {"best for these choices", "which conditional effects fire"});
  CHECK_FALSE(has(fixed, "proved"));
  const std::string exact = comparison_for_terminal(of_one(search_row(true)));
  check_has(exact, {"proved"});
  CHECK_FALSE(has(exact, "choices"));

  const Table scores = score_tables({search_row(true), search_row(false), search_row(false)}).front();
  CHECK(scores.columns.at(3).name == "proved");
  CHECK(scores.rows.at(0).at(3) == "1");
  CHECK(scores.columns.back().name == "best for these choices");
  CHECK(scores.rows.at(0).back() == "2");
}

TEST_CASE("in data, proved goes with its scope") {
  check_has(to_csv(results_table({search_row(false)})), {",makespan,0,1,fixed-context,"});
  CHECK(nlohmann::json::parse(comparison_json(of_one(search_row(false))))["runs"][0]["proved"] == true);
}

TEST_CASE("a row's warnings are listed, and stay text") {
  RunRow row = search_row(true);
  row.warnings = {"=1+1", "<i>,\nodd"};
  check_has(to_csv(results_table({row})), {",seconds,memory_mb,warnings,", R"(,"'=1+1 | <i>, odd",)"});
  CHECK(nlohmann::json::parse(comparison_json(of_one(row)))["runs"][0]["warnings"] == row.warnings);
  check_has(comparison_for_terminal(of_one(row)), {"2 warnings for each method"});
  check_has(comparison_page(of_one(row)), {"<td>&lt;i&gt;, odd</td>"});
}

}  // namespace loosen::testing
