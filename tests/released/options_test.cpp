#include <array>

#include "released/workspace.h"

namespace loosen::testing {
namespace {

struct Options : ReleasedWorkspace {
  /// Runs a command in the car's folder, where $TOY names its three files.
  [[nodiscard]] Outcome in_car(const std::string& script) const { return run("cd tasks/car; " + script); }

  void check_prints(const std::string& script, std::initializer_list<std::string> parts) const {
    INFO(script);
    const Outcome outcome = in_car(script);
    CHECK_MESSAGE(outcome.code == 0, outcome.err);
    check_has(outcome.out, parts);
  }
};

const std::string search_options = " --time-limit 30 --threads 1 --seed 3 ";

}  // namespace

TEST_CASE_FIXTURE(Options, "the released options of the methods work in every command") {
  write("tasks/car/late.txt", "release mvs 100\n");
  write("tasks/car/m.csv", "name,domain,problem,plan\ncar,domain.pddl,problem.pddl,redundant.txt\n");
  const std::string options =
      "--durations durations.csv --constraints late.txt --non-concurrent one-worker.txt --epsilon 0.01 --prune" +
      search_options;
  const std::string files = " domain.pddl problem.pddl redundant.txt ";
  for (const std::string command : {"deorder", "reorder", "schedule"}) {
    check_prints("loosen " + command + files + options + "--format json --output r --quiet && cat r",
                 {"\"makespan\": 103,", "\"epsilon\": 0.01,", "\"cost_saved\": 1,"});
  }
  check_prints("loosen compare" + files + options + "--methods kk --format json --output r -q && cat r",
               {"\"format_version\": 1", "\"method\": \"kk\"", "\"steps\": 9", "\"makespan\": 103"});
  check_prints("loosen bench m.csv " + options +
                   "--methods kk --jobs 1 --kill-after 60 --memory-limit 2000 --output out -q && cat out/results.csv",
               {",kk,ok,9,9,", ",103,29,"});
  check_prints("loosen bench m.csv -o part -j 1 --shard 1/1 && loosen bench --merge part -o all && cat all/results.csv",
               {",prf,ok,10,"});
  check_prints("loosen bench -o all --slurm && cat all/results.csv", {",prf,ok,10,"});
}

TEST_CASE_FIXTURE(Options, "the released methods, formats and durations keep their names") {
  for (const std::string method : {"prf", "vpc", "kk", "mld", "blocks"}) {
    check_prints("loosen deorder $TOY --format json --method " + method, {R"("method": ")" + method + '"'});
  }
  check_prints("loosen deorder $TOY --format json --minimize makespan", {"\"deorder-makespan\""});
  check_prints("loosen deorder $TOY --format json --minimize orderings", {"\"deorder-orderings\""});
  check_prints("loosen reorder $TOY --format json --minimize makespan", {"\"reorder\""});
  check_prints("loosen reorder $TOY --format json --minimize orderings", {"\"reorder-orderings\""});
  const std::vector<std::array<std::string, 3>> formats{{"plan", "plan", "0.000: (mvw2) [1.000]"},
                                                        {"json", "json", "\"format_version\": 1"},
                                                        {"sequence", "seq", "(mtt)\n(mvs)\n"},
                                                        {"dot", "dot", "digraph"},
                                                        {"svg", "svg", "<svg"},
                                                        {"html", "html", "</html>"}};
  for (const auto& [format, extension, part] : formats) {
    check_prints("loosen deorder $TOY --format " + format, {part});
    check_prints("loosen deorder $TOY -o r." + extension + " && cat r." + extension, {part});
  }
  for (const std::string durations : {"unit", "cost", "written"}) {
    check_prints("loosen schedule $TOY --format json --durations " + durations, {"\"makespan\": 9,"});
  }
  check_prints("loosen compare $TOY --methods all --format table", {"deorder-makespan", "proved"});
  check_prints("loosen compare $TOY --methods prf --format html", {"<td>prf</td>"});
}

TEST_CASE_FIXTURE(Options, "validate, help and the exit codes are as released") {
  check_prints("loosen validate domain.pddl problem.pddl - --non-concurrent one-worker.txt --epsilon 0.01 < plan.txt",
               {"valid: 9 steps"});
  CHECK(in_car("loosen validate $TOY --quiet").out.empty());
  CHECK(in_car("loosen validate $TOY --durations durations.csv --constraints constraints.txt").code == 1);
  CHECK(in_car("loosen validate domain.pddl problem.pddl invalid.txt").code == 1);
  CHECK(in_car("loosen deorder $TOY --durations durations.csv --constraints constraints.txt").code == 1);
  CHECK(in_car("loosen deorder domain.pddl problem.pddl unsolved.log").code == 2);
  CHECK(in_car("loosen deorder $TOY --no-such-option").code == 2);
  CHECK(in_car("cd ../arm; loosen deorder processes.pddl problem.pddl plan.txt").code == 3);
  for (const std::string flag : {"--version", "-V"}) check_prints("loosen " + flag, {"loosen "});
  for (const std::string words : {"--help", "-h", "help", "help bench", "deorder --help", "validate -h"})
    check_prints("loosen " + words, {"Usage: loosen"});
}

}  // namespace loosen::testing
