#include "support/pddl.h"
#include "support/program.h"

namespace loosen::testing {

TEST_CASE_FIXTURE(Workspace, "the toy car meets a deadline of 20 only by reordering") {
  const std::string options = " $TOY --durations durations.csv --constraints constraints.txt";
  for (const std::string command : {"deorder", "deorder --method kk", "deorder --minimize makespan", "schedule"}) {
    const Outcome outcome = run("loosen " + command + options);
    CHECK(outcome.code == 1);
    CHECK(outcome.out.empty());
    check_has(outcome.err, {"this is proved", "#9 (mvs) ends at 2", "deadline of 20", "#2 (pac)", "#8 (mtt)"});
  }
  CHECK(run("loosen reorder" + options + " -o r.plan").code == 0);
  const std::string validate = "loosen validate domain.pddl problem.pddl r.plan --constraints constraints.txt";
  CHECK(run(validate).code == 0);
  write("constraints.txt", "deadline mvs 17");
  check_has(run(validate).err, {"ends at 18, after its deadline of 17"});
  check_has(run("loosen reorder" + options).err, {"any valid order", "this is proved"});
}

TEST_CASE_FIXTURE(Workspace, "release times and resources bind every schedule") {
  write("c.txt", "Resource carriers 2: mvw2, mvt1, mvc2  # two at a time\nrelease (pac) 1,5\n");
  check_has(run("loosen deorder $TOY --constraints c.txt").out, {"1.000: (mvt1)", "1.500: (pac)"});
  write("c.txt", "resource carriers 2 mvw2 mvt1 mvc2");
  check_has(run("loosen deorder $TOY | loosen validate domain.pddl problem.pddl - --constraints c.txt").err,
            {"capacity of 2 of resource carriers"});
  write("c.txt", "release pac 1\ndedline mvs 20");
  check_has(run("loosen deorder $TOY --constraints c.txt").err, {"c.txt:2:1:", "did you mean 'deadline'"});
}

TEST_CASE_FIXTURE(Workspace, "a schedule of the same order can meet a deadline that the first one tried misses") {
  write("c.txt", "resource hand 1 mvw2 mvt1\ndeadline mvt1 1");
  check_has(run("loosen deorder $TOY --constraints c.txt").out, {"0.000: (mvt1)", "1.000: (mvw2)"});
}

TEST_CASE_FIXTURE(Workspace, "nothing is removed without --prune") {
  CHECK(run("(echo '(pac)'; cat plan.txt) > long.txt; loosen deorder domain.pddl problem.pddl long.txt")
            .out.starts_with("; prf: 10 steps"));
  check_has(run("loosen reorder domain.pddl problem.pddl long.txt --prune").out, {"; reorder: 9 steps", "; removed #"});
}

TEST_CASE_FIXTURE(Workspace, "outputs and side files may be repeated, and nothing else") {
  write("a.txt", "release pac 30");
  write("b.txt", "release mvw2 40");
  CHECK(run("loosen deorder $TOY --constraints a.txt --constraints b.txt -o r.plan -o r.json").code == 0);
  check_has(read("r.plan"), {"30.000: (pac)", "40.000: (mvw2)"});
  check_has(read("r.json"), {"release pac 30", "release mvw2 40"});
  CHECK(run("loosen compare $TOY --methods prf -o c.csv -o c.html").code == 0);
  CHECK((exists("c.csv") && exists("c.html")));

  write("m.csv", "name,domain,problem,plan\ncar,domain.pddl,problem.pddl,plan.txt\n");
  CHECK(run("loosen bench m.csv -o out --constraints a.txt --constraints b.txt").code == 0);
  check_has(run("cat out/results/*").out, {"release pac 30", "release mvw2 40"});
  for (const char* command : {"deorder $TOY --durations unit --durations cost", "bench m.csv -o x -o y"}) {
    const Outcome outcome = run(std::string("loosen ") + command);
    CHECK(outcome.code == 2);
    check_has(outcome.err, {"more than once"});
  }
}

}  // namespace loosen::testing
