#pragma once

#include "core/temporal_plan.h"
#include "grounding/load_options.h"
#include "parser/plan_syntax.h"
#include "parser/syntax.h"

namespace loosen::grounding {

struct InputPlan;

/// A valid PDDL plan and the core plan that stands for it, for running an algorithm yourself. To
/// run one of loosen's own methods, `loosen::Plan` in loosen/loosen.h is simpler.
class LoadedPlan {
 public:
  /// Throws InvalidPlan, LimitExceeded, parser::InputError or parser::Unsupported.
  [[nodiscard]] static LoadedPlan load(const parser::Source& domain, const parser::Source& problem,
                                       const parser::Source& plan, LoadOptions options = {});

  /// Throws std::logic_error for a temporal plan.
  [[nodiscard]] const ParallelPlan& plan() const;
  /// Null unless a step is durative or the problem has timed literals. It lives as long as this
  /// object.
  [[nodiscard]] const TemporalPlan* temporal() const;
  [[nodiscard]] const parser::PlanSyntax& written() const { return *written_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  /// The ordered pairs, the makespan and `metric_before` of the plan as it came.
  [[nodiscard]] const Metrics& input_metrics() const;

  /// The plan's points in a valid order, and a simulation for them.
  [[nodiscard]] Trace trace() const;
  [[nodiscard]] std::unique_ptr<Simulation> simulation() const;
  /// The plan with only the `kept` steps, which must be valid in the order of `trace()`. Its
  /// reports list the others. `proved` speaks of that order; they repeat it only if it holds for
  /// every linearisation.
  [[nodiscard]] LoadedPlan pruned(const std::vector<bool>& kept, bool proved) const;

  /// Throws InvalidPlan if the times that the plan came with, or the closest it has, break `#` or a
  /// constraint.
  void check_written_times() const;

  /// Checks a result against the PDDL, starting from the names of its actions, and annotates it.
  /// Throws std::logic_error if the result is wrong.
  [[nodiscard]] Report report(const Solution& solution, std::string method,
                              Detail detail = Detail::full) const;
  [[nodiscard]] Report report(const TemporalSolution& solution, std::string method,
                              Detail detail = Detail::full) const;

  /// For loosen's own use.
  [[nodiscard]] const InputPlan& internals() const { return *input_; }

 private:
  LoadedPlan(InputPlan input, std::shared_ptr<const parser::PlanSyntax> written);

  std::shared_ptr<const InputPlan> input_;
  std::shared_ptr<const parser::PlanSyntax> written_;
  std::vector<std::string> warnings_;
};

}  // namespace loosen::grounding
