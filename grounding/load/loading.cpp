#include "grounding/load/loading.h"

#include "core/errors.h"
#include "parser/pddl.h"
#include "parser/plan_reader.h"

namespace loosen::grounding {

ParsedInput parse_input(const parser::Source& domain, const parser::Source& problem,
                        const parser::Source& plan, std::optional<parser::Reading> reading) {
  ParsedInput parsed{std::make_shared<const LiftedTask>(parser::read_pddl(domain, problem))};
  const parser::Syntax& syntax = parsed.task->syntax;
  parser::explain_by_warnings(
      syntax, [&] { parsed.candidates = parser::read_plans(plan, syntax, reading); });
  return parsed;
}

InputPlan load_input(ParsedInput parsed, LoadOptions options) {
  std::vector<parser::PlanSyntax>& candidates = parsed.candidates;
  // Of two candidates the first may be cut off, and the second counts if the first misses the goal.
  if (candidates.size() > 1) {
    try {
      return check_draft(read_draft(parsed.task, std::move(candidates.front()), options));
    } catch (const GoalUnmet&) {
      candidates.erase(candidates.begin());
    }
  }
  return check_draft(read_draft(parsed.task, std::move(candidates.front()), std::move(options)));
}

Draft load_draft(ParsedInput parsed, LoadOptions options) {
  std::vector<parser::PlanSyntax>& candidates = parsed.candidates;
  if (candidates.size() > 1) {
    try {
      static_cast<void>(check_draft(read_draft(parsed.task, candidates.front(), options)));
    } catch (const InvalidPlan& error) {
      if (error.fault.kind == FaultKind::goal) candidates.erase(candidates.begin());
    }
  }
  return read_draft(parsed.task, std::move(candidates.front()), std::move(options));
}

}  // namespace loosen::grounding
