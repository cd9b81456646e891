#include "supervise/outline.h"

#include "pipeline/apply.h"
#include "pipeline/option_table.h"
#include "pipeline/settings.h"
#include "supervise/tuning.h"

namespace loosen::supervise {

grounding::Draft draft_of(const Outline& outline, const Trouble& trouble, const Mission& mission) {
  std::vector<grounding::Goal> goals;
  for (std::size_t index = 0; index < outline.goals.size(); ++index) {
    if (outline.goals[index] == Reach::lost) continue;
    goals.push_back(trouble.goals[index].goal);
    if (outline.goals[index] == Reach::late) goals.back().due_atoms.clear();
  }
  return grounding::draft_from(trouble.situation, outline.steps, goals, mission.rules,
                               outline.deadlines);
}

Replan checked(Outline& outline, const Trouble& trouble, const Mission& mission) {
  std::size_t next_number = trouble.first_new_number;
  for (LiveStep& step : outline.steps) {
    if (step.number >= trouble.first_new_number) step.number = next_number++;
  }
  grounding::InputPlan input = grounding::check_draft(draft_of(outline, trouble, mission));
  const SearchOptions limits =
      pipeline::search_options({.time_limit = Seconds(pipeline::most_seconds),
                                .work_limit = tuning::supervise::reordering_turns});
  Report report = describe(pipeline::in_any_order(input, limits, Detail::annotated), "");
  return {outline, std::move(input), std::move(report)};
}

std::optional<Replan> if_valid(Outline outline, const Trouble& trouble, const Mission& mission) {
  try {
    return checked(outline, trouble, mission);
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace loosen::supervise
