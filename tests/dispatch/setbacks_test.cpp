#include "loosen/loosen.h"
#include "support/executor.h"
#include "support/pddl.h"
#include "support/random_results.h"

namespace loosen::testing {
namespace {

/// Counts of runs.
struct Tally {
  std::size_t all = 0;
  std::size_t invalid = 0;
  std::size_t succeeded = 0;
};

/// With failures, and with durations outside their room. The task's own interpreter is the judge.
void check_wild_runs(const RandomTemporal& task, const Report& result, Dice& dice, Tally& tally) {
  constexpr int wild_runs = 12;
  for (int run = 0; run < wild_runs && result.temporal; ++run) {
    std::set<StepId> failing;
    for (const StepId step : Ids<StepId>(run % 2 == 0 ? 0 : result.steps.size())) {
      if (dice.one_in(5)) failing.insert(step);
    }
    const Log log = execute(result, wild_durations(result, dice), failing, dice.one_in(3));
    CHECK(task.unflagged_step(result, log) == "");
    const bool is_valid = task.survives(result, log.starts, log.ends);
    if (log.succeeded) CHECK((is_valid && broken_rule(result, log).empty()));
    CHECK(log.succeeded == (log.failed.empty() && log.blocked.empty() && log.flagged.empty()));
    ++tally.all;
    tally.invalid += is_valid ? 0 : 1;
    tally.succeeded += log.succeeded ? 1 : 0;
  }
}

TEST_CASE("whatever fails or overruns, no step has a false condition unflagged, and only a valid run succeeds") {
  Tally tally;
  for (unsigned seed = 0; seed < seeds(400); ++seed) {
    Dice dice(seed);
    const TemporalResults found = seed % 10 == 1 ? temporal_results(seed / 10) : temporal_deorderings(seed);
    for (const Report& result : found.results) {
      const std::string which = std::to_string(seed) + " " + result.method;
      CAPTURE(which);
      check_wild_runs(found.task, output::from_json(output::to_json(result)), dice, tally);
    }
  }
  INFO(tally.all, " runs, ", tally.invalid, " invalid, ", tally.succeeded, " succeeded");
  CHECK((tally.invalid > seeds(300) && tally.succeeded > seeds(3000)));
}

/// Makes claims that may be false, and keeps the schedule.
Report tampered(Report result, Dice& dice) {
  std::erase_if(result.orderings, [&](const Ordering& /*ordering*/) { return dice.one_in(2); });
  std::erase_if(result.timed_orderings, [&](const TimedOrdering& /*timed*/) { return dice.one_in(2); });
  for (Ordering& ordering : result.orderings) {
    if (dice.one_in(3)) ordering.gap = std::min<Time>(ordering.gap, static_cast<Time>(dice.below(2)));
    if (dice.one_in(3)) ordering.reasons = {{ReasonKind::non_concurrent, "a0 a2"}};
  }
  if (dice.one_in(2)) result.implied_orderings.emplace();
  const auto takes_turns = [&](StepId one, StepId other) {
    return result.steps[one].end() < result.steps[other].start;
  };
  for (const StepId one : Ids<StepId>(dice.one_in(4) ? 0 : result.steps.size())) {
    for (const StepId other : Ids<StepId>(result.steps.size())) {
      if (!takes_turns(one, other) || dice.one_in(2)) continue;
      const bool is_for_crane = !result.resources.empty() && dice.one_in(2);
      result.conflicts.push_back(is_for_crane ? Exclusion{"crane", {one, other}, {}, ReasonKind::resource}
                                              : Exclusion{"(p)", {one, other}, {}});
    }
  }
  result.delay = Delay();
  result.coincident.clear();
  return result;
}

TEST_CASE("nothing that a stored temporal result claims is taken on trust") {
  Tally tally;
  std::size_t mended = 0;
  for (unsigned seed = 0; seed < seeds(200); ++seed) {
    Dice dice(seed);
    TemporalResults found = temporal_deorderings(seed);
    for (const Report& result : found.results) {
      const std::string json = output::to_json(tampered(result, dice));
      CAPTURE(seed);
      CAPTURE(json);
      found.inputs.plan = Source("result.json", json);
      const Result stored = load_result(found.inputs);
      mended += stored.warnings.empty() ? 0 : 1;
      CHECK(execute(stored, planned_durations(stored)).succeeded);
      CHECK(execute(stored, varied_durations(stored, dice)).succeeded);
      check_wild_runs(found.task, stored, dice, tally);
    }
  }
  INFO(tally.all, " runs, ", tally.invalid, " invalid, ", tally.succeeded, " succeeded");
  CHECK((mended > seeds(100) && tally.invalid > seeds(100)));
}

std::string durative(const std::string& name, int duration, const std::string& conditions, const std::string& effects) {
  return "(:durative-action " + name + " :parameters () :duration (= ?duration " + std::to_string(duration) +
         ") :condition (and " + conditions + ") :effect (and " + effects + "))";
}

std::set<StepId> places(std::initializer_list<std::size_t> list) {
  std::set<StepId> found;
  for (const std::size_t place : list) found.emplace(place);
  return found;
}

Log run_for(const Result& result, std::initializer_list<double> lengths, const std::set<StepId>& failing = {}) {
  std::vector<Time> durations;
  for (const double length : lengths) durations.push_back(to_time(length));
  return execute(result, durations, failing);
}

/// The light is needed by a chain of two steps, of which only the ends are ordered with the match.
Result two_fuses() {
  const std::string domain = "(:predicates (light) (a) (b) (tested))" +
                             durative("burn", 10, "", "(at start (light)) (at end (not (light)))") +
                             durative("mend-a", 2, "(over all (light))", "(at end (a))") +
                             durative("mend-b", 2, "(at start (a)) (over all (light))", "(at end (b))") +
                             durative("test-a", 1, "(at start (a))", "(at end (tested))");
  return deorder(inputs_of(domain, "(:init) (:goal (and (b) (tested)))",
                           "0: (burn) [10]\n1: (mend-a) [2]\n4: (mend-b) [2]\n4: (test-a) [1]\n"));
}

TEST_CASE("an end that comes too soon spoils the whole chain that it was to wait for") {
  const Log log = run_for(two_fuses(), {10, 12, 2, 1});
  CHECK((log.flagged.at(StepId(1)) == to_time(10) && log.blocked == places({2, 3}) && !log.succeeded));
}

TEST_CASE("a failure reaches a step behind one that has finished") {
  CHECK(run_for(two_fuses(), {3, 2, 2, 5}, places({0})).flagged.contains(StepId(2)));
}

TEST_CASE("ends that come too soon in one update are each missed") {
  const std::string domain = "(:predicates (approved) (a) (b))" + durative("approve", 5, "", "(at end (approved))") +
                             durative("pack-a", 6, "(at end (approved))", "(at end (a))") +
                             durative("pack-b", 6, "(at end (approved))", "(at end (b))");
  const std::string json = R"json({"steps": [{"id": 1, "action": "(approve)", "start": 0, "duration": 5},
    {"id": 2, "action": "(pack-a)", "start": 0, "duration": 6}, {"id": 3, "action": "(pack-b)", "start": 0, "duration": 6}],
    "orderings": []})json";
  CHECK(run_for(load_result(inputs_of(domain, "(:init) (:goal (a))", json)), {5, 3, 3}).missed == places({0, 1, 2}));
}

TEST_CASE("a step whose effect reads its length must take just that long") {
  const std::string domain = "(:predicates (toured)) (:functions (battery))" +
                             durative("charge", 40, "", "(at end (increase (battery) ?duration))") +
                             durative("tour", 30, "(at start (>= (battery) 40))", "(at end (toured))");
  const Result result =
      deorder(inputs_of(domain, "(:init (= (battery) 0)) (:goal (toured))", "0: (charge) [40]\n41: (tour) [30]\n"));
  for (const Result& one : {result, output::from_json(output::to_json(result))}) {
    CHECK(run_for(one, {40, 50}).succeeded);
    const Log early = run_for(one, {3, 30});
    CHECK((early.missed == places({0}) && early.blocked == places({1})));
    CHECK(run_for(one, {50, 30}).flagged.at(StepId(0)) == to_time(40) + 1);
  }
}

TEST_CASE("a step that overruns a timed literal spoils those that rely on the literal") {
  const std::string domain = "(:predicates (wet) (washed) (painted))" +
                             durative("wash", 2, "", "(at end (wet)) (at end (washed))") +
                             durative("paint", 2, "(over all (not (wet)))", "(at end (painted))");
  const Result result = deorder(inputs_of(domain, "(:init (at 5 (not (wet)))) (:goal (and (washed) (painted)))",
                                          "0: (wash) [2]\n6: (paint) [2]\n"));
  CHECK(run_for(result, {6, 2}).blocked == places({1}));
  CHECK(run_for(result, {2, 2}, places({0})).blocked.empty());
}

TEST_CASE("a missed window leaves alone the steps of a later one") {
  const std::string domain = "(:predicates (open) (a) (b))" +
                             durative("early", 2, "(over all (open))", "(at end (a))") +
                             durative("late", 2, "(over all (open))", "(at end (b))");
  const Result result = deorder(inputs_of(domain, "(:init (open) (at 3 (not (open))) (at 5 (open))) (:goal (b))",
                                          "0: (early) [2]\n6: (late) [2]\n"));
  const Log log = run_for(result, {9, 2});
  CHECK((log.missed == places({0}) && log.blocked.empty() && !log.flagged.contains(StepId(1)) && !log.succeeded));
}

TEST_CASE("an end out of order may fire an effect that harms an unordered step") {
  const std::string domain = "(:predicates (covered) (clean) (eaten))" +
                             durative("cover", 4, "", "(at end (covered))") +
                             durative("drill", 5, "", "(when (at end (not (covered))) (at end (not (clean))))") +
                             durative("eat", 9, "(over all (clean))", "(at end (eaten))");
  const Result result =
      deorder(inputs_of(domain, "(:init (clean)) (:goal (eaten))", "0: (cover) [4]\n0: (drill) [5]\n0: (eat) [9]\n"));
  const Log log = run_for(result, {8, 2, 9});
  REQUIRE(log.ends[1] < log.ends[0]);
  CHECK(log.flagged.at(StepId(2)) == log.ends[1]);
}

TEST_CASE("a stored pair is free only if both its orders are valid") {
  const std::string domain = "(:predicates (hot) (baked) (cleaned))" +
                             durative("bake", 2, "(at start (hot))", "(at end (baked))") +
                             durative("cool", 5, "", "(at start (not (hot))) (at end (cleaned))");
  const std::string json = R"json({"temporal": true, "steps": [{"id": 1, "action": "(bake)", "start": 0, "duration": 2},
    {"id": 2, "action": "(cool)", "start": 3, "duration": 5}], "orderings": [],
    "conflicts": [{"kind": "conflicts", "condition": "(hot)", "sides": [[1], [2]]}]})json";
  const Result result = load_result(inputs_of(domain, "(:init (hot)) (:goal (and (baked) (cleaned)))", json));
  check_has(result.warnings.at(0), {"lacks orderings"});
  CHECK(Dispatcher(result).update({}).start == std::vector{StepId(0)});
}

}  // namespace
}  // namespace loosen::testing
