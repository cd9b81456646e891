#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "parser/step_line.h"
#include "parser/syntax.h"

namespace loosen::parser {

/// Tells steps from other text by the task's names, and by no other words. The syntax must outlive
/// this.
class StepEvidence {
 public:
  explicit StepEvidence(const Syntax& syntax);

  [[nodiscard]] bool is_object(std::string_view word) const;
  [[nodiscard]] bool is_type(std::string_view word) const;
  [[nodiscard]] bool starts_with_action(std::string_view call) const;
  [[nodiscard]] bool is_durative(std::string_view call) const;
  /// An action of the task, followed by objects of the task only.
  [[nodiscard]] bool is_well_spelt(std::string_view call) const;
  /// Well spelt, and with an argument for each parameter.
  [[nodiscard]] bool is_complete(std::string_view call) const;
  /// Why the call is not complete.
  [[nodiscard]] std::string fault_of(std::string_view call) const;
  /// Printed like a step, but no action: FF's step to a disjunctive goal, and ENHSP's waiting and
  /// end of plan.
  [[nodiscard]] bool is_pseudo_step(std::string_view call) const;

  /// True if the line is surely meant as steps, right or wrong. The plainer its notation, the more
  /// it takes: "move a b" must be complete and "move(a, b)" well spelt, while "(move a b)" may be
  /// misspelt.
  [[nodiscard]] bool is_step(const StepLine& line) const;
  /// True if the words may be a step that is misspelt or has other words in it: they start with an
  /// action, or with an unknown name that is like one or has mostly objects after it.
  [[nodiscard]] bool resembles_step(std::string_view call) const;
  /// No more arguments than its action has parameters; for an unknown one, than any action has.
  [[nodiscard]] bool has_length_of_step(std::string_view call) const;
  /// True if the words name a predicate and start with no action, as a fact or a goal does.
  [[nodiscard]] bool is_atom(std::string_view call) const;
  /// The first action among the words, and the objects after it.
  [[nodiscard]] Call step_in_words(std::string_view words) const;

  /// The steps in brackets amid other text, as in "then (move a b)" or "use move(a, b)".
  [[nodiscard]] std::vector<Call> mentioned_steps(std::string_view line) const;

 private:
  /// Null if the first word is no action. Of several with that name, one whose number of
  /// parameters fits.
  [[nodiscard]] const Action* action_of(std::string_view call) const;
  [[nodiscard]] std::size_t objects_in(std::string_view call) const;

  const Syntax& syntax_;
  std::size_t most_parameters_ = 0;
};

}  // namespace loosen::parser
