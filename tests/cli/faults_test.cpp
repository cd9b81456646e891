#include "support/pddl.h"
#include "support/program.h"

namespace loosen::testing {

TEST_CASE_FIXTURE(Workspace, "a write that fails says why, and leaves the old file") {
  write("out.html", "old");
  // A limit on file size fails the write part way, as a full disk does.
  const Outcome outcome = run("ulimit -f 2; loosen deorder $TOY -o out.html");
  CHECK(outcome.code == 2);
  check_has(outcome.err, {"out.html: cannot write"});
  CHECK(read("out.html") == "old");
  CHECK_FALSE(has(run("ls -A").out, ".loosen"));
  check_has(run("loosen deorder $TOY -o missing/out").err, {"missing/out: cannot write: No such file"});
  check_has(run("loosen deorder $TOY > /dev/full").err, {"standard output: cannot write: No space"});
}

TEST_CASE_FIXTURE(Workspace, "a closed pipe is an error and no crash") {
  const Outcome outcome = run("mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; loosen deorder $TOY >&4");
  CHECK(outcome.code == 2);
  check_has(outcome.err, {"Broken pipe"});
}

TEST_CASE_FIXTURE(Workspace, "an output that is an input is refused, by any name") {
  const std::string plan = read("plan.txt");
  for (const char* script : {"loosen deorder $TOY -o ./plan.txt", "ln -s plan.txt link; loosen deorder $TOY -o link",
                             "loosen deorder domain.pddl problem.pddl - -o plan.txt < plan.txt",
                             "loosen compare $TOY --durations durations.csv -o durations.csv"}) {
    const Outcome outcome = run(script);
    CHECK(outcome.code == 2);
    check_has(outcome.err, {"overwrite an input"});
  }
  CHECK(read("plan.txt") == plan);
}

TEST_CASE_FIXTURE(Workspace, "input past a limit is refused") {
  const Outcome large = run("truncate -s 300M big; loosen deorder big problem.pddl plan.txt");
  CHECK(large.code == 3);
  check_has(large.err, {"256 MiB"});
  std::string objects;
  for (int i = 0; i < 200; ++i) objects += " o" + std::to_string(i);
  write("d",
        "(define (domain d) (:predicates (p ?a ?b ?c ?d ?e))\n(:action a :effect (forall (?a ?b ?c ?d ?e) (p ?a ?b ?c "
        "?d ?e))))");
  write("p", "(define (problem p) (:domain d) (:objects" + objects + ") (:goal (and)))");
  const Outcome wide = run("echo '(a)' | loosen deorder d p -");
  CHECK(wide.code == 3);
  check_has(wide.err, {"'a'", "limit"});
}

TEST_CASE_FIXTURE(Workspace, "the deepest nesting allowed does not overflow the stack") {
  std::string condition = "(p)";
  for (int i = 0; i < 490; ++i) condition = "(or (q) (exists (?x) " + condition + "))";
  write("d", "(define (domain d) (:predicates (p) (q)) (:action a :precondition " + condition +
                 " :effect (and (not (p)) (not (q)))))");
  write("p", "(define (problem p) (:domain d) (:objects o) (:init (p)) (:goal (and)))");
  CHECK(run("echo '(a)' | loosen deorder d p -").code == 0);
  CHECK(run("echo '(a)(a)' | loosen deorder d p -").code == 1);
}

}  // namespace loosen::testing
