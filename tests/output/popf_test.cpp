// The rules are those of ROSPlan's POPFPlannerInterface and PDDLSimplePlanParser at c8de66a, and of PlanSys2's
// POPFPlanSolver at b82cc6f.
#include <sstream>
#include <tuple>

#include "loosen/loosen.h"
#include "support/pddl.h"
#include "support/random_results.h"

namespace loosen::testing {
namespace {

using TimedAction = std::tuple<Time, std::string, Time>;

std::vector<std::string> lines_of(const std::string& text) {
  std::istringstream stream(text);
  std::vector<std::string> lines;
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

/// The plan follows the line with "; Time", and ends at a line of under two characters. Lines without all five marks
/// are passed over.
std::vector<TimedAction> as_rosplan_reads(const std::string& text) {
  std::vector<TimedAction> plan;
  bool is_solved = false;
  bool is_in_plan = false;
  for (const std::string& line : lines_of(text)) {
    if (!is_in_plan) {
      is_solved = is_solved || has(line, ";;;; Solution Found");
      is_in_plan = has(line, "; Time");
      continue;
    }
    if (line.size() < 2) break;
    if (!std::ranges::all_of(std::string("[]():"), [&](char mark) { return has(line, {mark}); })) continue;
    const std::size_t open = line.find('(');
    plan.emplace_back(to_time(std::stod(line)), line.substr(open, line.find(')') + 1 - open),
                      to_time(std::stod(line.substr(line.find('[', open) + 1))));
  }
  REQUIRE(is_solved);
  return plan;
}

/// After "Solution Found" every line is a comment or a step. The action is cut out by its place after the colon, and
/// the duration is the rest of the line but its last character.
std::vector<TimedAction> as_plansys2_reads(const std::string& text) {
  std::vector<TimedAction> plan;
  bool is_solved = false;
  for (const std::string& line : lines_of(text)) {
    if (is_solved && line.at(0) != ';') {
      const std::size_t action = line.find(':') + 2;
      const std::size_t duration = line.find('[') + 1;
      std::size_t digits = 0;
      plan.emplace_back(to_time(std::stod(line)), line.substr(action, line.find(')') + 1 - action),
                        to_time(std::stod(line.substr(duration), &digits)));
      CHECK(duration + digits + 1 == line.size());
    }
    is_solved = is_solved || has(line, "Solution Found");
  }
  return plan;
}

TEST_CASE("ROSPlan, PlanSys2 and loosen itself read the popf format as the result's schedule") {
  for (unsigned seed = 0; seed < 20; ++seed) {
    TemporalResults found = temporal_results(seed);
    for (const Report& result : found.results) {
      std::vector<TimedAction> schedule;
      for (const StepId id : output::steps_by_start(result))
        schedule.emplace_back(result.steps[id].start, result.steps[id].action, result.steps[id].duration);
      const std::string text = output::to_popf(result);
      CAPTURE(text);
      CHECK(as_rosplan_reads(text) == schedule);
      CHECK(as_plansys2_reads(text) == schedule);
      found.inputs.plan = Source("plan.txt", text);
      CHECK(validate(found.inputs).steps == schedule.size());
    }
  }
}

Inputs pouring(const std::string& plan) {
  return inputs_of(R"((:predicates (drunk)) (:functions (litres))
    (:durative-action pour :parameters () :duration (= ?duration 2) :effect (at end (increase (litres) 1)))
    (:durative-action drink :parameters () :duration (= ?duration 1) :condition (at start (>= (litres) 3))
      :effect (at end (drunk))))",
                   "(:init (= (litres) 0)) (:goal (drunk))", plan);
}

const std::string three_pours = "0: (pour) [2]\n3: (pour) [2]\n6: (pour) [2]\n9: (drink) [1]\n";

TEST_CASE("equal steps get starts that PlanSys2 can tell apart, and the plan stays valid") {
  for (const char* release : {"0", "0.011", "1234.567", "987654"}) {
    const Result result =
        deorder(pouring(three_pours), {.constraints = Source("c", std::string("release pour ") + release)});
    REQUIRE(result.steps[0].start == result.steps[2].start);
    const std::string text = output::to_popf(result);
    // As its BTBuilder::to_action_id.
    std::set<std::pair<std::string, int>> ids;
    for (const auto& [start, action, duration] : as_plansys2_reads(text))
      ids.emplace(action, static_cast<int>(std::stof(format_time(start)) * 1000));
    CHECK(ids.size() == 4);
    CHECK(validate(pouring(text), {.epsilon = result.epsilon}).steps == 4);
  }
}

TEST_CASE("equal steps that a deadline holds together are refused") {
  const Result result = deorder(pouring(three_pours), {.constraints = Source("c", "deadline pour 2")});
  check_has(message_of<output::Inexpressible>([&] { return output::to_popf(result); }), {"PlanSys2", "(pour)"});
}

TEST_CASE("the problem with which PlanSys2 checks a domain has the empty plan") {
  Inputs inputs = pouring(";;;; Solution Found\n; Time 0.00\n");
  inputs.problem = Source("void.pddl", "(define (problem void) (:domain plansys2))");
  CHECK(as_rosplan_reads(output::to_popf(deorder(inputs))).empty());
  inputs.problem = Source("p.pddl", "(define (problem p) (:domain plansys2) (:init))");
  check_has(message_of<parser::InputError>([&] { return deorder(inputs); }), {"(:goal ...)"});
}

TEST_CASE("the timed literals that ROSPlan puts in the past have happened, in their order") {
  const auto passes = [](const std::string& init) {
    const Inputs inputs = inputs_of(R"((:predicates (open) (through)) (:functions (toll))
      (:durative-action pass :parameters () :duration (= ?duration 3)
        :condition (at start (and (open) (< (toll) 2))) :effect (at end (through))))",
                                    "(:init " + init + ") (:goal (through))", "0: (pass) [3]\n");
    return message_of<InvalidPlan>([&] { return validate(inputs, {.strict = true}); }).empty();
  };
  CHECK(passes("(= (toll) 1) (at -0.35 (open))"));
  CHECK(passes("(= (toll) 1) (not (open)) (at -0.1 (open)) (at -0.2 (not (open)))"));
  CHECK(passes("(at -0.5 (= (toll) 1)) (open) (= (toll) 5)"));
  CHECK_FALSE(passes("(= (toll) 1) (at -0.35 (not (open))) (open)"));
  CHECK_FALSE(passes("(= (toll) 1) (open) (at -0.5 (= (toll) 5))"));
}

}  // namespace
}  // namespace loosen::testing
