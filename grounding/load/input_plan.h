#pragma once

#include <chrono>
#include <variant>

#include "core/temporal_plan.h"
#include "core/validation.h"
#include "grounding/load/user_rules.h"

namespace loosen::grounding {

/// A plan of instantaneous steps as the methods take it.
struct ClassicalPlan {
  ParallelPlan plan;
  /// A partial order may be valid only because conditions hold for different reasons in different
  /// linearisations. `plan` then pins the orderings among the steps concerned, and this is one
  /// linearisation, whose steps are free to move. A result may be for either.
  std::optional<ParallelPlan> unpinned;
  /// Set if `plan` has numeric turns that it may not need: the sequence that they come from. See
  /// `with_freed_updates`.
  std::optional<Order> unfreed;
};

/// The times at which the written plan takes its makespan, by step.
struct WrittenExecution {
  Schedule starts;
  std::vector<Time> durations;
  /// See `Origin`.
  bool is_rescheduled = false;
  /// By symbol; see `growth_of`.
  std::vector<double> growth{};
  std::vector<Deviation> deviations{};
  /// False for a broken plan, which has neither of those.
  bool has_run = true;
};

struct Baseline;

/// What a result has to say of the plan that it came from.
struct History {
  std::vector<Warning> warnings;
  /// The cost, the ordered pairs, the makespan and `metric_before` of the plan as it was written.
  Metrics metrics;
  std::vector<ReportStep> removed;
  std::optional<bool> pruning_proved;
  /// By id: the action of a step before it got other arguments.
  std::map<std::size_t, std::string> was{};
  /// A step with this id or a higher one is not the input's.
  std::size_t first_added_number = SIZE_MAX;
  /// Shared, since every plan that is made from the input gets a copy of its history.
  std::shared_ptr<const WrittenExecution> execution{};
  /// Of a plan that is not temporal: the metric with the number of its steps as `total-time`.
  std::optional<double> counted_metric{};
  /// Set if the written plan is broken. All changes then count from its steps; see baseline.h.
  std::shared_ptr<const Baseline> baseline{};

  /// For the end of a verdict. What was assumed while reading may be the cause of a fault.
  [[nodiscard]] std::string remarks() const {
    std::string text;
    for (const Warning& warning : warnings) text += "\nwarning: " + warning.text;
    return text;
  }
  void note_removal(const Step& step) {
    removed.push_back({.number = step.number,
                       .action = step.action,
                       .duration = step.duration,
                       .cost = step.cost});
  }
};

/// A valid PDDL plan with its compiled form: the input of a method, and what its result is checked
/// against. A value.
struct InputPlan {
  GroundPlan ground;
  std::shared_ptr<const UserRules> rules;
  std::variant<ClassicalPlan, TemporalPlan> compiled;
  /// As written, or else the earliest for its order.
  Schedule starts;
  History history;
  std::chrono::steady_clock::duration load_time{};

  /// One of these two is null.
  [[nodiscard]] const ClassicalPlan* classical() const {
    return std::get_if<ClassicalPlan>(&compiled);
  }
  [[nodiscard]] const TemporalPlan* temporal() const {
    return std::get_if<TemporalPlan>(&compiled);
  }
  [[nodiscard]] const Task& task() const {
    return temporal() != nullptr ? *temporal()->task : *classical()->plan.task;
  }
};

}  // namespace loosen::grounding
