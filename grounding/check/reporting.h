#pragma once

#include "grounding/check/result_check.h"

namespace loosen::grounding {

/// What the PDDL and the input's history have to say of a checked result. It owns its data.
struct ReportContext {
  History history;
  std::string title;
  std::vector<TypedObjects> types;
  Origin origin;
  bool maximises = false;
  /// By step, in the run.
  std::vector<double> costs;
  std::optional<double> metric;
  std::optional<double> sequential_metric;
  std::optional<std::vector<StatedRule>> rules;
};

/// The two halves of `checked_report`. The second needs no input, which so can be freed before a
/// report as large as itself is made.
[[nodiscard]] ReportContext checked_context(const InputPlan& input, const Solution& solution,
                                            Detail detail, Author author = Author::method);
[[nodiscard]] Report report_in(ReportContext context, const Solution& solution, std::string method,
                               Detail detail);

/// Adds to the `delay` of a temporal result what only the PDDL tells: fixed lengths and hazards.
void complete_delay(const InputPlan& input, Report& report);

/// Checks a method's result (result_check.h), describes it, and adds what the PDDL and the input's
/// history have to say.
[[nodiscard]] Report checked_report(const InputPlan& input, const Solution& solution,
                                    std::string method, Detail detail,
                                    Author author = Author::method);
[[nodiscard]] Report checked_report(const InputPlan& input, const TemporalSolution& solution,
                                    std::string method, Detail detail,
                                    Author author = Author::method);

}  // namespace loosen::grounding
