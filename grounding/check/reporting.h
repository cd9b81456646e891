#pragma once

#include <variant>

#include "grounding/check/result_check.h"

/// A method's result goes through two stages. The check gives the figures by which results are
/// compared, and only the one that wins is described.
namespace loosen::grounding {

/// A temporal result is described from the PDDL, and so keeps its input.
struct TemporalResult {
  InputPlan input;
  TemporalSolution solution;
};

/// A result that has passed result_check.h. It owns its data. A classical one needs no input, which
/// so can be freed before a report as large as itself is made.
struct CheckedPlan {
  std::variant<Solution, TemporalResult> result;
  /// The cost, the makespan, the problem's metric, and those of the input.
  Metrics metrics;
  /// What the report will claim. `fixed` is what a bound takes as given, unless it is exact.
  std::optional<Optimality> optimality;
  std::optional<Choices> fixed;

  History history;
  std::string title;
  std::vector<TypedObjects> types;
  Origin origin;
  /// By step, in the run.
  std::vector<double> costs;
  std::optional<std::vector<StatedRule>> rules;
  Detail detail = Detail::full;
  std::string why_no_bound{};

  [[nodiscard]] std::size_t size() const { return costs.size(); }
  /// `metrics` with the ordered pairs, which are dear to count.
  [[nodiscard]] Metrics with_ordered_pairs() const;
  void warn(std::string text) { history.warnings.push_back({std::move(text)}); }
};

[[nodiscard]] CheckedPlan checked_plan(const InputPlan& input, Solution solution, Detail detail,
                                       Author author = Author::method);
[[nodiscard]] CheckedPlan checked_plan(const InputPlan& input, TemporalSolution solution,
                                       Detail detail, Author author = Author::method);

[[nodiscard]] Report describe(CheckedPlan checked, std::string method);

/// Both stages, for either kind of solution.
template <class AnySolution>
[[nodiscard]] Report checked_report(const InputPlan& input, const AnySolution& solution,
                                    std::string method, Detail detail,
                                    Author author = Author::method) {
  return describe(checked_plan(input, solution, detail, author), std::move(method));
}

/// Adds to the `delay` of a temporal result what only the PDDL tells: fixed lengths and hazards.
void complete_delay(const InputPlan& input, Report& report);

}  // namespace loosen::grounding
