#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/errors.h"

/// What a plan does to the world, step by step.
namespace loosen {

struct FluentValue {
  std::string fluent;
  double value = 0;
};

/// The true atoms and the defined fluents, of those predicates and functions that an effect or a
/// timed literal can change. Derived predicates follow from them, and are left out.
struct NamedState {
  std::vector<std::string> facts;
  std::vector<FluentValue> values;
};

struct ValueChange {
  std::string fluent;
  /// Empty if it had no value.
  std::optional<double> before;
  double after = 0;
};

/// What leads from one state to the next.
struct Transition {
  enum class Cause : std::uint8_t { step, start, end, timed_literal };

  /// `step` is for an instantaneous action, and `start` and `end` for a durative one.
  Cause cause = Cause::step;
  /// The step's id and its action, unless it is a timed literal.
  std::optional<std::size_t> step;
  std::string action;
  /// An instantaneous step that is given a duration has its effects at its end.
  Time time = 0;
  /// Only what really changes.
  std::vector<std::string> added;
  std::vector<std::string> deleted;
  std::vector<ValueChange> values;
};

/// A step that has started and not ended.
struct RunningStep {
  std::size_t step = 0;
  std::string action;
  Time end = 0;
};

/// A run of a plan up to some moment: the one asked for, or the end of its last step, or its first
/// fault.
struct States {
  NamedState initial;
  std::vector<Transition> transitions;

  /// True if the caller has chosen the moment.
  bool is_chosen = false;
  /// These four are of that moment.
  Time time = 0;
  NamedState state;
  std::vector<RunningStep> running;
  std::vector<std::string> unmet_goals;

  /// The problem that is left then, in PDDL, with its clock at 0.
  std::string problem_left;
  /// A sentence for each thing that also binds a plan for it, and that PDDL cannot say.
  std::vector<std::string> left_unsaid;

  /// Set if the run ends at a fault.
  std::optional<InvalidPlan> failure;
  std::vector<std::string> warnings;
};

}  // namespace loosen
