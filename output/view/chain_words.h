#pragma once

#include "output/view/action_kinds.h"
#include "output/view/agents.h"
#include "output/view/holds.h"
#include "output/view/rounding.h"

/// The answer to "why is it this long?".
namespace loosen::output {

/// What a step does for this kind of reason, such as "needs {0} from {1}". {0} stands for the
/// condition and {1} for the earlier step.
[[nodiscard]] std::string_view reason_phrase(ReasonKind kind);

/// Completes a sentence about the step, such as "needs (at a) from #3".
[[nodiscard]] std::string hold_text(const Report& report, StepId step, const Hold& hold);

/// A part of a chain: one step, or in a long chain the steps that one agent does in a row.
struct ChainLeg {
  StepId last;
  /// Such as "2 to 9".
  std::string times;
  std::string text;
};

class ChainWords {
 public:
  /// It keeps references to all four.
  ChainWords(const Report& report, const std::vector<Hold>& holds,
             const std::vector<ObjectGroup>& agents, const ActionKinds& kinds);

  [[nodiscard]] const std::vector<StepId>& chain() const { return chain_; }
  /// A few sentences on the longest chain, and the objects and conditions that it runs through.
  [[nodiscard]] std::string summary() const;
  [[nodiscard]] std::vector<ChainLeg> legs() const;

 private:
  [[nodiscard]] std::string extent() const;
  [[nodiscard]] std::string objects() const;
  [[nodiscard]] std::string bottlenecks() const;
  [[nodiscard]] std::vector<ChainLeg> legs_by_agent() const;
  [[nodiscard]] ChainLeg leg_of(std::span<const StepId> steps, std::string_view agent) const;

  const Report& report_;
  const std::vector<Hold>& holds_;
  const std::vector<ObjectGroup>& agents_;
  const ActionKinds& kinds_;
  RoundedTimes times_;
  std::vector<StepId> chain_;
};

}  // namespace loosen::output
