#include "core/delay.h"
#include "loosen/loosen.h"
#include "support/executor.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

using Steps = std::vector<StepId>;

Steps steps(std::initializer_list<std::size_t> places) {
  return {places.begin(), places.end()};
}

/// Steps a, b, c and d, of which c needs b, and d needs c.
Result four_steps(const std::string& durations, const std::string& apart, const std::string& constraints,
                  const char* method = "kk") {
  const Inputs inputs = inputs_of(
      "(:predicates (pa) (pb) (pc) (pd)) (:action a :effect (pa)) (:action b :effect (pb))"
      "(:action c :precondition (pb) :effect (pc)) (:action d :precondition (pc) :effect (pd))",
      "(:init) (:goal (and (pa) (pd)))", "(a)\n(b)\n(c)\n(d)\n");
  Options options{.durations = Source("times", durations)};
  if (!apart.empty()) options.non_concurrent = Source("apart", apart);
  if (!constraints.empty()) options.constraints = Source("constraints", constraints);
  return Plan::load(inputs, options).run(*find_method(method));
}

const std::string twos = "a 2\nb 2\nc 2\nd 2\n";

Inputs cellar(const std::string& plan) {
  return inputs_of(R"((:predicates (light) (mended ?f) (free))
    (:durative-action burn :parameters () :duration (= ?duration 8)
      :effect (and (at start (light)) (at end (not (light)))))
    (:durative-action mend :parameters (?f) :duration (= ?duration 5)
      :condition (and (at start (free)) (over all (light)))
      :effect (and (at start (not (free))) (at end (free)) (at end (mended ?f)))))",
                   "(:objects f g) (:init (free)) (:goal (mended f))", plan);
}

/// `serve` needs at its end what `cook` gives at its own.
Inputs dinner(const std::string& plan) {
  return inputs_of(R"((:predicates (cooked) (served) (talked) (left))
    (:durative-action cook :parameters () :duration (= ?duration 4) :effect (at end (cooked)))
    (:durative-action serve :parameters () :duration (= ?duration 3)
      :condition (at end (cooked)) :effect (at end (served)))
    (:durative-action leave :parameters () :duration (= ?duration 1)
      :condition (at start (served)) :effect (at end (left)))
    (:durative-action talk :parameters () :duration (= ?duration 10) :effect (at end (talked))))",
                   "(:init) (:goal (left))", plan);
}

TEST_CASE("of two rivals the one with the longer way to go starts, whichever was planned first") {
  const Result result = four_steps(twos, "a b", "");
  REQUIRE(result.metrics.makespan == to_time(8));
  Dispatcher dispatcher(result);
  CHECK(dispatcher.update({}).start == steps({1}));
  CHECK(dispatcher.update({to_time(2), steps({1})}).start == steps({2, 0}));
}

TEST_CASE("a step leaves a lock free for a rival that it would hold up, but not for ever") {
  const Result result = four_steps("a 5\nb 1\nc 1\nd 9\n", "a c", "", "schedule");
  const Result shortest = four_steps("a 5\nb 1\nc 1\nd 9\n", "a c", "", "deorder-makespan");
  REQUIRE(shortest.metrics.makespan < result.metrics.makespan);
  CHECK(execute(shortest, planned_durations(shortest)).makespan == to_time(11));
  const Log slow = execute(shortest, {to_time(5), to_time(50), to_time(1), to_time(9)});
  CHECK(slow.starts[0] == to_time(6));
}

TEST_CASE("a release time wakes the executor") {
  Dispatcher dispatcher(four_steps(twos, "", "release a 3"));
  const Decision first = dispatcher.update({});
  CHECK((first.start == steps({1}) && first.wake == to_time(3)));
  CHECK(dispatcher.update({to_time(2.9)}).start.empty());
  CHECK(dispatcher.update({to_time(3)}).start == steps({0}));
}

TEST_CASE("a deadline is forecast as soon as a step before it overruns, and rules its step out only when it must") {
  const Result result = four_steps(twos, "", "deadline d 7");
  CHECK(result.delay->rooms.size() == 3);
  CHECK(result.delay->rooms[0] == Room{StepId(1), 0, to_time(2.333333)});
  Dispatcher dispatcher(result);
  CHECK(dispatcher.update({}).wake == to_time(3) + 1);
  const Decision overdue = dispatcher.update({to_time(3.5), steps({0})});
  REQUIRE(overdue.late.size() == 1);
  CHECK((overdue.late[0].step == 3 && overdue.late[0].expected == to_time(7.5) && overdue.blocked.empty()));
  CHECK(dispatcher.update({to_time(4), steps({1})}).late.empty());
  SUBCASE("the next step makes up for it") {
    CHECK(dispatcher.update({to_time(5), steps({2})}).start == steps({3}));
    CHECK(dispatcher.update({to_time(7.1)}).missed == steps({3}));
  }
  SUBCASE("it does not") {
    const Decision last = dispatcher.update({to_time(5.1), steps({2})});
    CHECK((last.blocked == steps({3}) && last.start.empty() && last.done));
  }
}

TEST_CASE("a robot goes on when the one before it on the radio is stuck") {
  const Inputs inputs{Source("d", example("robots/domain.pddl")), Source("p", example("robots/problem.pddl")),
                      Source("plan", example("robots/plan.txt"))};
  const Result result = deorder(inputs, {.non_concurrent = Source("apart", example("robots/apart.txt"))});
  const std::string json = output::to_json(result);
  for (const Result& one :
       {result, output::from_json(json), load_result({inputs.domain, inputs.problem, Source("r", json)})})
    CHECK(execute(one, planned_durations(one), {StepId(0)}).blocked == std::set{StepId(1), StepId(2), StepId(3)});
}

TEST_CASE("a need that only a rule's orderings imply still blocks") {
  const Inputs inputs = inputs_of(R"((:predicates (p) (q) (r))
    (:durative-action a :parameters () :duration (= ?duration 1) :effect (at end (p)))
    (:durative-action b :parameters () :duration (= ?duration 1) :effect (at end (q)))
    (:durative-action c :parameters () :duration (= ?duration 1) :condition (at start (p)) :effect (at end (r))))",
                                  "(:init) (:goal (r))", "0: (a) [1]\n2: (b) [1]\n4: (c) [1]\n");
  const Result result = deorder(inputs, {.non_concurrent = Source("apart", "a b\nb c\n")});
  for (const Result& one :
       {result, load_result({inputs.domain, inputs.problem, Source("r", output::to_json(result))})}) {
    CHECK(one.orderings.size() == 2);
    CHECK(execute(one, planned_durations(one), {StepId(0)}).blocked == std::set{StepId(2)});
  }
}

TEST_CASE("a running step that loses what it needs is unsafe") {
  Dispatcher dispatcher(deorder(cellar("0: (burn) [8]\n1: (mend f) [5]\n")));
  static_cast<void>(dispatcher.update({dispatcher.update({}).wake.value()}));
  CHECK(dispatcher.update({to_time(2), {}, steps({0})}).unsafe == steps({1}));
}

TEST_CASE("thousands of deadlines that fall into danger one by one are told in batches") {
  constexpr std::size_t half = 1000;
  Result result;
  for (const StepId step : Ids<StepId>(2 * half)) {
    const auto place = static_cast<Time>(step);
    result.steps.push_back({.number = step + 1, .action = "(go)", .start = place * time_unit, .duration = time_unit});
    if (step >= half) result.steps.back().deadline = (2 * place + 1 - Time{half}) * time_unit;
    if (step > 0) result.orderings.push_back({StepId(step - 1), step});
  }
  const Log log = execute(result, std::vector(2 * half, 2 * time_unit));
  CHECK(log.warned.at(StepId(half)) == time_unit + 1);
  CHECK(log.warned.at(StepId(half + 20)) == 41 * time_unit + 1);
  CHECK(log.warned.size() > 100);
  CHECK(log.warned.size() < half);
}

TEST_CASE("a pair that takes turns does not hide a missing ordering") {
  const std::string domain = R"((:predicates (p) (used))
    (:durative-action use :parameters () :duration (= ?duration 1) :condition (at start (p)) :effect (at end (used)))
    (:durative-action renew :parameters () :duration (= ?duration 1) :effect (at end (p)))
    (:durative-action spoil :parameters () :duration (= ?duration 1) :effect (at start (not (p)))))";
  const std::string json = R"json({"temporal": true, "steps": [{"id": 1, "action": "(use)", "start": 0, "duration": 1},
    {"id": 2, "action": "(renew)", "start": 2, "duration": 1}, {"id": 3, "action": "(spoil)", "start": 4, "duration": 1}],
    "orderings": [{"before": 2, "after": 3}],
    "conflicts": [{"kind": "conflicts", "condition": "(p)", "exclusive": [1, 2]}]})json";
  const Result result = load_result(inputs_of(domain, "(:init (p)) (:goal (used))", json));
  REQUIRE(result.warnings.size() == 1);
  check_has(result.warnings[0], {"the start of step 1 (use) before the start of step 3 (spoil)"});
}

TEST_CASE("a start that has to coincide with an end comes in the same update") {
  Result result{.steps = {{1, "(a)", 0, time_unit}, {2, "(b)", time_unit, time_unit}}, .temporal = true};
  result.orderings = {{StepId(0), StepId(1)}, {StepId(1), StepId(0), {}, Endpoint::start, Endpoint::end}};
  const Log log = execute(result, planned_durations(result));
  CHECK((log.starts[1] == time_unit && log.missed.empty()));
  CHECK_THROWS_AS(static_cast<void>(output::to_behavior_tree(result)), output::Inexpressible);
}

TEST_CASE("an impossible update changes nothing") {
  Dispatcher dispatcher(four_steps(twos, "", ""));
  static_cast<void>(dispatcher.update({to_time(1)}));
  for (const Update& update : std::vector<Update>{{0, steps({1})},
                                                  {to_time(9), steps({1, 2})},
                                                  {to_time(9), steps({1}), steps({1})},
                                                  {to_time(9), steps({1, 4})},
                                                  {never, steps({1})}})
    CHECK_THROWS_AS(dispatcher.update(update), ImpossibleUpdate);
  CHECK(dispatcher.update({to_time(2), steps({1})}).start == steps({2}));
}

TEST_CASE("a result whose times break its orderings is refused") {
  Result result = four_steps(twos, "", "");
  result.steps[2].start = 0;
  CHECK_THROWS_AS(Dispatcher{result}, InvalidPlan);
}

TEST_CASE("steps that have to overlap share their margin, and running past it is reported") {
  const Result result = deorder(cellar("0: (burn) [8]\n1: (mend f) [5]\n"));
  const std::vector<Room>& rooms = result.delay->rooms;
  REQUIRE(rooms.size() == 2);
  CHECK(rooms[0].longest == never);
  CHECK(rooms[0].shortest - rooms[1].longest == doctest::Approx(2 * result.epsilon).epsilon(0.002));
  check_has(output::to_timed_plan(result), {"the length of 2 steps matters", "may last up to 6.15", "at least 6.15"});
  CHECK(output::from_json(output::to_json(result)).delay->rooms == rooms);
  CHECK(execute(result, {rooms[0].shortest, rooms[1].longest}).missed.empty());
  CHECK(execute(result, {to_time(6), to_time(7)}).missed.size() == 2);
}

TEST_CASE("a match is lit when it is needed, and not before") {
  const Result result = deorder(cellar("0: (burn) [8]\n1: (mend f) [5]\n9: (burn) [8]\n10: (mend g) [5]\n"),
                                {.constraints = Source("constraints", "release (mend g) 30")});
  CHECK(execute(result, planned_durations(result)).starts[2] >= to_time(27));
}

TEST_CASE("a durative step that fails keeps what it took from its rivals") {
  const Inputs inputs = inputs_of(R"((:predicates (done ?x) (free))
    (:durative-action use :parameters (?x) :duration (= ?duration 2) :condition (at start (free))
      :effect (and (at start (not (free))) (at end (free)) (at end (done ?x)))))",
                                  "(:objects a b) (:init (free)) (:goal (done b))", "0: (use a) [2]\n3: (use b) [2]\n");
  const Result result = deorder(inputs, {.method = "mld"});
  REQUIRE(result.orderings.empty());
  CHECK(execute(result, planned_durations(result), {StepId(0)}).blocked == std::set{StepId(1)});
}

TEST_CASE("an order is made safe where that costs no time") {
  const std::string sequence = "0: (cook) [4]\n5: (serve) [3]\n9: (leave) [1]\n";
  const std::string overlapping = "0: (cook) [4]\n2: (serve) [3]\n9: (leave) [1]\n";
  const std::string talk = "11: (talk) [10]\n";
  const auto has_only_starts = [](const Result& result) {
    return std::ranges::count(result.orderings, Endpoint::end, &Ordering::to) == 0;
  };
  for (const Result& result : {deorder(dinner(sequence + talk)), reorder(dinner(overlapping + talk))}) {
    CHECK((has_only_starts(result) && result.delay->is_safe()));
    CHECK(result.metrics.makespan == to_time(10));
    check_has(output::to_timed_plan(result), {"valid whatever the durations"});
  }
  // A deordering adds nothing to the input's order.
  CHECK_FALSE(has_only_starts(deorder(dinner(overlapping + talk))));
  const Result hurried = reorder(dinner(sequence));
  CHECK((hurried.metrics.makespan == to_time(5.004) && !hurried.delay->is_safe()));
}

TEST_CASE("a step whose effects read its duration has no room") {
  const std::string domain = R"((:predicates (gone)) (:functions (charge) (bill))
    (:durative-action load :parameters () :duration (<= ?duration 9) :effect (at end (increase (charge) ?duration)))
    (:durative-action go :parameters () :duration (= ?duration 1) :condition (at start (>= (charge) 3))
      :effect (and (at end (gone)) (at end (increase (bill) ?duration)))))";
  const Result result =
      deorder(inputs_of(domain, "(:init (= (charge) 0) (= (bill) 0)) (:goal (gone))", "0: (load) [3]\n4: (go) [1]\n"));
  CHECK(result.delay->rooms == std::vector{Room{StepId(0), to_time(3), to_time(3), true}});
}

TEST_CASE("a temporal JSON plan that lacks orderings gets them, with a warning") {
  const std::string json = R"json({"steps": [{"id": 1, "action": "(cook)", "start": 0, "duration": 4},
    {"id": 2, "action": "(serve)", "start": 5, "duration": 3}, {"id": 3, "action": "(leave)", "start": 9, "duration": 1}],
    "orderings": [{"before": 1, "after": 2}]})json";
  const Result result = load_result(dinner(json));
  REQUIRE(result.warnings.size() == 1);
  check_has(result.warnings[0], {"lacks orderings", "the end of step 2 (serve) before the start of step 3 (leave)"});
  CHECK(execute(result, {to_time(1), to_time(20), to_time(1)}).starts[2] > to_time(21));
}

TEST_CASE("a resource that a temporal JSON plan does not order is still kept") {
  const std::string json = R"json({"steps": [{"id": 1, "action": "(cook)", "start": 0, "duration": 4},
    {"id": 2, "action": "(serve)", "start": 5, "duration": 3}, {"id": 3, "action": "(leave)", "start": 9, "duration": 1},
    {"id": 4, "action": "(talk)", "start": 11, "duration": 10}],
    "orderings": [{"before": 1, "after": 2}, {"before": 2, "after": 3}],
    "resources": [{"name": "host", "capacity": 1, "steps": [1, 4]}]})json";
  const Result result = load_result(dinner(json));
  CHECK(result.warnings.size() == 1);
  CHECK(broken_rule(result, execute(result, planned_durations(result))) == "");
}

TEST_CASE("cones that are too many hold the steps to their planned times") {
  // Each step starts after the one before it, and has to end before that does.
  constexpr std::size_t count = 1500;
  Result result{.temporal = true};
  for (const StepId step : Ids<StepId>(count)) {
    const auto place = static_cast<Time>(step);
    result.steps.push_back({step + 1, "(nest)", place * time_unit, (2 * Time{count} - 2 * place) * time_unit});
    if (step > 0) result.orderings.push_back({StepId(step - 1), step, {}, Endpoint::start, Endpoint::start, time_unit});
    if (step + 1 < count) result.orderings.push_back({StepId(count - 1), step, {}, Endpoint::end, Endpoint::end, 1});
    for (std::size_t back = 2; back < 6 && back <= step; ++back)
      result.orderings.push_back({StepId(step - back), step, {}, Endpoint::start, Endpoint::start, 1});
  }
  const Delay delay = delay_of(result);
  CHECK(delay.rooms.back() == Room{StepId(count - 1), to_time(2), to_time(2)});
  const Log log = execute(result, planned_durations(result));
  CHECK((broken_rule(result, log).empty() && log.missed.empty()));
}

}  // namespace
}  // namespace loosen::testing
