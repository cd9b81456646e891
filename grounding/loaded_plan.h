#pragma once

#include <variant>

#include "loosen/core/report.h"
#include "loosen/grounding/ground_plan.h"
#include "loosen/parser/side_files.h"

namespace loosen::grounding {

/// How long instantaneous steps last, and what else binds the schedule.
struct LoadOptions {
  enum class Durations : std::uint8_t { unit, cost, as_written };
  std::variant<Durations, parser::Source> durations = Durations::unit;
  std::optional<parser::Source> non_concurrent;
  std::optional<parser::Source> constraints;
  /// Default: what the plan announces, or 0.001.
  std::optional<Time> epsilon;
};

/// A valid PDDL plan and the core plan that stands for it.
class LoadedPlan {
 public:
  /// Throws InvalidPlan, LimitExceeded, parser::InputError or parser::Unsupported.
  [[nodiscard]] static LoadedPlan load(const parser::Source& domain, const parser::Source& problem,
                                       const parser::Source& plan, LoadOptions options = {});

  [[nodiscard]] const ParallelPlan& plan() const { return plan_; }
  [[nodiscard]] const parser::PlanSyntax& written() const { return ground_->written(); }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  /// The ordered pairs, the makespan and `metric_before` of the plan as it came.
  [[nodiscard]] const Metrics& input_metrics() const { return input_; }

  /// Throws InvalidPlan if the times that the plan came with, or the closest it has, break `#` or a constraint.
  void check_written_times() const;

  /// Checks a method's result by the modal truth criterion, by Theorem 5.6 and by running it in PDDL, and
  /// annotates it. Throws std::logic_error if the result is wrong.
  [[nodiscard]] Report report(const Solution& solution, std::string method, Detail detail = Detail::full) const;

 private:
  LoadedPlan(std::shared_ptr<const parser::Syntax> syntax, parser::PlanSyntax written,
             std::shared_ptr<const LoadOptions> options);

  void apply_options(Task& task);
  [[nodiscard]] Schedule written_schedule() const;
  void add_context(Report& report) const;

  std::shared_ptr<const parser::Syntax> syntax_;
  std::shared_ptr<const LoadOptions> options_;
  std::unique_ptr<GroundPlan> ground_;
  ParallelPlan plan_;
  std::vector<std::string> warnings_;
  Metrics input_;
};

}  // namespace loosen::grounding
