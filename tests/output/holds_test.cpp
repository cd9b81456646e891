#include "output/view/holds.h"

#include "core/concurrency.h"
#include "loosen/loosen.h"
#include "output/view/plan_view.h"
#include "support/pddl.h"
#include "support/random_results.h"

namespace loosen::testing {
namespace {

using output::Hold;
using HoldCounts = std::map<Hold::Kind, std::size_t>;

/// Walks forward from each step's root with the durations and gaps alone, and has to arrive at the step's start.
Time start_by_chain(const Report& report, const std::vector<Hold>& holds, StepId id, std::size_t depth = 0) {
  REQUIRE(depth < report.steps.size());
  const Hold& hold = holds[id];
  const ReportStep& step = report.steps[id];
  const auto offset = [&](StepId of, Endpoint point) { return point == Endpoint::end ? report.steps[of].duration : 0; };
  if (hold.kind == Hold::Kind::origin) return 0;
  if (hold.kind == Hold::Kind::release) return step.release;
  if (hold.kind == Hold::Kind::timed) return hold.timed->time + hold.timed->gap - offset(id, hold.timed->point);
  // A schedule with a resource may leave a step later than it need be.
  if (hold.kind == Hold::Kind::unknown && !report.resources.empty()) return step.start;
  REQUIRE(hold.step);
  const Time earlier = start_by_chain(report, holds, *hold.step, depth + 1);
  if (hold.kind == Hold::Kind::ordering)
    return earlier + offset(*hold.step, hold.ordering->from) + hold.ordering->gap - offset(id, hold.ordering->to);
  const Time duration = report.steps[*hold.step].duration;
  return earlier + duration + (report.temporal || duration == 0 ? report.epsilon : 0);
}

void check_holds(const Report& report, HoldCounts& counts) {
  INFO(output::to_timed_plan(report));
  const std::vector<Hold> holds = output::find_holds(report);
  for (const StepId step : Ids<StepId>(report.steps.size())) {
    CHECK(start_by_chain(report, holds, step) == report.steps[step].start);
    ++counts[holds[step].kind];
  }
  const std::vector<StepId> chain = output::longest_chain(report, holds);
  if (!chain.empty()) CHECK(report.steps[chain.back()].end() == report.metrics.makespan);
}

bool are_rivals(const Task& task, StepId one, StepId other) {
  bool share_resource = false;
  for_each_shared(task.steps[one].resources, task.steps[other].resources, [&](auto) { share_resource = true; });
  return share_resource || non_concurrent(task, one, other);
}

std::string why_text(const Report& report) {
  const output::PlanView view(report);
  const output::ChainWords& words = view.why;
  std::string text = words.summary();
  for (const output::ChainLeg& leg : words.legs()) text += "\n" + leg.times + ": " + leg.text;
  return text;
}

}  // namespace

TEST_CASE("the chain behind each step of a classical result adds up to its start") {
  HoldCounts counts;
  for (unsigned seed = 0; seed < seeds(150); ++seed) {
    for (const TaskResult& found : classical_results(seed)) {
      check_holds(found.result, counts);
      const std::vector<Hold> holds = output::find_holds(found.result);
      for (const StepId step : found.task.step_ids()) {
        if (holds[step].kind == Hold::Kind::turn) CHECK(are_rivals(found.task, step, *holds[step].step));
      }
    }
  }
  CHECK(counts[Hold::Kind::turn] > 0);
  CHECK(counts[Hold::Kind::release] > 0);
}

TEST_CASE("so does that of a temporal result") {
  HoldCounts counts;
  for (unsigned seed = 0; seed < seeds(40); ++seed) {
    for (const Report& result : temporal_results(seed).results) check_holds(result, counts);
  }
  CHECK(counts[Hold::Kind::ordering] > 0);
  CHECK(counts[Hold::Kind::timed] > 0);
}

TEST_CASE("the toy car's chain is told step by step") {
  check_has(why_text(solve(toy_car(), "prf")), {"A chain of 6 of the 9 steps", "\n0 to 5: #2 (pac) starts at once.",
                                                "\n5 to 9: #3 (it) needs (pressurized) from #2.",
                                                "\n13 to 15: #7 (mvc1) destroys (chassis-at-2), which #5 needs."});
}

TEST_CASE("a release time and a resource are named") {
  const grounding::InputPlan plan = load(trucks_domain, trucks_problem, trucks_plan,
                                         {.constraints = Source("c", "release load 7\nresource crane 1 load\n")});
  check_has(why_text(solve(plan, "prf")),
            {"It begins late, since #1 waits for its release time of 7.",
             "It runs through t2 (3 steps) and t1 (1 step).", "1 concerns the resource crane"});
}

TEST_CASE("a resource that holds nothing up is not blamed") {
  const grounding::InputPlan plan =
      load(trucks_domain, trucks_problem, trucks_plan, {.constraints = Source("c", "resource crew 2 *\n")});
  for (const char* method : {"prf", "kk", "reorder"}) {
    const std::string text = why_text(solve(plan, method));
    check_has(text, {"A chain of 3 of the 6 steps"});
    CHECK_FALSE(has(text, "crew"));
  }
}

}  // namespace loosen::testing
