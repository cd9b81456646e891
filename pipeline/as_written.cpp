#include "loosen/pipeline/as_written.h"

#include "loosen/core/execution.h"
#include "loosen/grounding/check/input_times.h"
#include "loosen/grounding/check/reporting.h"
#include "loosen/grounding/check/written_temporal.h"
#include "loosen/postprocess/schedule.h"
#include "loosen/postprocess/temporal/missing_links.h"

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
  std::set<std::pair<std::size_t, std::size_t>> under_rules;
  for (const auto& [one, other] : written.non_concurrent)
    under_rules.insert(std::minmax(one, other));
  const auto take_turns = [&](std::size_t one, std::size_t other) {
    return written.turns.contains(std::minmax(one, other));
  };
  const auto are_apart = [&](std::size_t one, std::size_t other) {
    return take_turns(one, other) || under_rules.contains(std::minmax(one, other));
  };
  const auto find_missing = [&](const TemporalSolution& given) {
    return temporal::missing_links(*input.temporal(), given,
                                   {take_turns, are_apart, !written.turns.empty()});
  };
  return grounding::written_temporal_report(input, find_missing, written_method, detail);
}

}  // namespace

Report as_written(const grounding::InputPlan& input, const SearchOptions& limits, Detail detail) {
  if (input.temporal() != nullptr) return temporal_as_written(input, detail);
  return classical_as_written(input, limits, detail);
}

}  // namespace loosen::pipeline
