#include "parser/plan_texts.h"

namespace loosen::testing {
namespace {

const std::string steps = "(go x y)\n(go y z)\n";
const std::string fenced = "```pddl\n" + steps + "```\n";

void check_ambiguous(std::initializer_list<std::string> texts) {
  check_refused("Choose with --reading", texts);
}

}  // namespace

TEST_CASE("a plan may be wrapped in brackets") {
  check_steps(route, {"(:plan\n" + steps + ")\n", "(plan (go x y)\n  (go y z))", "((go x y) (go y z))",
                      "(\n" + steps + ")", "[(go x y), (go y z)]", "[go(x, y), go(y, z)]", "[go x y, go y z]",
                      "[(go x y)]\n[(go y z)]", "plan = [\n  \"(go x y)\",\n  \"(go y z)\",\n]", "['go x y', 'go y z']",
                      "[('go', ['x', 'y']), ('go', ['y', 'z'])]", "[('go', 'x', 'y'), ('go','y','z')]",
                      R"([["go", "x", "y"], ["go", "y", "z"]])", "SequentialPlan([go(x, y), go(y, z)])",
                      "[PLAN]\n" + steps + "[PLAN END]", "<plan>(go x y) (go y z)</plan>", "```(go x y) (go y z)```",
                      "(:plan\n0.0: (go x y) [2]\n2.1: (go y z) [2])"});
  check_refused("cut off", {"(:plan\n" + steps, "[(go x y), (go y z),"});
  check_refused("expected a step", {"(go x y))\n(go y z)", "[(go x y), (go y z))\n(pour)"});
}

TEST_CASE("steps may be decorated, and share a line") {
  check_steps(
      route, {"(go x y), (go y z).", "go(x, y) -> go(y, z)", "go(x, y); go(y, z);", "go x y; go y z", "go x y → go y z",
              "go(x:place,y:place)\ngo(y:place, z:place)", "1. (go x y) 2. (go y z)", "Plan: (go x y)\n(go y z)",
              "0.0: (go x y) [2] 2.1: (go y z) [2]", "1. **(go x y)**\n2. **go y z**",
              "**Step 1:** `(go x y)`\n**Step 2:** `(go y z)`", "(1) (go x y)\n(2) (go y z)",
              "Step 1 - go x y\nStep 2 - go y z.", "(go x, y)\n(go y, z)", "go(\"x\", \"y\")\ngo('y', 'z')",
              "Action: (go x y)\nAction: (go y z)", "### Step 1: (go x y)\n### Step 2: (go y z)"});
}

TEST_CASE("a misspelt step in PDDL's notation stays a step") {
  check_steps("go x y/fly y q",
              {"[(go x y), (fly y q)]", "(:plan (go x y) (fly y q))", "```\n(go x y)\n(fly y q)\n```"});
  check_steps("go x y/at y/wait", {"(go x y)\n(at y)\n(wait)"});
}

TEST_CASE("a line that stands where a step would, and is none, is refused with the cause") {
  check_refused("no action 'fly'",
                {"[\n\"go x y\",\n\"fly y q\"\n]", "1. go x y\n2. fly y q", "(go x y)\nfly y q\n(pour)",
                 "go(x, y)\nfly(q)", "### 1. go x y\n### 2. fly y q", "Plan:\n" + steps + "(fly)",
                 "1. fly away\n2. (go x y)", "0.5: (go x y)\n1.5: fly away"});
  check_refused("no object 'from'",
                {"go x y\ngo from y to z", "1. Go from x to y.\n2. Pour.", "(go x y)\ngo from y to z",
                 "Go from x to y\n\nThat leaves x.\n\npour", "Plan:\n(pour)\n(go from x to y)"});
  check_refused("no object 'q'", {"go x y\ngo y q", "go(x, y)\ngo(y, q) at last"});
  check_refused("takes 2 argument(s)", {"pour\ngo x"});
  check_refused("expected a step", {"go x y\nThen go y z", steps + "Finally, go from z to x."});
}

TEST_CASE("prose is passed over with a warning") {
  check_warned(route, "passed over",
               {"The route is:\n\n1. go from x to y\n2. go from y to z\n\nAs PDDL:\n\n" + steps,
                "1. Go from x to y\n(go x y)\n2. Go from y to z\n(go y z)", steps + "(Note: this is optimal)",
                "Step 1: Look at the goal.\n" + steps, "(go x y)\nThen we go on\n(go y z)",
                "We cannot use (go x z) here.\n" + fenced, steps + "Here (go y z) reaches the goal.",
                "1. (go x y) - leaves x\n2. (go y z): done", "1. Leave x: `(go x y)`\n2. Arrive - (go y z)",
                "The plan is: (go x y), (go y z).", "(base) me@home:~$ cat plan\n" + steps,
                "(go x y)\nGo from x to y.\n(go y z)\nGo from y to z.",
                "1. Go from x to y\n(go x y)\n2. Arrive:\n```\n(go y z)\n```",
                "Before:\n(at x)\nDo this:\n" + steps + "After:\n(at z)"});
  check_no_plan({"1. go from x to y\n2. go from y to z", "There is no way to z.", "Plan not found", "Plan: None",
                 "Bad types in (go x z), so it fails"});
}

TEST_CASE("a step amid words is never dropped unnoticed") {
  check_refused("expected a step", {steps + "At last go(z, x), if need be", "(go x y) - or (go x z)\n(pour)",
                                    "[info] (go x y)\n(go y z)", "(go x y)\nand again (go x y) there\n(go y z)"});
  check_warned("go x y", "a comment holds a step", {"(go x y); (go y z)", "go x y ; go y z"});
  check_steps(route, {"(go x y) ; go on\n; (go x z)\n(go y z) ; after (go x y)"});
}

TEST_CASE("the same list in another form, or at the same times, counts once") {
  const std::string timed = "0.0: (go x y) [1]\n1.5: (go y z) [1]\n";
  check_warned(route, "the same plan again",
               {"1. go x y\n2. go y z\n" + fenced, "1. (go x y)\n2. (go y z)\n\n" + steps, steps + fenced,
                timed + timed, timed + "Best so far\n" + timed,
                "1. (go x y) - leaves x\n2. (go y z) ; done\nIn short:\n1. (go x y)\n2. (go y z)"});
  CHECK(plan_in(timed + "In short:\n" + steps).steps[1].start == 1.5);
}

TEST_CASE("a plan may repeat its steps") {
  check_steps(route + "/" + route, {steps + steps, steps + "\n; again\n" + steps});
  check_steps("pour/pour", {"0: (pour)\n0: (pour)", "[pour]\n[pour]"});
  check_warned("pour/pour", "passed over",
               {"1. (pour)\nThat is not enough.\n2. (pour)", "Step 1:\n(pour)\nStep 2:\n(pour)"});
}

TEST_CASE("no word of a heading decides between one plan and two") {
  for (const std::string word : {"Trip", "Tour", "Attempt", "Versuch", "## Round", "# Plan"})
    check_ambiguous({word + " 1\n" + steps + word + " 2\n" + steps, word + " 1:\n(pour)\n" + word + " 2:\n(pour)"});
  check_ambiguous({steps + "Once more, from the start\n" + steps, fenced + fenced, steps + "Steps to avoid: (go x z)",
                   "(go x z)\nThat fails. Here is the corrected plan:\n" + steps,
                   "(go x z)\nNo, that will not do.\n" + steps, "(:plan (go x z))\n(:plan " + steps + ")",
                   "1. (go x y)\n2. (go y z)\n1. (pour)",
                   "1. (go x y)\n2. (go y x)\nThe second step is wrong.\n2. (go y z)", steps + "## (go x z)",
                   "Step 1: Draft\n" + steps + "Step 2: Check\n" + steps + "(pour)",
                   "(go x y)\n; cost = 1 (unit cost)\n(go y z)", "(go x z)\nOr better:\n1. go x y\n2. go y z"});
}

TEST_CASE("times that start again may begin another plan") {
  check_ambiguous({"0: (go x y)\n1: (go y z)\n0: (pour)", "0.0: (go x y) [1]\n1.0: (go y z) [1]\n\n0.0: (pour) [1]",
                   "0.0: (pour) [1]\n1.0: (go x y) [1]\n0.0: (go y z) [1]\n0.0: (pour) [1]",
                   "Plan x:\n0.0: (go x y)\nPlan y:\n0.0: (pour)"});
  check_steps("go x y/pour/go y z", {"0.0: (go x y) [1]\n1.0: (go y z) [1]\n0.0: (pour) [1]",
                                     "; x\n0: (go x y)\n1: (go y z)\n; y\n0: (pour)"});
  check_warned("go x y/pour/go y z", "passed over", {"## x\n0: (go x y)\n1: (go y z)\n## y\n0: (pour)"});
}

TEST_CASE("the readings are shown with their lines, and one can be chosen") {
  const std::string text = "(go x z)\nBut (go x z) has no road. So:\n" + steps;
  check_has(reading_of(text), {"line 1: 1 step(s), from (go x z)", "lines 3 to 4: 2 step(s), from (go x y)"});
  CHECK(reading_of(text, parser::Reading::first).starts_with("go x z | "));
  CHECK(reading_of(text, parser::Reading::last).starts_with(route + " | "));
  CHECK(reading_of(fenced + fenced, parser::Reading::all) == route + "/" + route);
  CHECK(reading_of(steps, parser::Reading::first) == route);
}

TEST_CASE("steps that each stand alone are one plan, and so are those under bare numbers") {
  check_warned(
      route + "/pour", "passed over",
      {"Step 1:\n" + steps + "Step 2:\n(pour)", "1. Leave:\n(go x y)\n2. Arrive:\n(go y z)\n3. Serve:\n(pour)",
       "First:\n(go x y)\nThen:\n(go y z)\nLast:\n(pour)", "Move 1: (go x y)\nMove 2: (go y z)\nMove 3: (pour)",
       "Action: (go x y)\nResult: ok\nAction: (go y z)\nResult: ok\nAction: (pour)",
       "Goal: (at z)\n(go x y)\nState: (at y)\n(go y z)\n(at z)\n(pour)",
       "- (go x y)\n  - leaves x\n- (go y z)\n- (pour)",
       "| n | step |\n|---|---|\n| 1 | (go x y) | leaves x |\n| 2 | go y z |\n| 3 | `(pour)` |"});
  check_ambiguous({"begin\ngo x y\nend\ngo x z\nend\npour", "1. First try\n(go x z)\n(pour)\n2. Corrected\n" + steps,
                   "Not allowed: (go x z)\n" + steps});
  check_refused("line", {"1. Go from x to y\n(go x y)\n2. Go from y to z", "- (go x y)\n- (go y z)\n- And so on",
                         steps + "...", "(go x y)\n(x is left)\n(go y z)", steps + "(this is the best way to z)"});
}

TEST_CASE("comments and shared lines do not part a list") {
  check_steps(route + "/pour", {"1. (go x y), (go y z)\n2. (pour)", "1. (go x y)\n   (go y z)\n2. (pour)",
                                "# go away\ngo x y\n# go on\ngo y z\npour", "[\n'go x y',\n# go on\n'go y z', 'pour']",
                                "(go x y) ; see <answer>\n(go y z) ; or </think>\n(pour)",
                                "1: (go y z)\n0: (go x y)\n2: (pour)", "0.0: (go x y)\n3.0: (pour)\n\n1.0: (go y z)"});
  check_steps("", {"## nothing to do"});
  check_refused("cut off", {"(:plan", "plan = ["});
  check_ambiguous({"(go x y)\n## (go y x)\n(go y z)", "1. (go x z)\nThat is not the way.\n1. (go x y)",
                   "- Option 1: (go x y), (go y z)\n- Option 2: (go x z), (pour)"});
  check_refused("no object 'q'", {"1. (pour)\ngo x q\n2. (pour)", "(pour)\n**Then:**\ngo(q, r)"});
}

TEST_CASE("an answer in words after a draft is not passed over") {
  check_refused("expected a step", {fenced + "That is wrong, so I answer (go x z) and (pour) instead."});
  check_ambiguous({fenced + "; cost = 2 (unit cost)\nOr:\n(go x z)\n; cost = 1 (unit cost)\n"});
}

TEST_CASE("the time of a step is never passed over") {
  CHECK(plan_in("- 0.0: (go x y) [2]\n- 1.5: (go y z) [2]").steps.at(1).start == 1.5);
  CHECK(plan_in("1. 0.0: (go x y) [2]\n2. 1.5: (go y z) [2]").steps.at(1).start == 1.5);
  check_no_plan({"- At time 0: (bake)\n- At time 1: (bake)", "t=0: (bake) [2]", "(bake) - from 3 on"});
}

TEST_CASE("a model's thoughts are no part of its answer") {
  check_readings(route, "",
                 {"<think>\n(go x z)\n</think>\n" + steps, "(pour)\nNo.\n</think>(go x y)\n(go y z)",
                  "(go x y)\n; no </think> here\n(go y z)", "1. (go x y)\n<think>(pour)</think>\n2. (go y z)",
                  "(pour)\n<answer>\n" + steps + "</answer>"});
  check_no_plan(
      {"<think>\n" + steps + "</think>\nThere is none.", "<think>\n" + steps + "</think>", "<think>\n" + steps});
}

TEST_CASE("of a planner's files one after another, the last counts") {
  const std::string aries =
      "\n  0.0: (go x z) [0.0]\n  0.1: (pour) [0.0]\n\n\n  0.0: (go x y) [0.0]\n  0.1: (go y z) [0.0]\n\n";
  const std::string cost = "; cost = 2 (unit cost)\n";
  check_steps(route, {"; Version LPG\n0: (go x z) [1]\n; Version LPG\n0: (go x y) [1]\n1: (go y z) [1]", aries,
                      "(pour)\n" + cost + steps + cost});
  check_warned(
      route, "passed over",
      {"===== Preprocessing ======\n1 Solving with depth 1\n  [0.001s] Populated\n" + aries + "  [0.002s] Solved\n"});
  check_refused("cut off", {"(pour)\n" + cost + steps + cost + "(go x"});
  CHECK(reading_of("(pour)\n" + cost + steps + cost, parser::Reading::first) == "pour");
}

TEST_CASE("the empty plan in free text") {
  check_steps("", {"", "\n; cost = 0 (unit cost)\n", "# nothing\n", "[]", "()", "(:plan)", "plan: \n", "Plan: []"});
}

TEST_CASE("a text that reports a failure is not the empty plan") {
  check_no_plan({";; Problem unsolvable!\n; Time 0.01\n", "; No solution.\n", "status: unsolvable\nplan: []"});
  check_steps("", {"; Problem unsolvable-1.pddl\n", "; no plan is needed\n; cost = 0 (unit cost)\n"});
}

TEST_CASE("steps in headings are read") {
  check_steps(route,
              {"### Step 1: (go x y)\n### Step 2: go y z", "### 1. go x y\n### 2. go y z", "### (go x y)\n### (go y z)",
               "# Step 1: (go x y)\n# Step 2: (go y z)", "#1 (go x y)\n#2 (go y z)", "#1: go x y\n#2: go y z"});
}

TEST_CASE("a step behind '#' in a plan is a comment or a title") {
  check_steps(route,
              {"(go x y)\n# (go x z)\n(go y z)", "# Step 1: (go x y)\n(go x y)\n# Step 2: (go y z)\n(go y z)",
               "# leave\n(go x y)\n# arrive\n(go y z)", "## Step 1: (go x y)\n(go x y)\n## Step 2: (go y z)\n(go y z)",
               "## (go x y)\n(go x y)\n## (go y z)\n(go y z)", "1. go x y\n(go x y)\n2. go y z\n(go y z)"});
  check_ambiguous({steps + "#3 (go z x)", steps + "# Step 3: go z x", "1. (go x y)\n# 2. (pour)\n3. (go y z)"});
  check_steps("", {"# (go x y)\n# (go y z)"});
}

TEST_CASE("numbers that do not count on get a warning") {
  check_warned(route + "/pour", "plan.txt:3: the numbers do not count on",
               {"1. go x y\n2. go y z\n2. pour", "STEP 0: go(x,y)\nSTEP 2: go(y,z)\nSTEP 1: pour()"});
  check_steps("go x y/pour/go y z", {"1. go x y\n1. pour\n1. go y z", "step 0: GO X Y\n1: POUR\n2: GO Y Z"});
}

TEST_CASE("a step without brackets may have an explanation") {
  check_warned(route, "words beside", {"1. go x y - leaves x\n2. go y z - arrives", "go x y: leaves x\ngo y z: done"});
  check_warned(route, "hold no step", {"- go: moves the agent\n" + steps});
}

TEST_CASE("PlanSys2's terminal") {
  const std::string columns = "> get plan\nplan: \n0\t(go x y)\t2\n2.001\t(go y z)\t3\n";
  check_steps(route, {columns, "plan: \n0:\t(go x y)\t[2]\n2.001:\t(go y z)\t[3]\n"});
  CHECK(plan_in(columns).steps[1].start == 2.001);
  CHECK(plan_in(columns).steps[1].duration == 3);
}

TEST_CASE("Unified Planning's fractions are exact") {
  const parser::PlanSyntax plan =
      plan_in("TimeTriggeredPlan([(Fraction(5, 2), pour, None), (Fraction(0, 1), go(x, y), Fraction(9, 4))])");
  REQUIRE(plan.steps.size() == 2);
  CHECK(plan.steps[0].duration == 2.25);
  CHECK(plan.steps[1].start == 2.5);
  CHECK(plan.steps[1].start_rounding == 0);
}

TEST_CASE("a step tells how far its numbers may be off") {
  const std::vector<std::pair<std::string, double>> roundings{
      {"3", 0.5}, {"0.000", 0.0005}, {"1.2e+06", 50000}, {"1.0E-4", 0.000005}, {"0.33?", 0.01}, {"0e99", 0.5}};
  for (const auto& [number, rounding] : roundings) {
    const parser::PlanStep step = plan_in(number + ": (pour) [" + number + "]").steps.at(0);
    CHECK(step.start_rounding / rounding == doctest::Approx(1));
    CHECK(step.rounding / rounding == doctest::Approx(1));
  }
  CHECK(plan_in("1.42900: (pour) [2.00000]").steps[0].start_rounding == doctest::Approx(0.0005));
  CHECK(plan_in("1.42900: (pour) [2.00010]").steps[0].start_rounding / 0.000005 == doctest::Approx(1));
  CHECK(plan_in("3: (pour)").steps[0].start_rounding == 0.5);
  CHECK(plan_in("3. (pour)").steps[0].start_rounding == 0);
  CHECK(plan_in("STEP 3: pour()").steps[0].start_rounding == 0);
}

}  // namespace loosen::testing
