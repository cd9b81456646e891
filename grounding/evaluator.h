#pragma once

#include "loosen/grounding/model.h"

namespace loosen::grounding {

struct Change {
  parser::Assignment assignment = parser::Assignment::assign;
  Atom fluent;
  double value = 0;
};

/// What a snap does in one state.
struct Outcome {
  /// Indices into `Snap::effects`.
  std::vector<std::uint32_t> fired;
  std::vector<Change> changes;
  /// The growth of total-cost, or 1 if the domain has none.
  double cost = 0;
  /// A fluent that the snap would leave without a value.
  std::optional<Atom> undefined;
};

/// A state, and the value of ground formulas in it. Derived atoms are worked out when first asked for.
class Evaluator {
 public:
  /// Numbers closer than `tolerance` count as equal in =, <= and >=; rounding noise always does.
  explicit Evaluator(const Model& model, double tolerance = 0);

  [[nodiscard]] const State& state() const { return state_; }
  /// For changing the state.
  State& edit() {
    ++version_;
    return state_;
  }
  /// Takes in atoms that the model has gained, with their initial values.
  void grow();

  /// True if the formula surely has that value. A comparison with an undefined side is false, negated or not.
  [[nodiscard]] bool holds(Node node, bool value = true);
  [[nodiscard]] double value(Quantity quantity) const;

  /// Works out the effects, whether or not the condition holds. False if a fluent would be undefined.
  bool prepare(const Snap& snap, Outcome& outcome);
  /// Deletes come before adds.
  void commit(const Snap& snap, const Outcome& outcome);

  /// Both at once, for a snap without updates.
  void run_effects(const Snap& snap);

  /// The old values of what a commit is about to change.
  struct Undo {
    std::vector<Literal> literals;
    std::vector<std::pair<std::uint32_t, double>> values;
  };
  void remember(const Snap& snap, const Outcome& outcome, Undo& old) const;
  void undo(const Undo& old);

  /// When a true derived atom was proved, counted from 1; a proof rests on earlier ones only.
  [[nodiscard]] std::uint64_t rank(std::uint32_t derived) const { return derived_[derived].rank; }

  double duration = 0;
  double total_time = 0;
  /// Derived atoms of this rank or later do not count as true.
  std::uint64_t rank_limit = UINT64_MAX;
  /// Must be set while some atom has neither value.
  bool partial = false;

 private:
  struct DerivedValue {
    std::uint64_t version = 0;
    /// Zero unless surely true.
    std::uint64_t rank = 0;
    bool possible = false;
  };

  [[nodiscard]] bool compare(const FormulaNode& node) const;
  void derive(std::uint32_t wanted);
  template <class Raise>
  void saturate(std::span<const std::uint32_t> stratum, const Raise& raise);

  const Model* model_;
  double tolerance_;
  State state_;
  std::vector<DerivedValue> derived_;
  std::uint64_t version_ = 1;
  std::uint64_t proofs_ = 0;
};

}  // namespace loosen::grounding
