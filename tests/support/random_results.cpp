#include "support/random_results.h"

#include <cstdlib>

#include "loosen/loosen.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

/// Robots leave home, do jobs, and come back; a job may need an earlier one, or be a trip of another robot.
class RoundTrips {
 public:
  explicit RoundTrips(Dice& dice) : dice_(dice) {
    for (std::size_t robot = 0; robot < 3; ++robot) homes_.push_back(positive(task_.add_atom("(home)", true)));
    for (std::size_t trips = 2 + dice.below(3); trips > 0; --trips) add_trip(dice.below(homes_.size()));
  }
  Task task() && { return std::move(task_); }

 private:
  void add_trip(std::size_t robot) {
    const Literal away = positive(task_.add_atom("(away)"));
    const Literal done = positive(task_.add_atom("(done)"));
    task_.add_step(gt_step("(leave)", {homes_[robot]}, {negation(homes_[robot]), away}));
    std::vector<Literal> needs{away};
    if (robot + 1 < homes_.size() && dice_.one_in(2)) {
      for (std::size_t trips = 1 + dice_.below(2); trips > 0; --trips) add_trip(robot + 1);
    }
    if (!task_.goal.empty() && dice_.one_in(3)) needs.push_back(task_.goal[dice_.below(task_.goal.size())]);
    task_.add_step(gt_step("(work)", needs, {done}));
    task_.add_step(gt_step("(return)", {away}, {negation(away), homes_[robot]}));
    task_.goal.push_back(done);
  }

  Dice& dice_;
  Task task_;
  std::vector<Literal> homes_;
};

void add_windows_and_resource(Dice& dice, Task& task) {
  Time total = 0;
  for (const StepId step : task.step_ids()) total += task.span(step);
  const auto some_time = [&](std::size_t tenths) { return total / 10 * static_cast<Time>(tenths); };
  const bool has_deadlines = dice.one_in(2);
  task.resources.push_back({"crane", 1 + dice.below(2)});
  for (Step& step : task.steps) {
    if (dice.one_in(6)) step.release = some_time(dice.below(4));
    if (has_deadlines && dice.one_in(4)) step.deadline = some_time(6 + dice.below(8));
    if (dice.one_in(3)) step.resources.push_back(0);
  }
}

TemporalResults temporal_results_of(unsigned seed, std::size_t most_steps, bool plain,
                                    std::initializer_list<const char*> names) {
  Dice dice(seed);
  const std::size_t steps = 3 + dice.below(most_steps - 2);
  const RandomTemporal task(seed, steps, plain);
  TemporalResults found{task, inputs_of(task.domain(), task.problem(), task.plan())};
  const auto action = [&] { return " a" + std::to_string(dice.below(steps)) + " "; };
  std::string constraints;
  if (dice.one_in(3)) constraints += "release" + action() + std::to_string(dice.below(5)) + "\n";
  if (dice.one_in(3)) constraints += "deadline" + action() + std::to_string(5 + dice.below(12)) + "\n";
  if (dice.one_in(3)) constraints += "resource crane 2 a0 a1 a2" + action() + action() + "\n";
  Options options{.time_limit = std::chrono::milliseconds(50)};
  if (!constraints.empty()) options.constraints = Source("constraints.txt", constraints);
  if (dice.one_in(4)) options.non_concurrent = Source("apart.txt", "a0 a2\n");
  const Plan loaded = Plan::load(found.inputs, options);
  for (const char* name : names) {
    try {
      found.results.push_back(loaded.run(*find_method(name), options));
    } catch (const NoSchedule&) {
      continue;
    }
  }
  return found;
}

}  // namespace

std::vector<TaskResult> classical_results(unsigned seed) {
  Dice dice(seed);
  const bool has_trips = seed % 2 == 0;
  Task task = has_trips ? RoundTrips(dice).task() : random_task(dice, 3 + dice.below(6), 3 + dice.below(4));
  randomise_times(dice, task);
  if (dice.one_in(2)) add_windows_and_resource(dice, task);
  const ParallelPlan plan = sequential_plan(task);
  std::vector<TaskResult> results;
  for (const Method& method : methods()) {
    // Round trips are too long for the searches to end quickly.
    if (has_trips && method.minimizes) continue;
    try {
      results.push_back({task, describe(method.run(plan, {}), std::string(method.name))});
    } catch (const NoSchedule&) {
      continue;
    }
  }
  return results;
}

TemporalResults temporal_results(unsigned seed) {
  return temporal_results_of(seed, 6, seed % 2 == 0,
                             {"prf", "mld", "deorder-orderings", "reorder", "reorder-orderings", "improve"});
}

TemporalResults temporal_deorderings(unsigned seed) {
  return temporal_results_of(seed, 9, seed % 4 == 0, {"prf", "mld"});
}

unsigned seeds(unsigned usual) {
  const char* scale = std::getenv("LOOSEN_TEST_SCALE");
  return static_cast<unsigned>(usual * (scale == nullptr ? 1 : std::stod(scale)));
}

}  // namespace loosen::testing
