#include <nlohmann/json.hpp>

#include "support/pddl.h"
#include "support/program.h"

namespace loosen::testing {
namespace {

struct Couriers : Workspace {
  Couriers() {
    for (const std::string name : {"domain.pddl", "problem.pddl", "plan.txt", "due.txt"})
      write(name, example("couriers/" + name));
  }

  [[nodiscard]] nlohmann::json verdict(const std::string& plan, int code, const std::string& options = "") const {
    write("own.txt", plan);
    const Outcome outcome = run("loosen validate domain.pddl problem.pddl own.txt --format json " + options);
    REQUIRE_MESSAGE(outcome.code == code, outcome.err);
    return nlohmann::json::parse(outcome.out);
  }

  const std::string whole = example("couriers/plan.txt");
};

}  // namespace

TEST_CASE_FIXTURE(Couriers, "a valid plan's verdict has its figures") {
  const nlohmann::json found = verdict(whole, 0, "-q");
  CHECK(found["valid"] == true);
  CHECK(found["failure"].is_null());
  CHECK(found["metrics"] ==
        nlohmann::json{{"steps", 22}, {"cost", 22}, {"makespan", 96.21}, {"metric", 139}, {"metric_maximised", false}});
}

TEST_CASE_FIXTURE(Couriers, "each kind of fault is named, with its step and line") {
  const auto failure = [&](const std::string& plan, const std::string& options = "") {
    const nlohmann::json found = verdict("; a comment\n" + plan, 1, options)["failure"];
    return found["kind"].get<std::string>() + " " + found["step"].dump() + " " + found["line"].dump();
  };
  CHECK(failure("0: (pick ada blood store) [2]\n") == "condition 1 2");
  CHECK(failure("0: (pick ada swabs store) [2]\n3: (pick ada swabs attic) [2]\n") == "unknown-action 2 3");
  CHECK(failure("0: (pick ada blood store) [2]\n3: (pick ada swabs attic) [2]\n") == "condition 1 2");
  CHECK(failure("0: (pick ada swabs store) [3]\n") == "duration 1 2");
  CHECK(failure("0: (pick ada swabs store) [2]\n0: (pick bob swabs store) [2]\n") == "conflict 2 3");
  CHECK(failure("0: (pick ada swabs store) [2]\n") == "goal null null");
  for (const std::string rule :
       {"deadline (delivered meals) 20", "deadline (hand-over * meals *) 20", "forbid (hand-over * meals *)"}) {
    write("rule.txt", rule);
    CHECK(failure(whole, "--constraints rule.txt") == "rule 14 15");
  }
}

TEST_CASE_FIXTURE(Couriers, "every unmet condition is listed") {
  const nlohmann::json found = verdict("3: (hand-over ada blood ward) [2]\n", 1)["failure"];
  CHECK(found["time"] == 3);
  CHECK(found["unmet"][0]["condition"] == "(carries ada blood)");
  CHECK(found["unmet"][1]["condition"] == "(meant-for blood ward)");
  check_has(found["unmet"][1]["why"], {"no action can change that"});

  std::string objects;
  for (int object = 0; object < 150; ++object) objects += " o" + std::to_string(object);
  write("domain.pddl", "(define (domain d) (:predicates (p ?x)) (:action a :parameters (?x) :effect (p ?x)))");
  write("problem.pddl", "(define (problem p) (:domain d) (:objects" + objects + ") (:goal (forall (?x) (p ?x))))");
  CHECK(verdict("(a o0)", 1)["failure"]["unmet"].size() == 149);
}

TEST_CASE_FIXTURE(Couriers, "a file does not keep the verdict on an earlier plan") {
  CHECK(run("loosen validate $TOY -o v.json -o v.txt").code == 0);
  CHECK(run("head -n 3 plan.txt | loosen validate domain.pddl problem.pddl - -o v.json -o v.txt").code == 1);
  CHECK(nlohmann::json::parse(read("v.json"))["valid"] == false);
  CHECK(read("v.txt").starts_with("invalid"));
}

TEST_CASE_FIXTURE(Couriers, "an audit takes the real durations, and still finds what they break") {
  const std::string slow = replaced(whole, "(hand-over cy linen ward) [2.000]", "(hand-over cy linen ward) [5]");
  CHECK(verdict(slow, 1)["failure"]["kind"] == "duration");
  const nlohmann::json found = verdict(slow, 0, "--audit --constraints due.txt");
  CHECK(found["metrics"]["makespan"] == 99.21);
  CHECK(found["deviations"] ==
        nlohmann::json::array(
            {{{"step", 22}, {"action", "(hand-over cy linen ward)"}, {"duration", 5}, {"planned", 2}}}));
  check_has(run("loosen states domain.pddl problem.pddl own.txt --audit").out, {"99.21: #22"});

  const std::string late = replaced(whole, "(hand-over ada swabs ward) [2.000]", "(hand-over ada swabs ward) [6]");
  CHECK(verdict(late, 1, "--audit")["failure"]["kind"] == "condition");
  write("rule.txt", "deadline (delivered linen) 98");
  CHECK(verdict(slow, 1, "--audit --constraints rule.txt")["failure"]["unmet"][0]["why"] == "holds only from 99.21");
}

TEST_CASE_FIXTURE(Couriers, "a log may give one time to an end and the start that waited for it") {
  const std::string log = "0: (drive ada store hall) [5]\n5: (ride ada hall landing) [7]\n";
  CHECK(verdict(log, 1, "--audit")["failure"]["kind"] == "goal");
  check_has(run("loosen states domain.pddl problem.pddl own.txt --audit").out, {"12: #2"});
  CHECK(verdict(replaced(log, "[5]", "[5.004]"), 1, "--audit")["failure"]["step"] == 2);
  write("own.txt", "0: (drive ada store hall)\n");
  check_has(run("loosen validate domain.pddl problem.pddl own.txt --audit").err,
            {"own.txt:1", "real start and duration"});
}

TEST_CASE_FIXTURE(Couriers, "states writes what it has before it fails") {
  const Outcome outcome = run("sed 2d plan.txt | loosen states domain.pddl problem.pddl -");
  CHECK(outcome.code == 1);
  check_has(outcome.out, {"+ (carries ada swabs)"});
  check_has(outcome.err, {"step 2 (ride ada hall landing)"});
  const Outcome left = run("loosen states $TOY --at 1 -q -o left.pddl");
  CHECK(left.code == 0);
  check_has(left.err, {"PDDL cannot say"});
  CHECK(run("loosen states $TOY --at 1 --strict -o other.pddl").code == 2);
}

}  // namespace loosen::testing
