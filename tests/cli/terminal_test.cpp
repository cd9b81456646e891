#include "output/wording.h"
#include "support/line_width.h"
#include "support/pddl.h"
#include "support/program.h"

namespace loosen::testing {

TEST_CASE_FIXTURE(Workspace, "all help fits 80 columns") {
  for (const std::string command :
       {"", "deorder", "reorder", "improve", "schedule", "validate", "dispatch", "compare", "bench"}) {
    const std::string help = run("loosen " + command + " --help").out;
    check_has(help, {"Usage: loosen " + command});
    INFO(help);
    CHECK(widest_line(help) <= 80);
  }
}

TEST_CASE_FIXTURE(Workspace, "the summary leads with the input's makespan") {
  const Outcome outcome = run("loosen deorder $TOY --durations durations.csv");
  CHECK(outcome.err.starts_with("read 9 steps (sequential IPC plan) with a makespan of 29\n"));
}

TEST_CASE_FIXTURE(Workspace, "the default names a better command only if it has seen a much shorter order") {
  // The radio is free, but the input has the late report go first.
  write("d", R"((define (domain d) (:predicates (radio) (at ?r ?p) (sent ?r))
    (:action go :parameters (?r ?a ?b) :precondition (at ?r ?a) :effect (and (not (at ?r ?a)) (at ?r ?b)))
    (:action send :parameters (?r ?a) :precondition (and (radio) (at ?r ?a))
     :effect (and (not (radio)) (radio) (sent ?r)))))");
  write("p",
        "(define (problem p) (:domain d) (:objects r s a b c) (:init (radio) (at r a) (at s a)) (:goal (sent s)))");
  write("slow", "(go r a b)\n(go r b c)\n(send r c)\n(send s a)\n(go s a b)\n(go s b c)\n");
  write("quick", "(send s a)\n(go r a b)\n(go r b c)\n(send r c)\n(go s a b)\n(go s b c)\n");
  check_has(run("loosen deorder d p slow").err, {"makespan 6", "\ntry 'loosen reorder': ", "takes only 3\n"});
  for (const std::string other : {"deorder d p quick", "deorder d p slow --method prf", "reorder d p slow"})
    CHECK_FALSE(has(run("loosen " + other).err, "try"));
}

TEST_CASE("long lines are broken at spaces") {
  CHECK(output::wrapped_lines("aa bb  cc ddddddd e", 5) == std::vector<std::string>{"aa bb", "cc", "ddddddd", "e"});
  CHECK(output::wrapped(std::string(79, 'a') + " bb cc") == std::string(79, 'a') + "\n  bb cc\n");
}

}  // namespace loosen::testing
