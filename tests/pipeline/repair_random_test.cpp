// `repair` on random tasks, against interpreters and searches that share nothing with it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "loosen/loosen.h"
#include "support/pddl.h"
#include "support/random_costs.h"
#include "support/random_pddl.h"
#include "support/random_temporal.h"

namespace loosen::testing {
namespace {

using StepTexts = std::vector<std::string>;

Inputs with_plan(Inputs inputs, const StepTexts& steps) {
  inputs.plan = Source("plan", fmt::format("{}\n", fmt::join(steps, "\n")));
  return inputs;
}

StepTexts texts_in_sequence(const Result& result) {
  StepTexts texts;
  for (const StepId step : result.sequence) texts.push_back(result.steps[step].action);
  return texts;
}

std::size_t steps_of_only_one(StepTexts one, StepTexts other) {
  std::ranges::sort(one);
  std::ranges::sort(other);
  StepTexts difference;
  std::ranges::set_symmetric_difference(one, other, std::back_inserter(difference));
  return difference.size();
}

/// No clock ends these runs.
Options by_work(std::vector<std::string> without = {}) {
  return {.time_limit = std::chrono::hours(1), .work_limit = 600, .without = std::move(without)};
}

}  // namespace

TEST_CASE("a distance that is called proved is the least, and so is no bound above it") {
  // With only a search from nothing, the nearest plan is the prover's, and hides no bound that is too high.
  const StepTexts all_moves{"align",  "realign", "bridge",  "shift",    "reinsert", "substitute", "avoid",
                            "replan", "insert",  "reroute", "exchange", "restart",  "reachieve"};
  std::size_t proofs = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    RandomCosts task(seed, seed % 3 == 0, seed % 5 == 0);
    const StepTexts broken = task.broken_plan();
    const std::size_t least = task.least_distance(broken).value();
    const Result result = repair(with_plan(task.inputs(), broken), by_work(seed % 2 == 0 ? all_moves : StepTexts()));
    REQUIRE(task.cost_of(texts_in_sequence(result)).has_value());
    const std::size_t distance = steps_of_only_one(broken, texts_in_sequence(result));
    CHECK(result.metrics.distance == distance);
    CHECK(result.optimality.value().lower_bound <= to_time(static_cast<double>(least)));
    if (result.optimality.value().proved) CHECK(distance == least);
    proofs += result.optimality.value().proved ? 1 : 0;
  }
  CHECK(proofs >= 55);
}

TEST_CASE("repair says that no plan exists exactly if none does") {
  std::size_t unsolvable = 0;
  for (unsigned seed = 100; seed < 150; ++seed) {
    CAPTURE(seed);
    RandomCosts task(seed, seed % 3 == 0, false);
    task.add_random_goal();
    task.add_random_goal();
    const bool has_plan = task.least_distance({}).has_value();
    try {
      const Result result = repair(with_plan(task.inputs(), task.broken_plan()), by_work());
      CHECK(task.cost_of(texts_in_sequence(result)).has_value());
    } catch (const NoRepair& error) {
      CHECK_FALSE(has_plan);
      CHECK(error.is_proved);
      ++unsolvable;
    }
  }
  CHECK(unsolvable >= 10);
}

TEST_CASE("random ADL and numeric plans that are cut short and turned round are mended") {
  std::size_t broken_plans = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const RandomPddl task(seed, {.numbers = seed % 2 == 0});
    StepTexts steps = texts_in_sequence(deorder(task.inputs()));
    const std::size_t lost = steps.size() - std::min<std::size_t>(seed % 3, steps.size());
    steps.resize(steps.size() - lost);
    std::ranges::reverse(steps);
    const Result result = repair(with_plan(task.inputs(), steps), by_work());
    const StepTexts mended = texts_in_sequence(result);
    CHECK(task.with_steps(mended).run(first_ids<StepId>(mended.size())).has_value());
    CHECK(result.metrics.distance == steps_of_only_one(steps, mended));
    CHECK(result.optimality.value().lower_bound <= to_time(static_cast<double>(lost)));
    broken_plans += result.faults.empty() ? 0 : 1;
  }
  CHECK(broken_plans >= 20);
}

TEST_CASE("random temporal plans whose steps all start at once get valid times") {
  std::size_t broken_plans = 0;
  std::size_t unmended = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const RandomTemporal task(seed, 4, seed % 2 == 0);
    const Inputs inputs = inputs_of(task.domain(), task.problem(), task.plan());
    StepTexts lines;
    for (const ReportStep& step : deorder(inputs).steps)
      lines.push_back(fmt::format("0.0: {} [{}]", step.action, to_units(step.duration)));
    try {
      const Result result = repair(with_plan(inputs, lines), by_work());
      Schedule starts;
      for (const ReportStep& step : result.steps) starts.push_back(step.start);
      CHECK(task.is_solved_by(result, starts));
      CHECK(result.optimality.value().lower_bound == 0);
      broken_plans += result.faults.empty() ? 0 : 1;
    } catch (const NoRepair& error) {
      // Some plans need starts and ends at one time.
      CHECK_FALSE(error.is_proved);
      ++unmended;
    }
  }
  CHECK(broken_plans >= 30);
  CHECK(unmended <= 3);
}

}  // namespace loosen::testing
