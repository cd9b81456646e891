#include "grounding/check/duration_readers.h"

#include "core/tolerances.h"

namespace loosen::grounding {
namespace {

class DurationUses {
 public:
  explicit DurationUses(const GroundPlan& plan)
      : model_(plan.model()), is_read_(plan.read_atoms()), nodes_(model_.nodes.size()) {}

  bool in_snap(const Snap& snap) {
    const auto in_update = [&](const GroundUpdate& update) {
      return is_read_[update.fluent] && in_quantity(update.value);
    };
    const auto in_effect = [&](const GroundEffect& effect) {
      return in_formula(effect.condition) || std::ranges::any_of(effect.updates, in_update);
    };
    return in_formula(snap.condition) || std::ranges::any_of(snap.effects, in_effect);
  }

 private:
  [[nodiscard]] bool in_quantity(Quantity quantity) const {
    const QuantityNode& node = model_.quantities[quantity];
    return node.operation == parser::Operation::duration ||
           std::ranges::any_of(model_.operands_of(node),
                               [&](Quantity operand) { return in_quantity(operand); });
  }

  bool in_formula(Node node) {
    const FormulaNode& formula = model_.nodes[node];
    if (formula.kind == NodeKind::comparison)
      return in_quantity(formula.first) || in_quantity(formula.second);
    if (formula.kind != NodeKind::all && formula.kind != NodeKind::any) return false;
    if (!nodes_[node]) {
      nodes_[node] = std::ranges::any_of(model_.children_of(formula),
                                         [&](Node child) { return in_formula(child); });
    }
    return *nodes_[node];
  }

  const Model& model_;
  /// By atom.
  std::vector<bool> is_read_;
  /// Formulas are shared, so each answer is kept.
  std::vector<std::optional<bool>> nodes_;
};

}  // namespace

std::vector<StepId> duration_readers(const GroundPlan& plan, std::span<const ReportStep> steps) {
  DurationUses uses(plan);
  std::vector<StepId> readers;
  for (const StepId step : Ids<StepId>(plan.size())) {
    const GroundAction& action = plan.action(step);
    if (!action.is_durative()) continue;
    const Snap& invariant = action.snaps[parser::over_all];
    const bool has_invariant = invariant.condition != true_node || !invariant.effects.empty();
    if ((has_invariant && steps[step].duration <= tolerance::simultaneous) ||
        std::ranges::any_of(action.snaps, [&](const Snap& snap) { return uses.in_snap(snap); }))
      readers.push_back(step);
  }
  return readers;
}

}  // namespace loosen::grounding
