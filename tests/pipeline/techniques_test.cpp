// The counters of the techniques, their switches, and the limit on work.
#include "postprocess/search/techniques.h"

#include "loosen/loosen.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

TechniqueStats stats_of(const Result& result, const std::string& technique) {
  const std::vector<TechniqueStats> all = result.stats.value_or(std::vector<TechniqueStats>());
  const auto found = std::ranges::find(all, technique, &TechniqueStats::technique);
  return found == all.end() ? TechniqueStats() : *found;
}

std::uint64_t total(const Result& result, std::uint64_t TechniqueStats::*counter) {
  std::uint64_t sum = 0;
  for (const TechniqueStats& one : result.stats.value_or(std::vector<TechniqueStats>())) sum += one.*counter;
  return sum;
}

Options counted(std::vector<std::string> without = {}, std::optional<std::uint64_t> work_limit = {}) {
  return {.time_limit = std::chrono::hours(1), .work_limit = work_limit, .without = std::move(without), .stats = true};
}

/// A truck takes a crate from l0 to l1 by way of every other place, while a second truck is idle.
Inputs detour(int places) {
  const std::string domain = R"((:predicates (at ?t ?p) (in ?t) (lies ?p) (place ?p))
    (:action drive :parameters (?t ?a ?b) :precondition (and (at ?t ?a) (place ?b))
      :effect (and (not (at ?t ?a)) (at ?t ?b)))
    (:action load :parameters (?t ?p) :precondition (and (at ?t ?p) (lies ?p)) :effect (and (not (lies ?p)) (in ?t)))
    (:action unload :parameters (?t ?p) :precondition (and (at ?t ?p) (in ?t)) :effect (and (not (in ?t)) (lies ?p))))";
  std::string objects;
  std::string facts;
  std::string plan = "(load t l0)\n";
  std::string here = "l0";
  for (int place = places; place > 0; --place) {
    const std::string next = "l" + std::to_string(place);
    objects += " " + next;
    facts += " (place " + next + ")";
    plan += "(drive t " + here + " " + next + ")\n";
    here = next;
  }
  return inputs_of(
      domain, "(:objects t u l0" + objects + ") (:init (at t l0) (at u l1) (lies l0)" + facts + ") (:goal (lies l1))",
      plan + "(unload t l1)\n");
}

const std::vector<std::string> moves{"shift",  "reinsert", "substitute", "avoid",    "reachieve",
                                     "replan", "insert",   "reroute",    "exchange", "zoom"};

/// No move but this one, and nothing else that changes steps.
std::vector<std::string> all_moves_but(const std::string& kept) {
  std::vector<std::string> others = moves;
  std::erase(others, kept);
  others.insert(others.end(), {"restart", "elimination"});
  return others;
}

}  // namespace

TEST_CASE("the statistics name what found and what proved a result, and are stored with it") {
  const Inputs car = example_inputs("toy-car");
  CHECK(!reorder(car).stats);
  Options options = counted();
  options.durations = Source("durations.csv", example("toy-car/durations.csv"));
  const Result result = reorder(car, options);
  CHECK(result.metrics.makespan == to_time(18));
  CHECK(total(result, &TechniqueStats::gains) > 0);
  CHECK(total(result, &TechniqueStats::proofs) > 0);
  CHECK(stats_of(result, "propagation").bounds > 0);
  CHECK(output::to_json(output::from_json(output::to_json(result))) == output::to_json(result));
}

TEST_CASE("a technique that is switched off does no work, and the others still prove the optimum") {
  for (const std::string off : {"annealing", "ordering-sat", "decomposition"}) {
    CAPTURE(off);
    Options options = counted({off});
    options.durations = Source("durations.csv", example("toy-car/durations.csv"));
    const Result result = reorder(example_inputs("toy-car"), options);
    CHECK(stats_of(result, off).work == 0);
    CHECK(result.metrics.makespan == to_time(18));
    CHECK(result.optimality.value_or(Optimality()).proved);
  }
  CHECK(has(message_of<InvalidOption>([] { return reorder(detour(2), counted({"anealing"})); }), "annealing"));
  CHECK_THROWS_AS(static_cast<void>(reorder(detour(2), counted({"propagation"}))), InvalidOption);
}

TEST_CASE("every search ends with a valid result when all that can be is switched off") {
  const std::vector<std::string_view> names = search::optional_techniques();
  Options options = counted({names.begin(), names.end()});
  options.prune = true;
  for (const std::string folder : {"toy-car", "robots", "idle-trucks"}) {
    const Plan plan = Plan::load(example_inputs(folder));
    for (const Method& method : all_methods()) {
      if (plan.suits(method)) CHECK(plan.run(method, options).steps.size() == plan.size());
    }
  }
  // The car is searched in parts, and those stay open.
  options.without = {"annealing", "maxsat", "ordering-sat", "beam-search", "agent-routes"};
  options.durations = Source("durations.csv", example("toy-car/durations.csv"));
  const Result result = reorder(example_inputs("toy-car"), options);
  CHECK(stats_of(result, "decomposition").work > 0);
  CHECK(result.metrics.makespan > to_time(18));
}

TEST_CASE("each move of improve gains by itself where it should") {
  CHECK(improve(detour(5), counted(all_moves_but(""))).steps.size() == 7);
  for (const std::string move : {"reinsert", "avoid", "reachieve", "replan"}) {
    CAPTURE(move);
    const Result result = improve(detour(5), counted(all_moves_but(move)));
    CHECK(result.steps.size() == 3);
    CHECK(stats_of(result, move).gains > 0);
  }
  const Result shared = improve(example_inputs("idle-trucks"), counted(all_moves_but("substitute")));
  CHECK(shared.metrics.makespan < shared.metrics.input_makespan);
  CHECK(stats_of(shared, "substitute").gains > 0);
}

TEST_CASE("a limit on work stops a search at the same place every time") {
  const auto run = [](std::uint64_t limit) { return improve(detour(40), counted({}, limit)); };
  CHECK(run(0).steps.size() == 42);
  const Result result = run(20);
  CHECK(result.steps.size() == 3);
  // Each technique rounds its work up, and the last turns pass the limit.
  CHECK(total(result, &TechniqueStats::work) < 50);
  const Result again = run(20);
  for (const std::string& move : moves) CHECK(stats_of(again, move).gains == stats_of(result, move).gains);
  CHECK(output::to_timed_plan(again) == output::to_timed_plan(result));
}

}  // namespace loosen::testing
