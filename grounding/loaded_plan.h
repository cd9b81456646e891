#pragma once

#include <variant>

#include "loosen/core/temporal_plan.h"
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

  /// Throws std::logic_error for a temporal plan.
  [[nodiscard]] const ParallelPlan& plan() const;
  /// Null unless a step is durative or the problem has timed literals. It lives as long as this object.
  [[nodiscard]] const TemporalPlan* temporal() const { return temporal_ ? &*temporal_ : nullptr; }
  [[nodiscard]] const parser::PlanSyntax& written() const { return ground_->written(); }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  /// The ordered pairs, the makespan and `metric_before` of the plan as it came.
  [[nodiscard]] const Metrics& input_metrics() const { return input_; }

  /// The plan's points in a valid order, and a simulation for them that lives as long as this object.
  [[nodiscard]] Trace trace() const;
  [[nodiscard]] std::unique_ptr<Simulation> simulation() const;
  /// The plan with only the `kept` steps, which must be valid in the order of `trace()`. Its reports list the others.
  [[nodiscard]] LoadedPlan pruned(const std::vector<bool>& kept, bool proved) const;

  /// Throws InvalidPlan if the times that the plan came with, or the closest it has, break `#` or a constraint.
  void check_written_times() const;

  /// Checks a method's result by the modal truth criterion, by Theorem 5.6 and by running it in PDDL, and
  /// annotates it. Throws std::logic_error if the result is wrong.
  [[nodiscard]] Report report(const Solution& solution, std::string method, Detail detail = Detail::full) const;

  /// The same for a temporal plan, which is run by the rules of PDDL 2.1.
  [[nodiscard]] Report report(const TemporalSolution& solution, std::string method, Detail detail = Detail::full) const;

 private:
  LoadedPlan(std::shared_ptr<const parser::Syntax> syntax, parser::PlanSyntax written,
             std::shared_ptr<const LoadOptions> options);

  [[nodiscard]] parser::PlanSyntax written_without(const std::vector<bool>& kept, const Order& order) const;
  void load_classical(Time epsilon);
  void load_temporal(Time epsilon);
  void set_durations(Task& task);
  void apply_rules(Task& task);
  void add_context(Report& report, Detail detail) const;

  std::shared_ptr<const parser::Syntax> syntax_;
  std::shared_ptr<const LoadOptions> options_;
  std::unique_ptr<GroundPlan> ground_;
  ParallelPlan plan_;
  std::optional<TemporalPlan> temporal_;
  /// As written, or else the earliest for the order as written.
  Schedule starts_;
  std::vector<std::string> warnings_;
  Metrics input_;
  std::vector<ReportStep> removed_;
  std::optional<bool> pruning_proved_;
};

}  // namespace loosen::grounding
