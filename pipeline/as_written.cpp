#include "pipeline/as_written.h"

#include "core/execution.h"
#include "grounding/check/input_times.h"
#include "grounding/check/reporting.h"
#include "grounding/check/written_temporal.h"
#include "loosen/invariant.h"
#include "postprocess/schedule.h"
#include "postprocess/temporal/missing_links.h"

namespace loosen::pipeline {
namespace {

constexpr const char* written_method = "as written";

Report classical_as_written(const grounding::InputPlan& input, const SearchOptions& limits,
                            Detail detail) {
  const ParallelPlan& plan = input.classical()->plan;
  const bool has_times = input.rules->written.has_times();
  // Where the compiled task is exact, it has all the conflicts that the check of the times finds.
  const bool is_execution = has_times && !execution_fault(*plan.task, plan.order, input.starts);
  if (has_times && !(is_execution && plan.task->exact && plan.blocks.empty()))
    grounding::check_input_times(input);
  const Solution solution =
      is_execution ? Solution{plan, input.starts} : feasible_schedule(plan, limits);
  return grounding::checked_report(input, solution, written_method, detail);
}

Report temporal_as_written(const grounding::InputPlan& input, Detail detail) {
  grounding::check_input_times(input);
  const parser::PlanSyntax& written = input.rules->written;
  std::vector<Arc> free_pairs;
  const auto claim = [&](std::size_t one, std::size_t other) {
    free_pairs.push_back({StepId(std::min(one, other)), StepId(std::max(one, other))});
  };
  for (const auto& [one, other] : written.turns) claim(one, other);
  for (const auto& [one, other] : written.non_concurrent) claim(one, other);
  sort_unique(free_pairs);
  const auto find_missing = [&](TemporalSolution& given) {
    temporal::Completion completion =
        temporal::complete_order(*input.temporal(), given, free_pairs);
    given.apart = std::move(completion.apart);
    return std::move(completion.missing);
  };
  return grounding::written_temporal_report(input, find_missing, written_method, detail);
}

}  // namespace

Report as_written(const grounding::InputPlan& input, const SearchOptions& limits, Detail detail) {
  // The written pairs name steps by their place.
  LOOSEN_ASSERT(input.rules->written_size == input.ground.size());
  if (input.temporal() != nullptr) return temporal_as_written(input, detail);
  return classical_as_written(input, limits, detail);
}

}  // namespace loosen::pipeline
