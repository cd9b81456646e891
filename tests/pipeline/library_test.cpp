// What loosen/loosen.h promises.
#include <thread>

#include "loosen/loosen.h"
#include "pipeline/settings.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

Inputs car_inputs() {
  const std::string folder = LOOSEN_SOURCE "/examples/toy-car/";
  return Inputs::read(folder + "domain.pddl", folder + "problem.pddl", folder + "plan.txt");
}

Options car_options() {
  return {.durations = Source("durations.csv", example("toy-car/durations.csv")), .time_limit = std::chrono::hours(1)};
}

Inputs oven_inputs(const std::string& plan = "0: (heat) [2]\n9: (bake) [3]") {
  return inputs_of(R"((:predicates (warm))
      (:durative-action heat :duration (= ?duration 2) :effect (at end (warm)))
      (:durative-action bake :duration (= ?duration 3) :condition (at start (warm))))",
                   "(:goal (and))", plan);
}

}  // namespace

TEST_CASE("each command is one call") {
  CHECK(deorder(car_inputs(), car_options()).metrics.makespan == 25 * time_unit);
  CHECK(reorder(car_inputs(), car_options()).metrics.makespan == 18 * time_unit);
  CHECK(schedule(car_inputs(), car_options()).metrics.makespan == 29 * time_unit);
  CHECK(deorder(car_inputs(), {.method = "mld"}).method == "mld");
  CHECK(deorder(car_inputs(), {.minimize = Objective::orderings}).method == "deorder-orderings");
  CHECK(reorder(car_inputs(), {.minimize = Objective::orderings}).method == "reorder-orderings");
  CHECK(validate(car_inputs()).steps == 9);
  CHECK(compare(car_inputs(), car_options()).size() == methods().size());
}

TEST_CASE("a function for durations is asked once about each action") {
  using Answers = std::vector<std::optional<Time>>;
  std::vector<std::string> asked;
  Options options;
  options.durations_of = [&](const std::vector<std::string>& actions) {
    asked.insert(asked.end(), actions.begin(), actions.end());
    return Answers(actions.size(), 2 * time_unit);
  };
  CHECK(reorder(car_inputs(), options).metrics.sequential_makespan == 18 * time_unit);
  CHECK(asked.size() == 9);

  const auto without_last = [](const std::vector<std::string>& actions) {
    Answers answers(actions.size(), time_unit);
    answers.back().reset();
    return answers;
  };
  check_has(message_of<parser::InputError>([&] { return deorder(car_inputs(), {.durations_of = without_last}); }),
            {"no duration", "step 9 (mvs)"});

  options.durations = Durations::cost;
  CHECK_THROWS_AS(static_cast<void>(deorder(car_inputs(), options)), InvalidOption);
  for (const Answers& wrong : {Answers(9, -1), Answers(8, 1)}) {
    options = {.durations_of = [&](const std::vector<std::string>&) { return wrong; }};
    CHECK_THROWS_AS(static_cast<void>(deorder(car_inputs(), options)), InvalidOption);
  }
}

TEST_CASE("a step whose name starts like PDDL is a step") {
  CHECK(validate(inputs_of("(:action define-route) (:action define)", "(:goal (and))", "(define-route)\n(define)"))
            .steps == 2);
}

TEST_CASE("a temporal plan takes the same calls") {
  CHECK(deorder(oven_inputs()).metrics.makespan == to_time(5.002));
  CHECK(reorder(oven_inputs(), {.prune = true}).steps.empty());
  CHECK(compare(oven_inputs()).size() == 5);
  const std::vector<Attempt> attempts = compare(oven_inputs(), {}, {find_method("kk"), find_method("prf")});
  CHECK_THROWS_AS(std::rethrow_exception(attempts.at(0).error), NotApplicable);
  CHECK(attempts.at(1).result.has_value());
}

TEST_CASE("every error that input can cause is an Error") {
  const auto fault = [](const auto& call) { return message_of<Error>(call); };
  check_has(fault([] { return Inputs::read("missing.pddl", "", ""); }), {"missing.pddl"});
  check_has(fault([] { return deorder(inputs_of("(:process p)", "(:goal (and))", "")); }), {"process"});
  check_has(fault([] { return validate(oven_inputs("0: (bake) [3]")); }), {"(warm)"});
  check_has(fault([] { return schedule(oven_inputs()); }), {"temporal"});
  check_has(fault([] { return deorder(oven_inputs(), {.constraints = Source("c", "deadline bake 1")}); }),
            {"no schedule"});
  check_has(fault([] { return deorder(car_inputs(), {.method = "best"}); }), {"prf, vpc"});
  check_has(fault([] { return deorder(car_inputs(), {.epsilon = 0}); }), {"epsilon"});
  check_has(fault([] { return reorder(car_inputs(), {.threads = 0}); }), {"threads"});
  check_has(fault([] { return deorder(car_inputs(), {.constraints = Source("c", ""), .strict = true}); }),
            {"no entry"});
  check_has(fault([] { return compare(car_inputs(), {}, {find_method("best")}); }), {"unknown name"});
  check_has(fault([] { return output::from_json("{\n]"); }), {"line 2"});
  check_has(fault([] { return output::from_json("{}"); }), {"format_version"});
}

TEST_CASE("warnings reach the caller as they arise, and are in the result") {
  std::vector<Warning> heard;
  const Result result = deorder(
      car_inputs(),
      {.constraints = Source("c", ""), .on_warning = [&](const Warning& warning) { heard.push_back(warning); }});
  REQUIRE(heard.size() == 1);
  CHECK(heard[0].drops_constraint);
  CHECK(result.warnings == std::vector{heard[0].text});
}

TEST_CASE("a plan and a result need nothing that they were made from") {
  std::optional<Plan> plan = Plan::load(oven_inputs());
  const Plan shorter = plan->pruned();
  const Result result = plan->run(*find_method("reorder"));
  plan.reset();
  CHECK(shorter.run(*find_method("prf")).removed.size() == 2);
  for (const output::Format& format : output::formats()) check_has(format.write(result), {"(bake)"});
}

TEST_CASE("a time limit counts from each call") {
  Options options = car_options();
  const auto before = SearchOptions::Clock::now();
  CHECK(pipeline::search_options(options).deadline >= before + std::chrono::hours(1));
  options.time_limit = Seconds(0);
  CHECK(reorder(car_inputs(), options).metrics.makespan == 25 * time_unit);
}

TEST_CASE("plans that were loaded apart run side by side") {
  Options options = car_options();
  options.prune = true;
  options.threads = 2;
  Result aside;
  std::thread other([&] { aside = reorder(car_inputs(), options); });
  const Result here = reorder(oven_inputs(), {.threads = 3});
  other.join();
  CHECK(aside.metrics.makespan == 18 * time_unit);
  CHECK(here.metrics.makespan == to_time(5.002));
}

TEST_CASE("loading and running in one gives what the two calls give") {
  for (const char* name : {"prf", "kk", "reorder"}) {
    for (const bool prune : {false, true}) {
      Options options = car_options();
      options.prune = prune;
      const Method& method = *find_method(name);
      const std::string expected = output::to_json(Plan::load(car_inputs(), options).run(method, options));
      CHECK(output::to_json(Plan::load_and_run(car_inputs(), method, options)) == expected);

      std::optional<Plan> kept;
      options.on_loaded = [&](const Plan& plan) { kept = plan; };
      static_cast<void>(Plan::load_and_run(car_inputs(), method, options));
      if (kept) CHECK(output::to_json(kept->run(method, options)) == expected);
      CHECK((kept && kept->allows_quick_try()));
    }
  }
}

TEST_CASE("a large result is streamed in small pieces") {
  constexpr std::size_t steps = 30'000;
  std::string plan;
  for (std::size_t step = 0; step < steps; ++step) plan += "(tick)\n";
  Options options;
  options.on_loaded = [](const Plan& loaded) { CHECK(!loaded.allows_quick_try()); };
  const Result result = deorder(
      inputs_of("(:predicates (on)) (:action tick :effect (and (not (on)) (on)))", "(:goal (on))", plan), options);
  for (const output::Format& format : output::all_formats().first(2)) {
    std::string whole;
    std::size_t longest = 0;
    format.stream(result, [&](std::string_view piece) {
      whole += piece;
      longest = std::max(longest, piece.size());
    });
    CHECK((whole == format.write(result)));
    CHECK(longest < whole.size() / 10);
  }
}

TEST_CASE("the steps of a plain list keep their ids, and last 1 as written") {
  const Inputs inputs{Source("d", trucks_domain), Source("p", trucks_problem), Source("plan", trucks_plan)};
  const Result result = deorder(inputs, {.durations = Durations::as_written});
  CHECK(result.metrics.sequential_makespan == 6 * time_unit);
  CHECK(result.origin.value_or(Origin{}).steps.at(5).number == 6);
  CHECK(validate(inputs).steps == 6);
}

}  // namespace loosen::testing
