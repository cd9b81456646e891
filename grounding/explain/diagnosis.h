#pragma once

#include "core/errors.h"
#include "grounding/explain/causes.h"

namespace loosen::grounding {

/// Throws the error again with more text, as GoalUnmet if it was one.
[[noreturn]] void rethrow_with(const InvalidPlan& error, const std::string& more);

/// Runs snaps on an evaluator, remembers who last changed what, and throws InvalidPlan with the
/// whole story.
class CheckedRun {
 public:
  CheckedRun(const GroundPlan& plan, Evaluator& evaluator)
      : plan_(plan), evaluator_(evaluator), last_change_(plan.model().atoms.size()) {}

  /// `when` follows the step's name in a message, as in " at its end (time 4)".
  void require(StepId step, parser::Phase phase, const std::function<std::string()>& when = {});
  /// Fails if a fluent would be undefined or contested.
  void prepare(StepId step, parser::Phase phase, Outcome& outcome);
  /// `author` is a step, or the number of steps plus the index of a timed effect.
  void commit(std::size_t author, const Snap& snap, const Outcome& outcome);
  void require_goal();
  [[nodiscard]] std::vector<UnmetCondition> unmet_goals();
  /// Fails if a bound on the step's duration has no value.
  void require_duration(StepId step, parser::Phase phase) const;
  /// What a message about a wrong duration should add: the values that its bounds rest on.
  [[nodiscard]] std::string about_duration(StepId step, parser::Phase phase) const;
  /// A warning if the problem has a metric, and that has no value in this state.
  [[nodiscard]] std::optional<std::string> metric_warning() const;

 private:
  void list_unmet(const parser::Formula& formula, Binding& binding,
                  std::vector<UnmetCondition>& unmet);
  [[nodiscard]] std::string why_false(const parser::Formula& formula, const Binding& binding);
  [[nodiscard]] std::string history(const Cause& cause);
  [[nodiscard]] std::string compared(const Cause& cause);
  [[nodiscard]] std::vector<Atom> fluents_of(Quantity quantity) const;
  /// For each value that the quantity reads and that was changed: "; " and a remark.
  [[nodiscard]] std::string about_values(Quantity quantity) const;
  /// The values that are unset, or else the division by zero.
  [[nodiscard]] std::string why_undefined(Quantity quantity) const;
  [[nodiscard]] std::optional<std::uint32_t> last_change(Atom atom) const;
  [[nodiscard]] std::optional<std::uint32_t> last_change(const Cause& cause) const;
  [[nodiscard]] std::string author_name(std::size_t author) const;

  const GroundPlan& plan_;
  Evaluator& evaluator_;
  std::vector<std::optional<std::uint32_t>> last_change_;
  std::vector<Literal> flipping_;
};

}  // namespace loosen::grounding
