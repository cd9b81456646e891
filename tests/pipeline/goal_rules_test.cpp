// Forbidden steps, and deadlines on goals.
#include "loosen/loosen.h"
#include "support/pddl.h"
#include "support/random_pddl.h"

namespace loosen::testing {
namespace {

Inputs rooms(const std::string& goal, const std::string& plan) {
  return inputs_of(R"((:predicates (at ?p) (open ?a ?b) (swept ?p))
    (:action go :parameters (?a ?b) :precondition (and (at ?a) (open ?a ?b)) :effect (and (not (at ?a)) (at ?b)))
    (:action sweep :parameters (?p) :precondition (at ?p) :effect (swept ?p)))",
                   "(:objects hall lobby ward yard) (:init (at hall) (open hall lobby) (open lobby hall) (open lobby "
                   "ward) (open ward lobby) (open lobby yard) (open yard ward) (open ward ward)) (:goal " +
                       goal + ")",
                   plan);
}

Options ruled(const std::string& rules) {
  return {.constraints = Source("rules.txt", rules), .time_limit = std::chrono::hours(1)};
}

Inputs with_plan(Inputs inputs, const Result& result) {
  inputs.plan = Source("result.json", output::to_json(result));
  return inputs;
}

Time end_of_last(const Result& result, const std::string& action) {
  Time end = 0;
  for (const ReportStep& step : result.steps) {
    if (step.action == action) end = std::max(end, step.start + step.duration);
  }
  return end;
}

}  // namespace

TEST_CASE("a variable that stands twice in a goal's deadline is one object") {
  const Inputs inputs =
      inputs_of("(:predicates (joined ?a ?b)) (:action join :parameters (?a ?b) :effect (joined ?a ?b))",
                "(:objects x y) (:init) (:goal (and (joined x x) (joined x y)))", "(join x x)\n(join x y)");
  const Result result = deorder(inputs, ruled("deadline (joined ?a ?a) 5"));
  CHECK(result.steps.at(0).deadline == to_time(5));
  CHECK(result.steps.at(1).deadline == never);
}

TEST_CASE("no command lets a forbidden step pass, and improve finds a way round") {
  const Inputs inputs = rooms("(at ward)", "(go hall lobby)\n(go lobby ward)");
  const Options closed = ruled("forbid (go lobby ward)");
  check_has(message_of<InvalidPlan>([&] { return validate(inputs, closed); }), {"step 2", "forbidden by rules.txt:1"});
  for (const std::string command : {"deorder", "reorder", "schedule"})
    check_has(message_of<NoSchedule>([&] { return run_command(command, inputs, closed); }), {"forbidden"});
  const Result result = improve(inputs, closed);
  CHECK(result.steps.size() == 3);
  CHECK(result.warnings.empty());
  CHECK(improve(with_plan(inputs, result), {.work_limit = 50}).steps.size() == 3);
  CHECK(deorder(inputs, ruled("forbid yard")).warnings.empty());
  CHECK_THROWS_AS(static_cast<void>(improve(inputs, ruled("forbid (go * ward)"))), NoSchedule);
  CHECK_THROWS_AS(static_cast<void>(improve(inputs, ruled("forbid (go lobby wart)"))), parser::InputError);
  CHECK_THROWS_AS(static_cast<void>(improve(inputs, ruled("forbid go 5"))), parser::InputError);
}

TEST_CASE("a goal has to hold from its deadline on") {
  const Inputs back_again = rooms("(at lobby)", "(go hall lobby) (go lobby ward) (go ward lobby)");
  check_has(message_of<InvalidPlan>([&] { return validate(back_again, ruled("deadline (at lobby) 2")); }),
            {"(at lobby) is due at 2", "only from 3"});
  check_has(message_of<NoSchedule>([&] { return reorder(back_again, ruled("deadline (at lobby) 2")); }),
            {"(at lobby)", "rules.txt:1"});
  CHECK(validate(back_again, ruled("deadline (at lobby) 3")).steps == 3);
  CHECK(improve(back_again, ruled("deadline (at lobby) 1")).steps.size() == 1);
  check_has(message_of<parser::InputError>([&] { return deorder(back_again, ruled("deadline (at ward) 9")); }),
            {"rules.txt:1", "goal"});
}

TEST_CASE("a step that adds a goal again may be late") {
  const Inputs twice = rooms("(swept hall)", "(sweep hall) (go hall lobby) (go lobby hall) (sweep hall)");
  const Result result = deorder(twice, ruled("deadline swept 1"));
  CHECK(end_of_last(result, "(sweep hall)") == to_time(4));
  CHECK(result.choices.due_steps);
  const Inputs staying = rooms("(at ward)", "(go hall lobby) (go lobby ward) (go ward ward)");
  CHECK(validate(staying, ruled("deadline (at *) 2")).steps == 3);
}

TEST_CASE("another step may reach a goal in time, and nothing is proved that rests on the choice") {
  const Inputs inputs = inputs_of(R"((:predicates (ready) (g) (a) (b))
    (:action prepare :effect (ready)) (:action slow :precondition (ready) :effect (and (g) (a)))
    (:action fast :effect (and (not (g)) (g) (b))))",
                                  "(:init) (:goal (and (g) (a) (b)))", "(prepare) (slow) (fast)");
  const Result result = reorder(inputs, ruled("deadline (g) 1"));
  CHECK(end_of_last(result, "(fast)") == to_time(1));
  CHECK(result.steps.at(2).deadline == to_time(1));
  check_has(message_of<NoSchedule>([&] { return reorder(inputs, ruled("deadline (g) 0.5")); }),
            {"if each goal is reached by the same step", "there may be"});
}

TEST_CASE("an input that meets the deadline of a goal gets a result that does") {
  std::size_t results = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    const RandomPddl task(seed, {.static_atoms = false});
    Inputs inputs = task.inputs();
    const std::string problem(inputs.problem.text());
    for (const std::string atom : {"(p a)", "(q b)", "(r a)"}) {
      inputs.problem = Source("problem.pddl", problem.substr(0, problem.find("(:goal")) + "(:goal " + atom + "))");
      const Options options = ruled("deadline " + atom + " " + std::to_string(1 + seed % 4));
      if (!message_of<Error>([&] { return validate(inputs, options); }).empty()) continue;
      const Plan plan = Plan::load(inputs, options);
      for (const Method& method : methods()) {
        CAPTURE(seed);
        CAPTURE(method.name);
        CHECK_NOTHROW(validate(with_plan(inputs, plan.run(method, options))));
        ++results;
      }
    }
  }
  CHECK(results > 100);
}

TEST_CASE("a long plan is led round a forbidden step too, and never past --max-cost") {
  std::string plan;
  for (int round = 0; round < 2600; ++round) plan += "(go hall lobby) (go lobby hall)\n";
  CHECK(improve(rooms("(at ward)", plan + "(go hall lobby) (go lobby ward)"), ruled("forbid (go lobby ward)"))
            .steps.size() == 3);

  const Inputs tolls = inputs_of(R"((:predicates (there)) (:functions (paid))
    (:action lane :effect (and (there) (increase (paid) 1))) (:action bridge :effect (and (there) (increase (paid) 9))))",
                                 "(:init (= (paid) 0)) (:goal (there)) (:metric minimize (paid))", "(lane)");
  Options options = ruled("forbid lane");
  CHECK(improve(tolls, options).metrics.metric_after == 9);
  options.max_cost = 8;
  CHECK_THROWS_AS(static_cast<void>(improve(tolls, options)), NoSchedule);
}

TEST_CASE("improve reaches a due goal first, and the result keeps the rule and not its step's deadline") {
  const Inputs inputs =
      rooms("(and (swept hall) (swept ward))", "(sweep hall) (go hall lobby) (go lobby ward) (sweep ward)");
  const Result result = improve(inputs, ruled("deadline (swept ward) 3"));
  CHECK(end_of_last(result, "(sweep ward)") == to_time(3));
  CHECK(result.steps.size() == 6);
  CHECK(improve(with_plan(inputs, result), {.work_limit = 50}).steps.size() == 6);
  CHECK(improve(with_plan(inputs, result), ruled("deadline (swept ward) 4")).steps.size() == 4);
}

TEST_CASE("a goal is reached when the effect happens") {
  const auto shop = [](const std::string& timed) {
    return inputs_of(R"((:predicates (free) (begun) (packed) (arrived))
      (:durative-action pack :duration (= ?duration 4) :condition (at start (free))
        :effect (and (at start (not (free))) (at end (free)) (at end (packed))))
      (:durative-action bake :duration (= ?duration 9) :condition (at start (free))
        :effect (and (at start (not (free))) (at end (free)) (at start (begun)))))",
                     "(:init (free) " + timed + ") (:goal (and (begun) (packed) (arrived)))",
                     "0: (pack) [4]\n5: (bake) [9]");
  };
  CHECK(end_of_last(reorder(shop("(arrived)"), ruled("deadline (begun) 1")), "(bake)") == to_time(9));
  CHECK(validate(shop("(at 20 (arrived))"), ruled("deadline (begun) 5\ndeadline (arrived) 20")).steps == 2);
  check_has(message_of<NoSchedule>([&] { return reorder(shop("(at 20 (arrived))"), ruled("deadline (arrived) 19")); }),
            {"only from 20"});
}

}  // namespace loosen::testing
