#include "loosen/loosen.h"
#include "output/short_names.h"
#include "output/view/gauges.h"
#include "output/view/goals.h"
#include "output/view/opening.h"
#include "output/view/rounding.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

using Texts = std::vector<std::string>;

Result couriers_deordered() {
  return deorder(example_inputs("couriers"), {.constraints = Source("due.txt", example("couriers/due.txt"))});
}

Texts agent_lanes(const Result& result) {
  const output::PlanView view(result);
  Texts lanes;
  for (const output::Lane& lane : chosen_lanes(result, view.agents, view.kinds).lanes)
    lanes.push_back(lane.name + (lane.busy == 0 ? " idle" : ""));
  return lanes;
}

/// A helper halves the time, and takes more energy.
Inputs work_for_two(const std::string& metric) {
  return inputs_of(R"((:predicates (done ?x) (free ?r) (robot ?r)) (:functions (energy) (draw ?r))
      (:action work :parameters (?r ?x) :precondition (and (robot ?r) (free ?r))
        :effect (and (not (free ?r)) (free ?r) (done ?x) (increase (energy) (draw ?r)))))",
                   "(:objects small big a b) (:init (robot small) (robot big) (free small) (free big) (= (energy) 0) "
                   "(= (draw small) 50) (= (draw big) 73)) (:goal (and (done a) (done b))) " +
                       metric,
                   "(work small a) (work small b)");
}

}  // namespace

TEST_CASE("a page leads with the metric, also where that got worse") {
  const Options for_time{.minimize = Objective::makespan};
  const Texts worse = output::opening_paragraphs(improve(work_for_two("(:metric minimize (energy))"), for_time));
  CHECK(worse[0].starts_with("The problem's metric, (energy), is 123, 23% worse than the input's 100."));
  check_has(worse[1], {"it takes 1 (50% less)"});
  CHECK(output::opening_paragraphs(improve(work_for_two("(:metric minimize (energy))")))[0] ==
        "The problem's metric, (energy), is 100, as in the input. That is proved optimal among all plans of the task.");
  check_has(output::opening_paragraphs(improve(work_for_two("(:metric maximize (- 200 (energy)))"), for_time))[0],
            {"is 77, 23% worse"});
  // Without a metric, what only keeps count is still worth a word.
  CHECK(output::opening_paragraphs(improve(work_for_two("")))[1] ==
        "Over the plan, energy grows by 123 (23% more than the input's 100).");
}

TEST_CASE("a goal is due by a rule, or by the timed literal that its step needs") {
  const Result result = couriers_deordered();
  const std::vector<Texts> rows = output::goals_table(result).rows;
  REQUIRE(rows.size() == 4);
  CHECK(rows[0] ==
        Texts{"(delivered swabs)", "25", "21.5", "3.5", "#5 (hand-over ada swabs ward)", "(wanted swabs) ends at 25"});
  CHECK(rows[2] == Texts{"(delivered meals)", "70", "13.5", "56.5", "#14 (hand-over bob meals lab)", "due.txt:1"});
  CHECK(rows[3][1].empty());
  check_has(output::goals_sentence(result), {"All 3 goals", "(delivered swabs), with 3.5 to spare"});

  const Result loose =
      deorder(example_inputs("couriers"), {.constraints = Source("r", "deadline (delivered swabs) 99")});
  CHECK(output::goals_table(loose).rows[0] == rows[0]);
  const Result by_step =
      deorder(example_inputs("couriers"), {.constraints = Source("r", "deadline (hand-over * meals *) 14")});
  CHECK(output::goals_table(by_step).rows[0] ==
        Texts{"(delivered meals)", "14", "13.5", "0.5", "#14 (hand-over bob meals lab)", "the step's deadline"});
}

TEST_CASE("a goal is reached when it begins to hold for good, whatever its form") {
  const Result result =
      show(inputs_of(R"((:predicates (p) (q) (old) (both)) (:functions (f)) (:derived (both) (and (p) (q)))
      (:action on :parameters () :effect (p)) (:action off :parameters () :effect (not (p)))
      (:action other :parameters () :effect (q)) (:action up :parameters () :effect (increase (f) 1))
      (:action spoil :parameters () :effect (not (old))))",
                     "(:init (old) (= (f) 0)) (:goal (and (p) (or (p) (q)) (both) (>= (f) 2) (old)))",
                     "(on) (up) (other) (off) (up) (on) (up) (on)"));
  Texts reached;
  for (const Texts& row : output::goals_table(result).rows) reached.push_back(row[0] + " " + row[1]);
  CHECK(reached == Texts{"(old) 0", "(or (p) (q)) 1", "(>= (f) 2) 5", "(p) 6", "(both) 6"});
}

TEST_CASE("batteries get curves, and a lift its load") {
  const Result result = couriers_deordered();
  const output::Gauges levels = output::level_gauges(result, 12);
  REQUIRE(levels.shown.size() == 4);
  CHECK(levels.shown[0].name + " " + levels.shown[0].note == "(battery ada) from 70 to 23");
  CHECK(levels.shown[3].name == "(energy)");
  // The emptiest battery goes first, and each function has a turn.
  const output::Gauges few = output::level_gauges(result, 2);
  CHECK(few.shown[0].name + few.shown[1].name == "(battery bob)(energy)");
  check_has(few.rest, {"2 more"});

  const output::Gauges loads = output::load_gauges(output::PlanView(result), 12);
  REQUIRE(loads.shown.size() == 1);
  check_has(loads.shown[0].name + " " + loads.shown[0].note, {"(lift-free) in use", "by 3 steps"});
  const Result crew = deorder(example_inputs("toy-car"), {.constraints = Source("r", "resource crew 2 *")});
  check_has(output::load_gauges(output::PlanView(crew), 12).shown.at(0).note,
            {"75% of its 2 units used; full 50% of the time"});
}

TEST_CASE("an idle agent has a lane, with or without types") {
  CHECK(agent_lanes(reorder(example_inputs("idle-trucks"))) == Texts{"blue idle", "red"});
  const std::string domain =
      "(:predicates (at ?r ?p) (on ?x ?p)) (:action go :parameters (?r ?a ?b) :precondition (at ?r ?a) :effect (and "
      "(not (at ?r ?a)) (at ?r ?b)))";
  const auto lanes = [&](int robots) {
    std::string objects;
    std::string facts;
    for (int robot = 0; robot < robots; ++robot) {
      objects += " r" + std::to_string(robot);
      facts += " (at r" + std::to_string(robot) + " a)";
    }
    return agent_lanes(deorder(
        inputs_of(domain, "(:objects a b c box" + objects + ") (:init (on box a)" + facts + ") (:goal (at r1 c))",
                  "(go r1 a b) (go r1 b c)")));
  };
  CHECK(lanes(3) == Texts{"r0 idle", "r1", "r2 idle"});
  CHECK(lanes(50) == Texts{"r1", "49 more, all idle idle"});
}

TEST_CASE("numbers are rounded for people, and bounds to their safe side") {
  CHECK(output::figure_text(1234.56789) == "1234.6");
  CHECK(output::figure_text(1234.56789, output::Rounding::down) == "1234.5");
  CHECK(output::figure_text(0.1 + 0.2, output::Rounding::up) == "0.3");
  CHECK(output::figure_text(12345678.9) == "12345679");
  const output::RoundedTimes times(couriers_deordered());
  CHECK(times.text(to_time(43.518)) == "43.5");
  CHECK(times.text(to_time(16.996), output::Rounding::down) == "16.9");
  CHECK(output::RoundedTimes(solve(toy_car("*,0.25"), "prf")).text(to_time(1.25)) == "1.25");
  CHECK(output::narrowed({.shortest = to_time(1.2345), .longest = to_time(2.169)}, to_time(2)) ==
        Room{.shortest = to_time(1.24), .longest = to_time(2.16)});
  CHECK(output::narrowed({.longest = to_time(2.169)}, to_time(2.165)).longest == to_time(2.165));
}

TEST_CASE("short names keep the part that differs") {
  const Texts planners{"issue1082-v1-lazy-greedy-ff-pref", "issue1082-v2-lazy-greedy-ff-pref",
                       "issue1082-v1-lazy-greedy-cea-pref", "lama"};
  for (const Texts& names :
       {planners, Texts{"warehouse_forklift_north", "warehouse_forklift_south", "other steps"},
        Texts{"aaaaaaaaaaaaaaaaaaaaaaaa1aaaaaaaaaaaaaaaaaaa", "aaaaaaaaaaaaaaaaaaaaaaaa2aaaaaaaaaaaaaaaaaaa"},
        Texts{"größenwahnsinniger-läufer", "größenwahnsinniger-läufer-2"}}) {
    for (std::size_t most = 9; most < 40; ++most) {
      const Texts shorter = output::short_names(names, most);
      CAPTURE(shorter[0]);
      CHECK(std::set(shorter.begin(), shorter.end()).size() == names.size());
      for (const std::string& name : shorter) CHECK(output::character_count(name) <= most);
    }
  }
  CHECK(output::short_names({"warehouse_forklift_north", "warehouse_forklift_south"}, 16) ==
        Texts{"…forklift_north", "…forklift_south"});
}

}  // namespace loosen::testing
