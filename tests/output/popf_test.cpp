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

}  // namespace
}  // namespace loosen::testing
