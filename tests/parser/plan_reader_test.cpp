#include "parser/step_line.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

std::string problem() {
  return replaced(trucks_problem, "(at c1 b) (at c2 c)", "(at c1 b)");
}

/// The format, if the text gives the three steps that deliver c1.
std::string format_of(const std::string& text) {
  const auto input = load(trucks_domain, problem(), text);
  std::string calls;
  for (const StepId step : input.task().step_ids()) calls += input.ground.call(step) + "/";
  CHECK(calls == "load c1 t1 a/drive t1 a b/unload c1 t1 b/");
  return input.rules->written.format;
}

template <class Error = parser::InputError>
std::string error_for(const std::string& text) {
  return message_of<Error>([&] { return load(trucks_domain, problem(), text); });
}

const std::string downward = R"(INFO     Running translator.
[t=0.1s, 10 KB] g=2, 4 evaluated, 3 expanded
[t=0.1s, 10 KB] Solution found!
[t=0.1s, 10 KB] Actual search time: 0.002s
load c1 t1 a (0)
drive t1 a b (4)
unload c1 t1 b (1)
[t=0.1s, 10 KB] Plan length: 3 step(s).
[t=0.1s, 10 KB] Plan cost: 5
)";

const std::string ff = R"(ff: parsing domain file
Cueing down from goal distance:    3 into depth [1]
ff: found legal plan as follows
step    0: LOAD C1 T1 A
        1: DRIVE T1 A B
        2: UNLOAD C1 T1 B
        3: REACH-GOAL
plan cost: 5.0

time spent:    0.00 seconds total time
)";

const std::string popf = R"(b (2.000 | 0.000)b (1.000 | 0.001);;;; Solution Found
; Time 0.01
0.000: (load c1 t1 a)  [0.001]
0.001: (drive t1 a b)  [0.001]
0.002: (unload c1 t1 b)  [0.001]
)";

}  // namespace

TEST_CASE("planners' logs") {
  CHECK(format_of(downward) == "Fast Downward log");
  CHECK(format_of(ff) == "FF log");
  CHECK(format_of(popf) == "POPF or OPTIC log");
  CHECK(format_of(" g(n)= 5.0 h(n)=20.0\nFound Plan:\n0.0: (load c1 t1 a)\n1.0: (drive t1 a b)\n2.0: (unload c1 t1 "
                  "b)\n\nPlan-Length:3\n") == "ENHSP log");
  CHECK(
      format_of(
          "Plan computed:\n   Time: (ACTION) [action Duration; action Cost]\n 0.0000: (load c1 t1 a) [D:1.00; C:1.00]\n"
          " 1.0000: (drive t1 a b) [D:1.00; C:1.00]\n 2.0000: (unload c1 t1 b) [D:1.00; C:1.00]\n\nSolution number: "
          "1\n") == "LPG log");
}

TEST_CASE("plan files") {
  CHECK(format_of("; Version LPG-td-1.4\n2.0003:   (UNLOAD C1 T1 B) [1.0000])\n0.0003:   (LOAD C1 T1 A) "
                  "[1.0000])\n1.0003: (DRIVE T1 A B) [1.0000])") == "LPG solution file");
  CHECK(format_of("STEP 0: load(c1,t1,a)\nSTEP 1.9: drive(t1,a,b)\nSTEP 1.10: unload(c1,t1,b)") == "Madagascar plan");
  CHECK(format_of("0:\t(load c1 t1 a)\t[2]\n2.001:\t(drive t1 a b)\t[2]\n4.002:\t(unload c1 t1 b)\t[2]") ==
        "timed IPC plan");
  CHECK(format_of("(load c1 t1 a) (drive t1 a b)\n( unload c1 t1 b ) ; done") == "sequential IPC plan");
}

TEST_CASE("plans as people write them") {
  CHECK(format_of("1. (load c1 t1 a)\n2. (drive t1 a b)\n3) (unload c1 t1 b)") == "numbered list");
  CHECK(format_of("load(c1, t1, a)\ndrive(t1, a, b)\nunload(c1, t1, b)") == "list of actions");
  CHECK(format_of("load c1 t1 a\ndrive t1 a b\nunload c1 t1 b") == "list of actions");
  CHECK(format_of("Here is the plan:\n\n```pddl\n(load c1 t1 a)\n(drive t1 a b)\n(unload c1 t1 b)\n```\nGood luck.") ==
        "sequential IPC plan");
  CHECK(format_of("- `(load c1 t1 a)`\n- `(drive t1 a b)`\n- `(unload c1 t1 b)`") == "numbered list");
}

TEST_CASE("of several plans the last complete one counts") {
  const std::string longer =
      replaced(replaced(downward, "load c1 t1 a (0)", "load c1 t1 a (0)\nload c2 t2 a (0)"), "length: 3", "length: 4");
  CHECK(format_of(longer + downward) == "Fast Downward log, plan 2");
  CHECK(format_of(downward + longer.substr(0, longer.find("drive"))) == "Fast Downward log, plan 1");
  CHECK(format_of(downward + "Completely explored state space\nActual search time: 1s\nExpanded 9 state(s).\n") ==
        "Fast Downward log");
  CHECK(format_of(popf + popf.substr(0, popf.find("0.002"))) == "POPF or OPTIC log, plan 1");
  CHECK(format_of(popf + popf.substr(0, popf.find("t1 b"))) == "POPF or OPTIC log, plan 1");
  CHECK(
      format_of(
          trucks_plan +
          "; cost = 8 (general cost)\n(load c1 t1 a)\n(drive t1 a b)\n(unload c1 t1 b)\n; cost = 5 (general cost)\n") ==
      "sequential IPC plan, plan 2");
}

TEST_CASE("a plan that is printed twice counts once") {
  const std::string steps = popf.substr(popf.find("0.000: (load"));
  CHECK(format_of("Found new plan:\n" + steps + "Rescheduled Plan:\n" + steps + "Search time: 0s\n") ==
        "TFD log, plan 2");
  CHECK(format_of("First try\n" + steps + "Second try\n" + steps) == "timed IPC plan");
}

TEST_CASE("FF's empty plan") {
  const std::string solved = replaced(trucks_problem, "(at c1 b) (at c2 c)", "");
  CHECK(load(trucks_domain, solved, "ff: goal can be simplified to TRUE. The empty plan solves it").ground.size() == 0);
}

TEST_CASE("a misspelt step is never taken for noise") {
  for (const std::string& log : {downward, popf, trucks_plan}) {
    check_has(error_for<InvalidPlan>(replaced(log, "drive", "drvie")), {"no action 'drvie'"});
    check_has(error_for<InvalidPlan>(replaced(log, "unload", "teleport")), {"no action 'teleport'"});
  }
  check_has(error_for<InvalidPlan>(replaced(ff, "DRIVE T1 A B", "WAIT")), {"plan.txt:5:", "no action 'wait'"});
  check_has(error_for(replaced(trucks_plan, "(drive t1 a b)", "(drive t1 a b")), {"plan.txt:2:", "expected a step"});
  check_has(error_for(replaced(trucks_plan, "(drive t1 a b)", "drive t1 a b)")), {"plan.txt:2:"});
  check_has(error_for(replaced(trucks_plan, "(drive t1 a b)", "then (drive t1 a b)")), {"2 lists of steps"});
  check_has(error_for(trucks_plan + "Then (drive t1 b a)"), {"plan.txt:7:"});
}

TEST_CASE("a log without a plan, or with part of one, says so") {
  check_has(error_for("ff: parsing domain file\n\nff: goal can be simplified to FALSE. No plan will solve it\n"),
            {"no plan found"});
  check_has(error_for("[t=0.1s] Actual search time: 1s\nSearch stopped without finding a solution.\n"),
            {"no plan found"});
  check_has(error_for(downward.substr(0, downward.find("unload"))), {"cut off"});
  check_has(error_for(replaced(downward, "drive t1 a b (4)\n", "")), {"cut off"});
  check_has(error_for(ff.substr(0, ff.find("C1 T1 B"))), {"cut off"});
  check_has(error_for("(load c1 t1 a)\n(drive t1"), {"plan.txt:2:", "cut off"});
  check_has(error_for<InvalidPlan>(popf.substr(0, popf.find("0.002"))), {"may be cut off"});
  check_has(error_for<InvalidPlan>(""), {"no steps"});
}

TEST_CASE("a plain step reads the same however it is spaced") {
  for (const char* text : {"(go a b)", "( go a b)", "(go a b )", "(go  a b)", "(go\ta b)", "(go a, b)", "(go a b) ; c"})
    CHECK(parser::read_call(text) == "go a b");
  for (const char* text : {"(", "()", "( )", "(go a;b)", "(go a) (go b)", "(go (a))"}) CHECK(!parser::read_call(text));
}

}  // namespace loosen::testing
