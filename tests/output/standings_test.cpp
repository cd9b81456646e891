#include <regex>

#include "output/comparison.h"
#include "output/plot.h"
#include "output/runs/latex_pages.h"
#include "output/runs/pairings.h"
#include "output/runs/standings_tables.h"
#include "output/scores.h"
#include "support/line_width.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

using namespace output;

/// The task's name is its domain and a digit.
RunRow planned(const std::string& task, const std::string& planner, double cost, double makespan,
               const std::string& method = "prf") {
  return {.name = task,
          .domain = task.substr(0, task.size() - 1),
          .planner = planner,
          .method = method,
          .task = task,
          .status = "ok",
          .figures = Figures{.cost = cost, .makespan = makespan}};
}

RunRow unsolved(const std::string& task, const std::string& planner, const std::string& status = "no-plan") {
  RunRow row = planned(task, planner, 0, 0);
  row.figures.reset();
  row.status = status;
  return row;
}

/// "thrifty" has the cheaper plans, and "wide" the faster ones.
std::vector<RunRow> two_planners() {
  return {planned("car1", "thrifty", 8, 8), planned("car1", "wide", 10, 2),   planned("car2", "thrifty", 4, 4),
          planned("car2", "wide", 8, 2),    planned("bus1", "thrifty", 5, 5), planned("bus1", "wide", 5, 5)};
}

}  // namespace

TEST_CASE("planners are scored by domain, with totals and the best in bold") {
  check_has(score_markdown(two_planners(), {}),
            {"thrifty leads on cost score (3.00 to 2.30), but wide leads on makespan score after prf (3.00 to 1.75).",
             "| bus (1) | **1.00** | **1.00** |\n| car (2) | **2.00** | 1.30 |\n| total (3) | **3.00** | 2.30 |",
             "| car (2) | 0.75 | **2.00** |",
             "| thrifty | 3 | **3.00** | 1 | 1.75 | 2 | down 1 |\n| wide | 3 | 2.30 | 2 | **3.00** | 1 | up 1 |"});
  check_has(score_latex(two_planners(), {}), {"\\hline\ntotal (3) & \\textbf{3.00} & 2.30 \\\\\n"});
  check_has(score_page(two_planners(), {}),
            {"<strong>3.00</strong>", "The ranking changes",
             "On cost, thrifty wins 2 tasks (above the line) and wide wins 0, with 1 tie."});
}

TEST_CASE("an unsolved task scores 0, and lies at the edge of a plot") {
  const std::vector rows{planned("car1", "a", 2, 2), unsolved("car1", "b"), unsolved("bus1", "a", "invalid"),
                         unsolved("bus1", "b")};
  check_has(score_markdown(rows, {}), {"| bus (1) | 0.00 | 0.00 |", "| car (1) | **1.00** | 0.00 |",
                                       "| no-plan | The planner found no plan | 2 |\n| invalid |"});
  check_has(score_page(rows, {}), {"car1: 2 against none", ">none</text>", "car1 and bus1"});
}

TEST_CASE("a cost of 0 is matched or missed, and has a place in a plot") {
  const std::vector rows{planned("car1", "a", 0, 0), planned("car1", "b", 3, 0)};
  check_has(score_markdown(rows, {}), {"| total (1) | **1.00** | 0.00 |", "a and b tie on makespan"});
  const std::string page = score_page(rows, {});
  check_has(page, {"car1: 0 against 3"});
  for (const char* broken : {"nan\"", "inf\""}) CHECK_FALSE(has(page, broken));
}

TEST_CASE("a planner with several plans for a task counts once, with its best") {
  const std::vector rows{planned("car1", "a", 4, 1), planned("car1", "a", 2, 2), planned("car1", "b", 4, 4)};
  check_has(score_markdown(rows, {}),
            {"| a | 1 | **1.00** | 1 | **1.00** | 1 | same |", "| b | 1 | 0.50 | 2 | 0.25 |"});
}

TEST_CASE("planners are ranked on their own steps, by the method that does best with those") {
  std::vector<RunRow> rows;
  for (const char* planner : {"a", "b"}) {
    rows.push_back(planned("car1", planner, 4, 8));
    rows.push_back(planned("car1", planner, 4, 4, "reorder"));
    rows.push_back(planned("car1", planner, 2, 2, "improve"));
  }
  check_has(score_markdown(rows, {}),
            {"a and b tie on cost score (1.00 each), and also on makespan score after reorder",
             "Scores on makespan after prf", "Scores on cost after improve"});
}

TEST_CASE("a method that changes the steps leaves the planners' ranking alone") {
  const auto ranking = [](const std::vector<RunRow>& rows) {
    return scoring::ranking_table(scoring::standings_of(rows)).rows;
  };
  std::vector rows{planned("car1", "a", 5, 5), planned("car1", "b", 10, 10), planned("bus1", "a", 5, 5),
                   planned("bus1", "b", 4, 4)};
  const auto alone = ranking(rows);
  CHECK(alone.at(0) == std::vector<std::string>{"a", "2", "1.80", "1", "1.80", "1", "same"});
  for (const char* planner : {"a", "b"}) rows.push_back(planned("car1", planner, 1, 1, "improve-cost"));
  CHECK(ranking(rows) == alone);
}

TEST_CASE("in LaTeX, a wide and long table is split under its title, and keeps each cell") {
  Table table{"Cakes", {{"name", false}}};
  for (int column = 0; column < 12; ++column) table.columns.push_back({"slices"});
  for (int row = 0; row < 100; ++row) {
    std::vector<std::string>& cells = table.rows.emplace_back(1, "cake" + std::to_string(row));
    for (int column = 0; column < 12; ++column) cells.push_back(std::to_string(100000 + 12 * row + column));
  }
  const std::string text = to_latex_pages(table);
  check_has(text, {"\nCakes (part 1 of 6)", "\nCakes (part 6 of 6)", "\ncake99 & 101188 & ", " & 101199 \\\\\n"});
  for (const std::vector<std::string>& cells : table.rows) {
    for (const std::string& cell : cells) CHECK(has(text, cell + " "));
  }
}

TEST_CASE("marks of several series in one place are drawn around each other") {
  const std::string svg = to_svg(
      {"x", "y", Plot::Kind::labelled, {{"a", {{1, 1, "prf"}}}, {"b", {{1, 1, "prf"}}}, {"c", {{1, 1, "prf"}}}}});
  const std::regex mark(R"(<title>\w: prf</title>[^>]*scale\(([0-9.]+))");
  std::vector<double> sizes;
  for (std::sregex_iterator found(svg.begin(), svg.end(), mark), end; found != end; ++found)
    sizes.push_back(std::stod((*found)[1]));
  REQUIRE(sizes.size() == 3);
  CHECK(sizes[0] > sizes[1] + 0.5);
  CHECK(sizes[1] > sizes[2] + 0.5);
}

TEST_CASE("without rival planners there is no ranking") {
  std::vector<RunRow> rows;
  std::string verdict;
  SUBCASE("one method") {
    rows = {planned("car1", "", 1, 1), unsolved("car2", "")};
    verdict = "The method prf has a result on 1 of 2 tasks.";
  }
  SUBCASE("two methods") {
    rows = {planned("car1", "a", 1, 4), planned("car1", "a", 1, 2, "kk")};
    verdict = "kk leads on makespan score (1.00 to 0.50).";
  }
  SUBCASE("other tasks for each") {
    rows = {planned("car1", "a", 1, 1), planned("bus1", "b", 1, 1)};
    verdict = "they are not ranked.";
  }
  SUBCASE("no result") {
    rows = {unsolved("car1", "")};
    verdict = "No run on 1 task has a result.";
  }
  SUBCASE("no run") {
    verdict = "No run";
  }
  for (const std::string& report : {score_page(rows, {}), score_markdown(rows, {}), score_summary(rows)}) {
    check_has(report, {verdict});
    CHECK_FALSE(has(report, "cost rank"));
  }
}

TEST_CASE("a ranking warns of missing runs, and of tasks that a planner was not given") {
  std::vector<RunRow> rows = two_planners();
  rows.push_back(unsolved("van1", "wide", "missing"));
  check_has(score_markdown(rows, {}), {"it lacks 1 run", "thrifty has 3.", "| van (1) | - | 0.00 |"});
}

TEST_CASE("many planners take several tables, and fit a terminal") {
  std::vector<RunRow> rows;
  for (int i = 1; i <= 9; ++i) rows.push_back(planned("car1", std::string(90, 'p') + std::to_string(i), i, 10 - i));
  check_has(score_markdown(rows, {}), {"## Scores on cost, continued", "| total (1) | 0.12 | 0.11 |\n"});
  const std::string summary = score_summary(rows);
  check_has(summary, {"ppp9 ", "up 8"});
  CHECK(widest_line(summary) <= terminal_columns);
}

TEST_CASE("a comparison says when Ctrl-C starved its searches") {
  const ComparedPlan plan{"car1",
                          Figures{.steps = 2, .makespan = 2},
                          {{planned("car1", "", 2, 2, "reorder"), Cutoff::interrupt},
                           {planned("car1", "", 2, 2, "improve"), Cutoff::earlier_interrupt}},
                          true};
  const Comparison comparison{"car", {plan}};
  for (const std::string& report : {comparison_for_terminal(comparison), comparison_page(comparison)})
    check_has(report, {"no method shortens", "Ctrl-C cut short reorder.", "Ctrl-C left no time for improve;",
                       "Pruning car1 ended without a proof"});
  check_has(comparison_csv(comparison), {",interrupt,", ",earlier-interrupt,"});
}

TEST_CASE("the sign test is exact") {
  CHECK(scoring::WinCount{.wins = 9, .ties = 5, .losses = 1}.p_value() == doctest::Approx(22.0 / 1024));
  CHECK(scoring::WinCount{.losses = 5}.p_value() == doctest::Approx(2.0 / 32));
  CHECK(scoring::WinCount{.wins = 4, .losses = 4}.p_value() == 1);
  CHECK(scoring::WinCount{}.p_value() == 1);
  // By the normal approximation, with its correction for continuity.
  CHECK(scoring::WinCount{.wins = 2550, .losses = 2450}.p_value() == doctest::Approx(0.1615).epsilon(0.001));
}

TEST_CASE("a lead that comes from coverage alone is said to") {
  std::vector<RunRow> rows{planned("car1", "broad", 10, 1), planned("car1", "fine", 8, 1),
                           planned("car2", "broad", 5, 1), unsolved("car2", "fine")};
  check_has(score_markdown(rows, {}), {"On cost, broad leads fine by coverage alone", "it scores 0.80 to 1.00",
                                       "| broad | fine | 1 | 0 | 1 | 1.000 |", "| broad | fine | 0 | 0 | 1 | 1.000 |"});
  rows[0] = planned("car1", "broad", 7, 0.5);
  CHECK_FALSE(has(score_markdown(rows, {}), "coverage alone"));
}

TEST_CASE("values that are far apart get a logarithmic axis") {
  const auto plot = [](double most) {
    return to_svg(Plot{"cost", "makespan", Plot::Kind::labelled, {{"", {{10, 1, "a"}, {most, 2, "b"}}}}});
  };
  check_has(plot(1e6), {"cost (log scale)", ">100k<"});
  CHECK_FALSE(has(plot(30), "log scale"));
}

}  // namespace loosen::testing
