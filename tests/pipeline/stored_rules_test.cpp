// The user's rules, durations and epsilon last through every command, and through a stored result.
#include <nlohmann/json.hpp>

#include "loosen/loosen.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

using Writer = std::string (*)(const Result&);

Inputs post_round() {
  return inputs_of(R"((:types drone) (:predicates (delivered) (packed) (ready ?d - drone))
    (:action pack :effect (packed))
    (:action fly :parameters (?d - drone) :precondition (ready ?d) :effect (and (not (ready ?d)) (delivered))))",
                   "(:objects d1 d2 - drone) (:init (ready d1) (ready d2)) (:goal (and (packed) (delivered)))",
                   "(pack) (fly d1)");
}

Inputs with_plan(Inputs inputs, const std::string& text) {
  inputs.plan = Source("stored", text);
  return inputs;
}

double units_of(const Result& result) {
  return to_units(result.metrics.makespan);
}

/// As a release before 2.0 wrote it.
std::string without_patterns(const Result& result) {
  nlohmann::json stored = nlohmann::json::parse(output::to_json(result));
  stored.erase("rules");
  return stored.dump();
}

const Options until_done{.time_limit = std::chrono::hours(1)};

}  // namespace

TEST_CASE("every side file counts") {
  const Options options{.non_concurrent = {Source("a", "pack fly"), Source("b", "fly")},
                        .constraints = {Source("c", "release pack 5"), Source("d", "release fly 5\nrelease pack 1")}};
  CHECK(units_of(deorder(post_round(), options)) == 7);
  const Options clashing{.constraints = {Source("c", "resource r 1 pack"), Source("d", "resource r 2 fly")}};
  check_has(message_of<parser::InputError>([&] { return deorder(post_round(), clashing); }),
            {"d:1", "capacity", "c:1"});
}

TEST_CASE("each format that reads back keeps the rules, also for steps that improve adds") {
  const std::vector<std::pair<Options, double>> cases{
      {{.constraints = Source("c", "release fly 8")}, 9},
      {{.constraints = Source("c", "resource power 1 pack (fly *)")}, 2},
      {{.non_concurrent = Source("a", "pack drone")}, 2},
      {{.durations = Source("t", "pack,1\n(fly d1),1\n(fly d2),9"), .constraints = Source("c", "release d1 3")}, 4}};
  for (const auto& [options, makespan] : cases) {
    const Result first = deorder(post_round(), options);
    for (const Writer write : {output::to_json, output::to_timed_plan, output::to_sequence}) {
      const Inputs stored = with_plan(post_round(), write(first));
      CAPTURE(stored.plan.text());
      CHECK(validate(stored).steps == 2);
      for (const Result& again : {deorder(stored), load_result(stored), improve(stored, until_done)}) {
        CHECK(units_of(again) == makespan);
        CHECK(again.warnings.empty());
        CHECK(again.rules.value().size() == first.rules.value().size());
      }
    }
  }
}

TEST_CASE("a result without its patterns binds its own steps, and improve tries no others") {
  const Options rules{.constraints = Source("c", "release d1 8"), .time_limit = until_done.time_limit};
  const Inputs old = with_plan(post_round(), without_patterns(deorder(post_round(), rules)));
  const Inputs passed_on = with_plan(post_round(), output::to_json(deorder(old)));
  for (const Inputs& stored : {old, passed_on}) {
    const Result result = improve(stored, until_done);
    CHECK(units_of(result) == 9);
    check_has(result.warnings.at(0), {"no other steps were tried", "--constraints"});
  }
  CHECK(improve(old, rules).warnings.empty());
}

TEST_CASE("the comments of a timed plan bind even without the patterns") {
  const std::string plan =
      "; prf: 2 steps, makespan 9 (sequential 2), 0 ordered pairs, flex 1.000\n"
      "; no overlap, non-concurrent a:1: #1 | #2\n"
      "7.000: (pack) [1.000]  ; #1 critical; release 7\n"
      "8.000: (fly d1) [1.000]  ; #2 critical; release 7\n";
  CHECK(units_of(deorder(with_plan(post_round(), plan))) == 9);
  const Inputs unmarked = with_plan(post_round(), replaced(plan, "; #2 critical; release 7", ""));
  check_has(message_of<parser::InputError>([&] { return deorder(unmarked); }), {"stored:2:", "'#2'"});
}

TEST_CASE("a side file replaces only the stored rule that it states again") {
  const Result first = deorder(post_round(), {.constraints = Source("c", "release fly 8")});
  const Inputs stored = with_plan(post_round(), output::to_json(first));
  CHECK(units_of(deorder(stored, {.constraints = Source("new", "release d1 2")})) == 9);
  const Result relaxed = deorder(stored, {.constraints = Source("new", "release fly 2")});
  CHECK(units_of(relaxed) == 3);
  check_has(relaxed.warnings.at(0), {"'release fly 8' is replaced by new:1"});
}

TEST_CASE("a step that keeps its id keeps its window") {
  const Inputs inputs = inputs_of(
      R"((:types robot crate) (:predicates (done ?c - crate)) (:functions (seconds ?r - robot))
    (:durative-action haul :parameters (?r - robot ?c - crate) :duration (= ?duration (seconds ?r)) :effect (at end (done ?c))))",
      "(:objects cart van - robot c - crate) (:init (= (seconds cart) 10) (= (seconds van) 9)) (:goal (done c))",
      "0: (haul cart c) [10]");
  const Result result =
      improve(inputs, {.constraints = Source("c", "release (haul cart c) 100"), .time_limit = until_done.time_limit});
  CHECK(result.steps.at(0).action == "(haul van c)");
  CHECK(units_of(result) == 109);
  CHECK(units_of(deorder(with_plan(inputs, output::to_json(result)))) == 109);
}

TEST_CASE("a step does not escape its release time by changing all its objects") {
  Options options = until_done;
  options.constraints = Source("c", "release (fly d1) 100");
  CHECK(units_of(improve(post_round(), options)) == 101);
}

TEST_CASE("a sequence keeps durations that no table gives, and rules outlast the first comment") {
  const Inputs timed = with_plan(post_round(), "0: (pack) [10]\n0: (fly d1) [7]");
  const std::string text = output::to_sequence(deorder(timed, {.constraints = Source("c", "release fly 5")}));
  CHECK(units_of(deorder(with_plan(timed, text))) == 12);
  CHECK(units_of(deorder(with_plan(timed, text.substr(text.find('\n') + 1)))) == 12);
}

TEST_CASE("a table of durations that a temporal plan cannot honour is an error") {
  const Inputs inputs = inputs_of("(:predicates (open) (done)) (:action weld :effect (done))",
                                  "(:init (at 50 (open))) (:goal (done))", "(weld)");
  check_has(message_of<parser::InputError>([&] { return deorder(inputs, {.durations = Source("t", "weld,30")}); }),
            {"(weld)", "takes no time"});
}

TEST_CASE("a stored result keeps its durations and its makespan under every method") {
  const Inputs inputs = inputs_of(R"((:predicates (dug) (sown) (grown)) (:action dig :effect (dug))
    (:action sow :effect (sown)) (:action grow :precondition (sown) :effect (grown)))",
                                  "(:init) (:goal (and (dug) (grown)))", "(dig) (sow) (grow)");
  const Result first = deorder(inputs, {.minimize = Objective::makespan,
                                        .durations = Source("t", "dig,10\nsow,1\ngrow,10"),
                                        .non_concurrent = Source("a", "dig sow")});
  REQUIRE(units_of(first) == 11);
  for (const Writer write : {output::to_json, output::to_timed_plan}) {
    for (const Attempt& attempt : compare(with_plan(inputs, write(first)))) {
      CAPTURE(attempt.method->name);
      CHECK(units_of(attempt.result.value()) == 11);
      CHECK(attempt.result.value().metrics.input_makespan == to_time(11));
    }
  }
}

TEST_CASE("a timed plan keeps its durations, unless its times only count its steps") {
  CHECK(units_of(deorder(with_plan(post_round(), "0: (pack) [10]\n10: (fly d1) [20]"))) == 20);
  CHECK(units_of(deorder(with_plan(post_round(), "0: (pack) [0.001]\n0.002: (fly d1) [0.001]"))) == 1);
  const Result counted = deorder(with_plan(post_round(), "0: (pack) [10]\n1: (fly d1) [20]"));
  CHECK(units_of(counted) == 1);
  check_has(counted.warnings.at(0), {"--durations written"});
  CHECK(validate(with_plan(post_round(), "0: (pack) [10]\n1: (fly d1) [20]")).steps == 2);
}

TEST_CASE("durations that are costs stay costs, unless someone edits them") {
  const Inputs inputs{Source("d", trucks_domain), Source("p", trucks_problem), Source("l", trucks_plan)};
  const Result first = deorder(inputs, {.durations = Durations::cost});
  nlohmann::json stored = nlohmann::json::parse(output::to_json(first));
  CHECK(deorder(with_plan(inputs, stored.dump())).origin.value().durations == DurationSource::cost);
  stored["steps"][0]["duration"] = 1000;
  CHECK(deorder(with_plan(inputs, stored.dump())).steps[0].duration == to_time(1000));
}

TEST_CASE("epsilon and very late times read back") {
  const Inputs inputs = inputs_of(R"((:predicates (free) (done ?j))
    (:durative-action weld :parameters (?j) :duration (= ?duration (/ 10 3)) :condition (at start (free))
      :effect (and (at start (not (free))) (at end (free)) (at end (done ?j)))))",
                                  "(:objects a b) (:init (free)) (:goal (and (done a) (done b)))", "(weld a) (weld b)");
  const Result rivals = reorder(inputs, {.minimize = Objective::orderings, .epsilon = to_time(0.5)});
  for (const Writer write : {output::to_json, output::to_timed_plan})
    CHECK(load_result(with_plan(inputs, write(rivals))).epsilon == to_time(0.5));

  const Result late = deorder(inputs, {.constraints = Source("c", "release weld 900000000000")});
  const std::string stored = output::to_json(late);
  CHECK(load_result(with_plan(inputs, stored)).steps[1].start == late.steps[1].start);
  CHECK(output::from_json(stored).steps[1].start == late.steps[1].start);
}

TEST_CASE("pruning keeps a step that a deadline needs, and removes the others") {
  const Inputs inputs = inputs_of(R"((:predicates (lit) (read) (cooked) (waved)) (:action torch :effect (lit))
    (:action wave :effect (waved)) (:action fire :effect (and (lit) (cooked)))
    (:action study :precondition (lit) :effect (read)))",
                                  "(:init) (:goal (and (read) (cooked)))", "(torch) (wave) (study) (fire)");
  const Inputs fire_first = with_plan(inputs, "(torch) (wave) (fire) (study)");
  const Options options{
      .prune = true, .durations = Source("t", "*,1\nfire,10"), .constraints = Source("c", "deadline study 3")};
  for (const Result& result : {deorder(inputs, options), reorder(fire_first, options)}) {
    REQUIRE(result.removed.size() == 1);
    CHECK(result.removed[0].action == "(wave)");
  }
}

TEST_CASE("no block moves a step behind its deadline") {
  const Inputs inputs =
      inputs_of(R"((:predicates (home) (at-a) (at-b) (ticket) (phoned))
    (:action go-a :precondition (home) :effect (and (not (home)) (at-a) (ticket)))
    (:action phone :precondition (ticket) :effect (phoned))
    (:action back-a :precondition (at-a) :effect (and (not (at-a)) (home)))
    (:action go-b :precondition (home) :effect (and (not (home)) (at-b)))
    (:action back-b :precondition (at-b) :effect (and (not (at-b)) (home))))",
                "(:init (home)) (:goal (and (phoned) (home)))", "(go-a) (phone) (back-a) (go-b) (back-b)");
  CHECK(deorder(inputs, {.method = "blocks"}).steps[1].end() > to_time(2));
  CHECK(deorder(inputs, {.method = "blocks", .constraints = Source("c", "deadline phone 2")}).steps[1].end() ==
        to_time(2));
}

}  // namespace loosen::testing
