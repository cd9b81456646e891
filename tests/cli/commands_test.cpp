#include <sstream>

#include "support/pddl.h"
#include "support/program.h"

namespace loosen::testing {

TEST_CASE_FIXTURE(Workspace, "the result goes to standard output and the summary to standard error") {
  const Outcome outcome = run("loosen deorder domain.pddl problem.pddl - --durations durations.csv < plan.txt");
  CHECK(outcome.code == 0);
  check_has(outcome.out, {"22.000: (mvs) [3.000]"});
  check_has(outcome.err, {"sequential IPC plan", "makespan 25"});
  CHECK(run("loosen deorder $TOY --quiet").err.empty());
}

TEST_CASE_FIXTURE(Workspace, "the extension chooses the format, and results validate") {
  CHECK(run("loosen deorder $TOY -o r.json && loosen validate domain.pddl problem.pddl r.json").code == 0);
  CHECK(read("r.json").starts_with("{"));
  CHECK(run("loosen deorder $TOY -o r.txt && loosen validate domain.pddl problem.pddl r.txt").code == 0);
  CHECK(run("loosen deorder $TOY -o r.json --format dot && cat r.json").out.starts_with("digraph"));
}

TEST_CASE_FIXTURE(Workspace, "validate checks the times of a timed plan") {
  const Outcome outcome =
      run("loosen deorder $TOY --durations durations.csv | sed 's/^5.000/4.000/' | loosen validate domain.pddl "
          "problem.pddl -");
  CHECK(outcome.code == 1);
  check_has(outcome.err, {"(pac)", "(it) overlap at time 4", "(pressurized)"});
}

TEST_CASE_FIXTURE(Workspace, "durations in a result are kept unless others are given") {
  const std::string again =
      "loosen deorder $TOY --durations durations.csv -q --format json | loosen schedule domain.pddl problem.pddl -";
  check_has(run(again).out, {"makespan 25"});
  check_has(run(again + " --durations unit").out, {"makespan 6"});
}

TEST_CASE_FIXTURE(Workspace, "exit codes") {
  CHECK(run("tail -n 3 plan.txt | loosen deorder domain.pddl problem.pddl -").code == 1);
  CHECK(run("loosen deorder domain.pddl problem.pddl missing").code == 2);
  CHECK(run("loosen deorder domain.pddl problem.pddl").code == 2);
  CHECK(run("loosen deorder $TOY --time-limit soon").code == 2);
  CHECK(run("loosen").code == 2);
  CHECK(run("sed 's/:action it/:event it/' domain.pddl | loosen deorder - problem.pddl plan.txt").code == 3);
}

TEST_CASE_FIXTURE(Workspace, "a method without meaning for a temporal plan names one that has") {
  write("d", "(define (domain d) (:durative-action a :duration (= ?duration 1)))");
  write("p", "(define (problem p) (:domain d) (:goal (and)))");
  const Outcome outcome = run("echo '(a)' | loosen deorder d p - --method kk");
  CHECK(outcome.code == 2);
  check_has(outcome.err, {"use 'deorder'", "'reorder'"});
}

TEST_CASE_FIXTURE(Workspace, "the man page has every option, and completion finds them") {
  const std::string manual = replaced(example("../docs/loosen.1"), "\\-", "-");
  std::istringstream options(
      run("for c in deorder states compare bench; do loosen $c --help; done | grep -o -e '--[a-z-]*'").out);
  for (std::string option; options >> option;) check_has(manual, {option});
  write("complete", example("../scripts/completion.bash") +
                        R"(COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)); _loosen loosen; echo ${COMPREPLY[*]})");
  CHECK(run("bash complete loosen re").out == "reorder repair\n");
  CHECK(run("bash complete loosen deorder --pr").out == "--prune\n");
  CHECK(run("bash complete loosen deorder --method b").out == "blocks\n");
  CHECK(run("bash complete loosen bench --methods prf,k").out == "prf,kk\n");
  CHECK(run("bash complete loosen states --format p").out == "pddl\n");
}

TEST_CASE_FIXTURE(Workspace, "help, version and near misses") {
  check_has(run("loosen --help").out, {"deorder", "Examples:"});
  check_has(run("loosen deorder --help").out, {"--durations", "Examples:"});
  CHECK(run("loosen --version").out.starts_with("loosen 2."));
  check_has(run("loosen deoder $TOY").err, {"did you mean 'deorder'"});
  check_has(run("loosen deorder $TOY --fromat json").err, {"did you mean '--format'"});
}

}  // namespace loosen::testing
