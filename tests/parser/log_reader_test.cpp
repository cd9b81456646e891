#include "parser/plan_texts.h"

namespace loosen::testing {
namespace {

const std::string timed = "0.000: (go x y)  [2.000]\n2.001: (go y z)  [2.000]\n";

const std::string optic_preamble = R"(Number of literals: 6
Constructing lookup tables: [10%] [20%]
Looking for achievers for goal index 0, fact (at z) with fID 3
 (go x z) (go y z)
Action 3 - (pour) is uninteresting once we have fact (done)
Initial heuristic = 3.000, admissible cost estimate 0.000
b (2.000 | 2.000)b (1.000 | 2.000))";
const std::string optic_header = "(G)\n\n; Plan found with metric 4.001\n; States evaluated so far: 4\n; Time 0.00\n";
const std::string optic_goes_on = "\n * All goal deadlines now no later than 4.001\n";
const std::string optic_last_header = "(G);;;; Solution Found\n; States evaluated: 2\n; Cost: 4.001\n; Time 0.00\n";

const std::string lpg_preamble = "NUMERIC_THREATS_MODE: 0\nModality: Fast Planner\n solution found: \n";
const std::string lpg_plan = R"(
Plan computed:
   Time: (ACTION) [action Duration; action Cost]
 0.0000: (GO X Y) [D:2.00; C:1.00]
 2.0000: (GO Y Z) [D:2.00; C:1.00]

)";

const std::string downward_failure = R"([t=0.1s, 9 KB] Completely explored state space -- no solution!
[t=0.1s, 9 KB] Actual search time: 0.0001s
[t=0.1s, 9 KB] Expanded 0 state(s).
Remove intermediate file output.sas
)";
const std::string downward_opener = "[t=0.1s, 9 KB] Solution found!\n[t=0.1s, 9 KB] Actual search time: 0.0001s\n";
const std::string downward_log = downward_opener + "go x y (1)\ngo y z (1)\n[t=0.1s, 9 KB] Plan length: 2 step(s).\n";

const std::string madagascar_preamble =
    "Madagascar 0.99999 25/02/2015\nHorizon 0: 7 variables\n0 UNSAT (0 decisions)\n";

}  // namespace

TEST_CASE("OPTIC's preamble and progress marks are no steps") {
  const std::string first = optic_preamble + optic_header + timed + optic_goes_on;
  check_steps(route, {first, first + "(G)(G)", first + "b (1.000 | 2.000)(G)\n(G)", first + optic_last_header + timed,
                      first + "Problem Unsolvable\n" + optic_last_header + timed + "Killed\n",
                      optic_preamble + optic_last_header + "0.000: (pour) [1.000]\n" +
                          ";;;; Post-hoc optimised solution\n; Time 0.00\n" + timed});
  CHECK_FALSE(plan_in(first).may_be_cut_off);
  check_no_plan({optic_preamble, optic_preamble + "(G)\n(G)",
                 optic_preamble + "\n;; Problem unsolvable!\n; Time 0.01\n",
                 optic_preamble + "\n; Plan found with metric 4.001\n; States eval", "Constructing lookup tables:"});
}

TEST_CASE("a planner that is killed leaves the plan before") {
  const std::string first = optic_preamble + optic_header + timed + optic_goes_on + optic_header;
  check_warned(route, "cut off",
               {first + "0.000: (go x", first + "0.000: (go xKilled\nexit status 137\n", first + "0.000: (go x z)  [2.",
                downward_log + downward_opener + "go x z (1)\nKilled\n",
                downward_log + downward_opener + "go x z (1)\n" + downward_failure});
  CHECK(plans_in(first + "0.000: (go x y)  [2.000]\nKilled\n").size() == 2);
  check_refused("cut off", {lpg_preamble + lpg_plan, optic_preamble + optic_header + "0.000: (go x"});
}

TEST_CASE("standard error may come between the steps") {
  check_steps(route, {optic_header + replaced(timed, "2.001", "12:30:01 warning: low memory\n2.001"),
                      replaced(downward_log, "go y", "Warning: low memory\ngo y")});
}

TEST_CASE("a damaged step in a log is an error") {
  check_refused("expected a step",
                {optic_header + replaced(timed, "x y)", "x y"), optic_header + "node | 0.000: (go x y) [2.000]\n",
                 "ff: found legal plan as follows\nstep 0: GO X Y\n1: GO Y Z]\ntime spent: 0"});
}

TEST_CASE("TFD's plan counts once, as printed last") {
  const std::string step = "0.00100000: (pour) [2.00000000]\n";
  const std::string log = "INIT\nFound new plan:\n" + step + "Rescheduled Plan:\n" + step +
                          "Solution with original makespan 2.001 found (ignoring no-moving-targets-rule).\n";
  const std::string end = "Plan length: 1 step(s).\nMakespan   : 2.001\nINIT\nSearch time: 0 seconds\n";
  check_steps("pour", {log + end, log + step + end, log + end + step, log + step + end + step});
  CHECK(plan_in(log + end + "0.01: (pour) [2]\n").steps[0].start == 0.01);
  check_no_plan({"Contains universal conditions: 0\nINIT\nCompletely explored state space -- no solution!\n"});
}

TEST_CASE("steps outside a log's plan are its copy, or get a warning") {
  check_steps(route, {downward_log + "(go x y)\n(go y z)\n; cost = 2 (unit cost)\n"});
  check_warned(route, "plan.txt:6: passed over steps", {downward_log + "(go x z)\n"});
  check_warned(route, "passed over steps", {optic_header + timed + "Done.\nthen (pour)\n"});
}

TEST_CASE("a copy may follow a plan that has no closer at once") {
  const std::string log = optic_last_header + timed;
  const std::string untimed = "(go x y)\n(go y z)\n";
  check_steps(route, {log + timed, log + "\n" + timed, log + "; the file\n" + timed, log + untimed,
                      "Rescheduled Plan:\n" + timed + timed, "SequentialPlan:\n  go(x, y)\n  go(y, z)\n" + untimed});
  check_warned(route, "passed over steps", {log + "0.000: (go x y) [2]\n", log + "\n0.000: (go x z) [2]\n"});
  const std::string step = "0.000: (pour) [2.000]\n";
  check_steps("pour", {optic_last_header + step + "\n" + step});
  check_steps("pour/pour", {optic_last_header + step + step});
  check_steps("pour/pour", {optic_last_header + step + "2.001: (pour) [2.000]\n"});
  check_steps("go x y/pour/go y z", {log + step});
}

TEST_CASE("a prefix on a log's lines is named as the cause") {
  check_refused("have a prefix", {downward_opener + "[planner] go x y (1)\n[planner] Plan length: 1 step(s).\n",
                                  downward_opener + "2024-01-01T10:00:00Z pour (1)\nPlan length: 1 step(s).\n",
                                  "[a] ff: found legal plan as follows\n[a] step 0: POUR\n[a] time spent: 0",
                                  optic_header + "node | 0.000: (go x y) [2.000]\n"});
  check_steps(route, {replaced(downward_log, "go y", "Warning: slow init\ngo y")});
}

TEST_CASE("the prefix of ros2 launch is no part of a line") {
  const auto launched = [](const std::string& log) { return replaced("\n" + log, "\n", "\n[planner_node-12] "); };
  check_steps(route, {launched(downward_log), launched(optic_header + timed), launched(timed),
                      launched("SequentialPlan:\n    go(x, y)\n    go(y, z)\npour now")});
}

TEST_CASE("IPP, Contingent-FF and hierarchical planners") {
  const std::string bar = "-------------------------------------------------\n";
  const std::string tree = "ff: parsing domain file\nff: found plan as follows\n" + bar +
                           "  0||0 --- GO X Y --- SON: 1||0\n" + bar + "  1||0 --- GO Y Z --- SON: 2||-1\n" + bar +
                           "\ntree layers: 2\ntotal nr. actions: 2";
  const std::string ipp = "\nfound plan as follows:\n\ntime step    0: GO X Y\n";
  const std::string end = "\nnumber of actions tried:          5\n\ntime spent:    0.00 seconds total time";
  check_steps(route, {tree, ipp + "time step    1: GO Y Z\n" + end, ipp + "                GO Y Z\n" + end,
                      "==>\n7 go x y\n3 (go y z)\nroot 4\n4 travel x z -> by-y 7 3\n<==\n"});
  check_refused("cut off", {replaced(tree, "actions: 2", "actions: 3")});
  check_refused("expected a step", {"==>\n7 go x y\n3 go[y,z]\nroot 4\n"});
  check_has(message_of<parser::Unsupported>(
                [&] { return plan_in(replaced(tree, "SON: 1||0", "TRUESON: 1||0 --- FALSESON: 1||1")); }),
            {"plan.txt:4:", "contingent plan"});
}

TEST_CASE("Kairos") {
  const std::string sequence = "; cost = 2\n(go x y)\n(go y z)\n";
  const std::string better = "; cost = 9\n; makespan = 9.000\n0.000: (pour) [9.000]\n; better plan 2\n";
  const std::string status = "kairos: solved (proven optimal), cost 2\n";
  check_steps(route,
              {sequence, "; cost = 3\n(pour)\n; better plan 2\n" + sequence,
               better + "; cost = 4.001\n; makespan = 4.001\n" + timed + "5.000: @PlanEND\n",
               "[   0.002s] [search] plan 1\n" + sequence + "[   0.003s] [search] done\n" + status,
               ";;;; Solution Found\n; Cost: 2.000\n0.000: (go x y)  [0.000]\n1.000: (go y z)  [0.000]\n" + status});
  CHECK(plans_in(better + "; cost = 2\n(go x y)\n").size() == 2);
  check_steps(route, {sequence + "; better plan 2\n; cost = 1\n",
                      "; better plan by hand\n(go x y)\n(go y z)\n; cost = 2 (unit cost)"});
  check_steps("", {"; cost = 0\n", "; cost = 0\n" + status});
  check_no_plan({"kairos: unsolvable (exhausted)\n"});
}

TEST_CASE("LPG in each mode") {
  const std::string speed = lpg_preamble + lpg_plan + "Solution found:\nTotal time: 0.09\nActions: 2\n";
  const std::string first = lpg_preamble + replaced(lpg_plan, "Y Z", "Y X") + "Solution number: 1\n";
  check_steps(route, {speed, first + " solution found: \n" + lpg_plan + "Solution number: 2\n.... Restart.\n"});
  check_no_plan({lpg_preamble, "Modality: Quality Planner\nGoals of the planning problem can not be reached.\n"});
  const std::string file = "; Version LPG-td-1.4\n2.0005: (GO Y Z) [2.0000])\n0.0002: (GO X Y) [2.0000])\n";
  CHECK(plan_in(speed + file).steps[1].start == 2.0005);
}

TEST_CASE("Fast Downward, old and new") {
  check_steps(route, {downward_log + downward_failure, downward_failure + downward_log,
                      "Solution found!\nActual search time: 0s [t=0s]\ngo x y (1)\ngo y z (1)\nPlan length: 2 step(s).",
                      "Solution found!\ngo x y\ngo y z\nPlan length: 2 step(s).\n"});
  check_no_plan({downward_failure, downward_opener, downward_opener + "Killed\n", "INFO     Running translator.\n"});
  check_has(reading_of(downward_failure), {"plan.txt:1:", "no solution!"});
}

TEST_CASE("FF and ENHSP") {
  check_steps(route, {"ff: found legal plan as follows\nstep 0: GO X Y\n1: GO Y Z\n2: REACH-GOAL-7\nplan cost: 2.0\n",
                      "Problem Solved\n\nFound Plan:\n0.0: (go x y)\n1.0: (go y z)\n\nPlan-Length:2\n",
                      "Problem Solved\n0.0: (go x y)\n1.0: (go y z)\nPlan-Length:2\n", timed + "4.001: @PlanEND \n"});
  check_no_plan({"ff: parsing domain file\nbest first search space empty! problem proven unsolvable.\n",
                 "Domain parsed\nProblem parsed\n g(n)= 1.0 h(n)=2.0\nProblem unsolvable\n"});
  check_refused("cut off",
                {"Found Plan:\n0.0: (go x y)\nPlan-Length:2\n", "Domain parsed\nFound Plan:\n0.0: (go x y)"});
}

TEST_CASE("Madagascar's count is checked") {
  const std::string opener = madagascar_preamble + "PLAN FOUND: 5 steps\n";
  const std::string end = "2 actions in the plan.\ntotal time 0.02\nt val conflicts decisions\n0 0 0 0\n";
  const std::string steps = "STEP 0: go(x,y)\nSTEP 1: go(y,z)\n";
  check_steps(route, {opener + steps + end, opener + "0 : (go x y)\n1 : (go y z)\n" + end,
                      opener + "STEP 0: go(x,y) go(y,z)\n" + end});
  check_no_plan({opener + end, madagascar_preamble + "PLAN NOT FOUND: steps 0..5 tested\n"});
  check_has(reading_of(opener + end), {"to a file"});
  check_warned(route, "lists no plan", {opener + end + steps});
  check_refused("cut off", {opener + "STEP 0: go(x,y)\n" + end});
}

TEST_CASE("SMTPlan") {
  const std::string steps = "0.0:\t(go x y) [2.0]\n2.3333333333?:\t(go y z) [0.6666666666?]\n";
  const std::string preamble = "Grounded:\t0.1 seconds\nAlgebra:\t0.1 seconds\nEncoded 1:\t0.1 seconds\n";
  check_steps(route, {steps, preamble + steps + "Solved 1:\t0.1 seconds\nTotal time:\t0.4 seconds\n"});
  check_no_plan(
      {"No plan found in 4 happenings\n", preamble + "No plan found in 1 happenings\nTotal time:\t1 seconds"});
}

TEST_CASE("Unified Planning") {
  const std::string result = "NOTE: To disable printing of credits\nstatus: SOLVED_SATISFICING\nengine: Tamer\nplan: ";
  check_steps(route,
              {result + "SequentialPlan:\n    go(x, y)\n    go(y, z)\nDone\n", "SequentialPlan:\ngo(x, y)\ngo(y, z)",
               "TimeTriggeredPlan:\n    0.0: go(x, y) [2.0]\n    2.01: go(y, z) [2.0]\n"});
  check_steps("go x y/puor", {"SequentialPlan:\n    go(x, y)\n    puor\n"});
  check_no_plan({"status: UNSOLVABLE_PROVEN\nengine: Tamer\nplan: None\n"});

  const std::string partial =
      "PartialOrderPlan:\n  actions:\n    0) go(x, y)\n    1) pour\n    2) go(y, z)\n  constraints:\n";
  const parser::PlanSyntax plan = plan_in(partial + "    0 < 2 ,1\n");
  CHECK(plan.shape == parser::PlanShape::ordered);
  REQUIRE(plan.orderings.size() == 2);
  CHECK(plan.orderings[0].before == 0);
  CHECK(plan.orderings[0].after == 2);
  check_refused("the number of a step", {partial + "    0 < 3\n"});
}

TEST_CASE("a planner's empty plan is a plan") {
  check_steps("", {downward_opener + "Plan length: 0 step(s).\n" + downward_failure, optic_preamble + optic_last_header,
                   optic_preamble + optic_header + "; The empty plan is optimal\n" + optic_last_header,
                   lpg_preamble + "Plan computed:\n No action in solution.\n\nSolution number: 1\n",
                   "ff: found legal plan as follows\n\nstep \n\ntime spent: 0", "Found Plan:\n\nPlan-Length:0\n",
                   madagascar_preamble + "PLAN FOUND: 0 steps\n0 actions in the plan.\n", "SequentialPlan:\n",
                   "Found new plan:\nRescheduled Plan:\nSolution with original makespan 0 found\n"});
}

TEST_CASE("the words of a log do not make one") {
  check_steps(route, {"; Actual search time: 1s\n(go x y)\n(go y z)\n"});
  check_warned(route, "passed over 1 line",
               {"I found plan:\n(go x y)\n(go y z)\n", "Solution found!\n(go x y)\n(go y z)"});
}

}  // namespace loosen::testing
