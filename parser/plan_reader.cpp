// Chooses the reader for a text, and the plan that counts among those that the reader finds.
#include "parser/plan_reader.h"

#include <algorithm>

#include "parser/free_text.h"
#include "parser/json_plan.h"
#include "parser/log_reader.h"
#include "parser/solver_answer.h"

namespace loosen::parser {
namespace {

std::vector<PlanSyntax> last_complete_plans(PlanFrames found, const PlanText& text,
                                            const StepEvidence& evidence) {
  std::vector<PlanFrame>& frames = found.frames;
  const std::optional<CutOff> lost = frames.back().cut_off;
  while (!frames.empty() && frames.back().cut_off) frames.pop_back();
  if (lost && frames.empty()) text.source().fail(lost->place, lost->cause);

  std::vector<PlanSyntax> plans;
  const auto take_last = [&](bool is_fallback) {
    PlanSyntax& plan = plans.emplace_back(to_plan(std::move(frames.back()), text, evidence));
    if (frames.size() > 1 || is_fallback) plan.format += ", plan " + std::to_string(frames.size());
    plan.warnings = found.warnings;
    if (is_fallback) {
      plan.warnings.push_back("the last plan in " + text.source().name() +
                              " is cut off, so the one before it counts");
    }
    frames.pop_back();
  };
  take_last(lost.has_value());
  if (plans.back().may_be_cut_off && !frames.empty() && !frames.back().cut_off) take_last(true);
  return plans;
}

void reject_pddl(const PlanText& text) {
  const auto first = std::ranges::find_if_not(text.lines(), is_comment);
  if (first == text.lines().end() || !first->starts_with("(define")) return;
  // The name of an action may start so too, and a model may write "(define (plan".
  const Call words = plain_words(*first);
  if (words != "define" && !words.starts_with("define domain") &&
      !words.starts_with("define problem"))
    return;
  text.source().fail(*first,
                     "expected a plan, found PDDL; the files go in the order DOMAIN PROBLEM PLAN");
}

std::vector<PlanSyntax> read_text(const PlanText& text, const Syntax& syntax,
                                  std::optional<Reading> reading) {
  reject_pddl(text);
  const StepEvidence evidence(syntax);
  std::optional<PlanFrames> found = read_log(text, evidence, reading);
  if (!found) found = read_free_text(text, evidence, reading);
  return last_complete_plans(std::move(*found), text, evidence);
}

std::vector<PlanSyntax> read_answer(const SolverAnswer& answer, const Source& source,
                                    const Syntax& syntax, std::optional<Reading> reading) {
  const PlanText text(answer.text);
  if (answer.is_log && std::ranges::all_of(text.lines(), is_comment)) {
    text.reject_without_plan("the solver's answer has no plan file");
  }
  std::vector<PlanSyntax> plans = read_text(text, syntax, reading);
  for (PlanSyntax& plan : plans) {
    plan.file = source.name();
    plan.format = answer.format;
    plan.warnings.insert(plan.warnings.begin(), answer.warnings.begin(), answer.warnings.end());
    // These count the lines of a string in the answer, not those of the file.
    for (PlanStep& step : plan.steps) step.line = 0;
  }
  return plans;
}

}  // namespace

std::vector<PlanSyntax> read_plans(const Source& source, const Syntax& syntax,
                                   std::optional<Reading> reading) {
  if (const std::optional<SolverAnswer> answer = read_solver_answer(source))
    return read_answer(*answer, source, syntax, reading);
  std::optional<PlanSyntax> result = read_json_plan(source);
  if (!result) return read_text(PlanText(source), syntax, reading);
  std::vector<PlanSyntax> plans;
  plans.push_back(std::move(*result));
  return plans;
}

}  // namespace loosen::parser
