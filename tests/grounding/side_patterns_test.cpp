// Wildcards, objects, types and variables in side files.
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/concurrency.h"
#include "loosen/loosen.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

using StepPairs = std::set<std::string>;

/// No action touches an atom, so only side files keep steps apart.
const std::string fleet_domain = R"((:types truck van - vehicle crate place)
  (:action drive :parameters (?v - vehicle ?from ?to - place))
  (:action send_photo :parameters (?v - vehicle))
  (:action send_log :parameters (?v - vehicle))
  (:action load :parameters (?c - crate ?v - vehicle))
  (:action rest))";
const std::string fleet_objects = "t1 t2 t3 - truck v1 - van c1 - crate a b - place";
const std::string fleet_plan =
    "(drive t1 a b) (drive t2 b b) (drive v1 b a) (send_photo t1) (send_log t2) (load c1 t1) (rest)";

std::string fleet_problem(const std::string& objects = fleet_objects) {
  return "(:objects " + objects + ") (:init) (:goal (and))";
}

grounding::InputPlan fleet(grounding::LoadOptions options) {
  return load_bodies(fleet_domain, fleet_problem(), fleet_plan, std::move(options));
}

std::vector<double> times_of(const grounding::InputPlan& input, Time Step::*field) {
  std::vector<double> times;
  for (const Step& step : input.classical()->plan.task->steps)
    times.push_back(step.*field == never ? -1 : to_units(step.*field));
  return times;
}

std::vector<double> fleet_durations(const std::string& table) {
  return times_of(fleet({.durations = Source("times.csv", table)}), &Step::duration);
}

/// Such as "14" for steps 1 and 4.
StepPairs pairs_apart(const grounding::InputPlan& input) {
  const Task& task = *input.classical()->plan.task;
  StepPairs pairs;
  for (const StepId one : task.step_ids()) {
    for (const StepId other : task.step_ids()) {
      if (one < other && non_concurrent(task, one, other))
        pairs.insert(fmt::format("{}{}", task.steps[one].number, task.steps[other].number));
    }
  }
  return pairs;
}

StepPairs fleet_apart(const std::string& lines) {
  const auto input = fleet({.non_concurrent = Source("apart.txt", lines)});
  CHECK(input.history.warnings.empty());
  return pairs_apart(input);
}

std::string only_warning(const grounding::InputPlan& input) {
  REQUIRE(input.history.warnings.size() == 1);
  return input.history.warnings[0].text;
}

template <class Load>
std::string refusal_of(const Load& load) {
  return message_of<parser::InputError>(load);
}

}  // namespace

TEST_CASE("each kind of entry matches its steps") {
  const auto matched = [](const std::string& entry) {
    const auto input = fleet({.constraints = Source("rules.txt", "release " + entry + " 1")});
    CHECK(input.history.warnings.empty());
    std::string numbers;
    for (const Step& step : input.classical()->plan.task->steps)
      numbers += step.release > 0 ? std::to_string(step.number) : "";
    return numbers;
  };
  CHECK(matched("*") == "1234567");
  CHECK(matched("(drive * b *)") == "23");
  CHECK(matched("Drive(TRUCK, *, *)") == "12");
  CHECK(matched("(drive t* * b)") == "12");
  CHECK(matched("(drive ?v ?p ?p)") == "2");
  CHECK(matched("send_*") == "45");
  CHECK(matched("*o*o") == "4");
  CHECK(matched("(* vehicle)") == "45");
  CHECK(matched("t1") == "146");
  CHECK(matched("van") == "3");
  CHECK(matched("vehicle") == "123456");
  CHECK(matched("object=*1") == "1346");
}

TEST_CASE("the more specific duration wins, in any order of the rows") {
  std::vector<std::string> rows{"(drive t1 a b),1",
                                "(drive t1 * *),2",
                                "(drive truck * *),3",
                                "drive,4",
                                "send_*,5",
                                "send_l*,6",
                                "t1,7",
                                "vehicle,8",
                                "*,9"};
  for (int turn = 0; turn < 2; ++turn, std::ranges::reverse(rows))
    CHECK(fleet_durations(fmt::format("{}", fmt::join(rows, "\n"))) == std::vector<double>{1, 3, 4, 5, 6, 7, 9});
  CHECK(fleet_durations("vehicle 2\ntruck 3\n* 4") == std::vector<double>{3, 3, 2, 3, 3, 3, 4});
  CHECK(fleet_durations("(drive t2 * *);2\n(drive * b b);3\n(drive truck place place);4\n*;1")[1] == 3);
}

TEST_CASE("equally specific entries must agree on a duration, and the strictest window holds") {
  const std::string table = "*,1\n(drive t1 * *),2\n(drive * a *),3\n";
  check_has(message_of<parser::InputError>([&] { return fleet_durations(table); }),
            {"times.csv:3: 'drive * a *'", "'drive t1 * *' on line 2", "(drive t1 a b)"});
  CHECK(fleet_durations(table + "(drive t1 a *),4")[0] == 4);
  CHECK(fleet_durations(replaced(table, ",3", ",2"))[0] == 2);
  check_has(message_of<parser::InputError>([] { return fleet_durations("truck,2\ncrate,3"); }), {"(load c1 t1)"});

  const auto input = fleet({.constraints = Source("rules.txt",
                                                  "deadline t1 20\ndeadline c1 10\ndeadline drive 40\n"
                                                  "deadline drive 30\nrelease t1 2\nrelease c1 1")});
  CHECK(times_of(input, &Step::deadline) == std::vector<double>{20, 30, 30, 20, -1, 10, -1});
  CHECK(times_of(input, &Step::release) == std::vector<double>{2, 0, 0, 2, 0, 2, 0});
}

TEST_CASE("a deadline gives way only to a special case of its entry") {
  const auto first_deadline = [](const std::string& strict, const std::string& lax) {
    const std::string lines = "deadline " + strict + " 5\ndeadline " + lax + " 20";
    return times_of(fleet({.constraints = Source("rules.txt", lines)}), &Step::deadline)[0];
  };
  for (const char* wider : {"*", "drive", "dr*", "t1", "truck", "(drive * a *)", "(drive truck * *)"})
    CHECK(first_deadline(wider, "(drive t1 a *)") == 20);
  CHECK(first_deadline("vehicle", "truck") == 20);
  CHECK(first_deadline("truck", "t1") == 20);
  CHECK(first_deadline("t1", "drive") == 5);
  CHECK(first_deadline("drive", "t1") == 5);
  CHECK(first_deadline("drive", "(drive * * ?p)") == 5);
  CHECK(first_deadline("(drive * * b)", "(drive t1 a *)") == 5);
  CHECK(first_deadline("b", "(drive t1 a *)") == 5);
}

TEST_CASE("a step that the table lacks is an error") {
  check_has(refusal_of([] { return fleet_durations("drive,2\nsend_*,1\nrest,1"); }),
            {"times.csv:", "'load'", "(load c1 t1)", "'*'"});
  check_has(refusal_of([] { return fleet_durations("*,1\ndrvie,2"); }), {"times.csv:2:", "did you mean 'drive'"});
}

TEST_CASE("a pattern without a duration is not taken for a title, and a title stays one") {
  for (const std::string row : {"send_*,slow", "*,slow", "(* t1),slow", "*_log", "t1,~10", "truck,ten", "t1 ~10", "c1"})
    check_has(message_of<parser::InputError>([&] { return fleet_durations(row + "\ndrive,2"); }), {"times.csv:1:"});
  for (const std::string title : {"*** Times ***", "**drive**", "*", "Truck times", "vehicle,seconds", "Task*,seconds"})
    CHECK(fleet_durations(title + "\n*,2") == std::vector<double>(7, 2));
}

TEST_CASE("a type alone keeps each object's steps apart, and beside others is one entry") {
  CHECK(fleet_apart("truck") == StepPairs{"14", "16", "46", "25"});
  CHECK(fleet_apart("place") == StepPairs{"12", "13", "23"});
  CHECK(fleet_apart("t2") == StepPairs{"25"});
  CHECK(fleet_apart("van send_*") == StepPairs{"34", "35"});
  CHECK(fleet_apart("(drive truck * *)") == StepPairs{"12"});
  CHECK(fleet_apart("rest *").size() == 6);
  CHECK(fleet_apart("object=t*") == StepPairs{"12", "14", "15", "16", "24", "25", "26", "45", "46", "56"});
  check_has(refusal_of([] { return fleet_apart("* rest load"); }), {"apart.txt:1", "bullet"});
}

TEST_CASE("a line with variables holds for each binding") {
  CHECK(fleet_apart("(drive ?v * *) (send_* ?v)") == StepPairs{"14", "25"});
  CHECK(fleet_apart("(drive * ?p *)") == StepPairs{"23"});
  CHECK(fleet_apart("(load * ?v) ?v") == StepPairs{"16", "46"});
  CHECK(fleet_apart("(drive ?v ?p *) (send_* ?v) rest") == StepPairs{"14", "25", "17", "27", "37", "47", "57"});
  CHECK(fleet_apart("(drive * ?p ?q) (drive * ?q ?p)") == StepPairs{"13"});
}

TEST_CASE("a resource is shared by all steps of a type, and by all bindings of a variable") {
  const auto input = fleet({.constraints = Source("rules.txt", "resource crew 2 truck t1")});
  CHECK(solve(input, "prf").resources.at(0).steps.size() == 5);
  const auto bound = fleet({.constraints = Source("rules.txt", "resource crew 1 (send_* ?v) (drive * ?p ?p)")});
  CHECK(solve(bound, "prf").resources.at(0).steps.size() == 3);
}

TEST_CASE("a static predicate serves as a type in an untyped domain") {
  const auto apart = [](const std::string& line) {
    return load_bodies("(:predicates (robot ?r) (done ?x)) (:action do :parameters (?r ?x) :effect (done ?x))",
                       "(:objects r - undeclared s x y) (:init (robot r) (robot s)) (:goal (and))",
                       "(do r x) (do s x) (do r y)", {.non_concurrent = Source("apart.txt", line)});
  };
  CHECK(pairs_apart(apart("robot")) == StepPairs{"13"});
  CHECK(pairs_apart(apart("(do robot x)")) == StepPairs{"12"});
  check_has(refusal_of([&] { return apart("done"); }), {"no object or type"});
  check_has(refusal_of([&] { return apart("robto"); }), {"did you mean 'robot'"});
}

TEST_CASE("a name with two meanings") {
  const auto apart = [](const std::string& line) {
    return load_bodies(fleet_domain, fleet_problem("truck t2 rest - truck van - van"),
                       "(send_log truck) (send_log truck) (send_log rest) (send_log rest) (rest) (rest) (send_log van)",
                       {.non_concurrent = Source("apart.txt", line)});
  };
  for (const char* line : {"truck", "(send_* truck)"}) {
    check_has(refusal_of([&] { return apart(line); }), {"apart.txt:1:", "'object=truck' or 'type=truck'"});
  }
  const std::map<std::string, StepPairs> settled{{"(send_log truck)", {"12"}}, {"object=truck", {"12"}},
                                                 {"type=truck", {"12", "34"}}, {"rest", {"56"}},
                                                 {"object=rest", {"34"}},      {"van", {}}};
  for (const auto& [line, pairs] : settled) {
    CHECK(apart(line).history.warnings.empty());
    CHECK(pairs_apart(apart(line)) == pairs);
  }
}

TEST_CASE("an entry that the task does not have is an error, and one that just the plan lacks a warning") {
  const auto load_line = [](const std::string& entry) {
    return fleet({.non_concurrent = Source("apart.txt", "\n" + entry)});
  };
  const auto error = [&](const std::string& entry) { return refusal_of([&] { return load_line(entry); }); };
  check_has(error("(drive t1 *)"), {"apart.txt:2:", "'drive' takes 3 argument(s), not 2"});
  check_has(error("(drive trcuk * *)"), {"no object or type 'trcuk'", "did you mean 'truck'"});
  check_has(error("(drive crate * *)"), {"'crate' is not of type 'vehicle'"});
  check_has(error("(drive x* * *)"), {"no object of the task fits 'x*'"});
  check_has(error("(drvie * * *)"), {"did you mean 'drive'"});
  check_has(error("vehicel"), {"did you mean 'vehicle'"});
  check_has(error("sned_*"), {"did you mean 'send_*'"});
  check_has(error("t*"), {"'object=t*'"});
  for (const char* entry : {"t3", "(drive t3 * *)", "(send_* van)"}) {
    check_has(only_warning(load_line(entry)), {"matches no step of the plan"});
    CHECK(fleet({.non_concurrent = Source("apart.txt", entry), .expects_other_steps = true}).history.warnings.empty());
  }
}

TEST_CASE("a result names each object's rule, and reads back with or without the file") {
  Inputs inputs = inputs_of(fleet_domain, fleet_problem(), fleet_plan);
  const Options options{.non_concurrent = Source("rules/apart.txt", "truck\n(drive ?v * *) (send_* ?v) rest")};
  const auto rule_names = [](const Result& result) {
    std::multiset<std::string> names;
    for (const Exclusion& conflict : result.conflicts) names.insert(conflict.condition);
    return names;
  };
  const Result first = deorder(inputs, options);
  CHECK(rule_names(first) == std::multiset<std::string>{"apart.txt:1 for t1", "apart.txt:1 for t2", "apart.txt:2",
                                                        "apart.txt:2 for t1", "apart.txt:2 for t2"});
  inputs.plan = Source("result.json", output::to_json(first));
  for (const Result& again : {deorder(inputs), deorder(inputs, options)}) {
    CHECK(rule_names(again) == rule_names(first));
    CHECK(again.metrics.makespan == first.metrics.makespan);
    CHECK(again.warnings.empty());
  }
}

TEST_CASE("each worker of a temporal plan does one thing at a time") {
  const Inputs inputs = inputs_of(R"((:types worker job) (:predicates (done ?j - job))
    (:durative-action mend :parameters (?w - worker ?j - job) :duration (= ?duration 2) :effect (at end (done ?j))))",
                                  "(:objects ann bob - worker x y z - job) (:init) (:goal (and (done x) (done y)))",
                                  "0: (mend ann x) [2]\n3: (mend ann y) [2]\n6: (mend bob z) [2]");
  const auto makespan = [&](const std::string& line) {
    return to_units(deorder(inputs, {.non_concurrent = Source("apart.txt", line)}).metrics.makespan);
  };
  CHECK(makespan("job") == 2);
  CHECK(makespan("worker") == doctest::Approx(4).epsilon(0.01));
  CHECK(makespan("(mend worker *)") == doctest::Approx(6).epsilon(0.01));
}

TEST_CASE("patterns bind the steps that improve adds") {
  const Inputs inputs{Source("domain.pddl", example("idle-trucks/domain.pddl")),
                      Source("problem.pddl", example("idle-trucks/problem.pddl")),
                      Source("plan.txt", example("idle-trucks/plan.txt"))};
  const auto makespan = [&](Options options) {
    options.time_limit = std::chrono::hours(1);
    const Result result = improve(inputs, options);
    CHECK(result.warnings.empty());
    return to_units(result.metrics.makespan);
  };
  // The input does not use the blue truck. Without rules, it brings the makespan from 7 to 3.
  CHECK(makespan({.non_concurrent = Source("apart.txt", "truck")}) == 3);
  CHECK(makespan({.non_concurrent = Source("apart.txt", "(load * * ?place)")}) == 4);
  CHECK(makespan({.constraints = Source("rules.txt", "release blue 2")}) == 5);
  CHECK(makespan({.durations = Source("times.csv", "*,1\n(drive blue * *),3")}) == 5);
  CHECK(makespan({.durations = Source("times.csv", "red,1")}) == 7);
  check_has(message_of<parser::InputError>(
                [&] { return makespan({.durations = Source("times.csv", "*,1\nblue,2\ntea,3")}); }),
            {"times.csv:3:", "equally specific", "tea blue"});
}

TEST_CASE("a long file and a type of many objects take about linear time") {
  constexpr std::size_t trucks = 20'000;
  std::string objects;
  std::string plan;
  std::string table;
  for (std::size_t truck = 0; truck < trucks; ++truck) {
    objects += fmt::format("t{} ", truck);
    plan += fmt::format("(drive t{0} a b)\n(send_log t{0})\n(rest)\n", truck);
    table += fmt::format("(drive t{0} a *),2\nt{0},3\nrest,4\n", truck);
  }
  const auto input = load_bodies(fleet_domain, fleet_problem(objects + "- truck a b - place"), plan,
                                 {.durations = Source("times.csv", table),
                                  .non_concurrent = Source("apart.txt", "truck\n(drive ?v * *) (send_log ?v) rest")});
  std::size_t accesses = 0;
  Time total = 0;
  for (const Step& step : input.classical()->plan.task->steps) {
    accesses += step.accesses.size();
    total += step.duration;
  }
  CHECK(accesses == 7 * trucks);
  CHECK(total == to_time(9 * trucks));
}

}  // namespace loosen::testing
