#pragma once

#include <memory>

#include "loosen/core/task.h"
#include "loosen/grounding/instantiator.h"
#include "loosen/parser/plan_syntax.h"

namespace loosen::grounding {

/// A plan's steps bound to their actions and ground, with the goal. Nothing else of the task is ground.
class GroundPlan {
 public:
  /// Throws InvalidPlan for an unknown action or object, or a wrong type.
  GroundPlan(std::shared_ptr<const parser::Syntax> syntax, parser::PlanSyntax written);
  GroundPlan(const GroundPlan&) = delete;
  GroundPlan& operator=(const GroundPlan&) = delete;

  [[nodiscard]] const parser::Syntax& syntax() const { return *syntax_; }
  [[nodiscard]] const parser::PlanSyntax& written() const { return written_; }
  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] std::size_t size() const { return written_.steps.size(); }
  [[nodiscard]] const GroundAction& action(StepId step) const { return model_.actions[step_actions_[step]]; }
  /// True if a step is durative, or the problem has timed literals.
  [[nodiscard]] bool is_temporal() const { return temporal_; }

  /// Such as "(move a b)".
  [[nodiscard]] std::string name(StepId step) const { return "(" + written_.steps[step].call + ")"; }
  /// Such as "step 3 (move a b)".
  [[nodiscard]] std::string label(StepId step) const;
  /// Such as "plan.txt:4: step 3 (move a b)".
  [[nodiscard]] std::string place(StepId step) const;
  [[nodiscard]] std::string name(Atom atom) const;
  [[nodiscard]] bool is_fluent(Atom atom) const;

  /// A task with the model's atoms and initial state, and no steps yet.
  [[nodiscard]] Task empty_task(Time epsilon) const;

  /// For grounding a failed condition piece by piece. The model grows, but nothing in it changes.
  [[nodiscard]] Instantiator& instantiator() { return instantiator_; }

 private:
  [[nodiscard]] std::vector<std::uint32_t> bind(StepId step);

  std::shared_ptr<const parser::Syntax> syntax_;
  parser::PlanSyntax written_;
  TypeIndex types_;
  Model model_;
  Instantiator instantiator_;
  std::vector<std::uint32_t> step_actions_;
  bool temporal_ = false;
};

}  // namespace loosen::grounding
