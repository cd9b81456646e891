#pragma once

#include <functional>
#include <unordered_set>

#include "grounding/simulate/evaluator.h"

namespace loosen::grounding {

/// A comparison, and the value that it has to keep.
struct Comparison {
  Node node = true_node;
  bool value = true;
};

/// Which orderings it takes to keep the value of a comparison.
enum class Reliance : std::uint8_t {
  free,          ///< None.
  within_order,  ///< Some that the plan has.
  beyond_order,  ///< Some that it lacks.
};

/// What some formulas rest on. Both lists may have repeats.
struct Grounds {
  std::vector<Literal> literals;
  std::vector<Comparison> comparisons;
};

/// Picks basic literals and comparisons of the current state that give formulas their value in
/// every state that has them too.
///
/// A conjunction that is true, or a disjunction that is false, needs a witness for each part;
/// otherwise one part with the right value is enough. A true derived atom needs one for a rule that
/// derives it from earlier atoms. A false one needs one for why each of its rules fails.
class Witness {
 public:
  /// Where there is a choice, literals that are `safe` (by literal) are preferred: no step
  /// threatens them.
  Witness(const Model& model, Evaluator& evaluator, const std::vector<bool>& safe,
          std::function<Reliance(Comparison)> reliance)
      : model_(model), evaluator_(evaluator), safe_(safe), reliance_(std::move(reliance)) {}

  /// The formula must have that value.
  void add(Node node, bool value);
  /// What it has picked so far; starts afresh.
  [[nodiscard]] Grounds take();

 private:
  void choose(Node node, bool value);
  [[nodiscard]] std::size_t price(Node node, bool value);

  const Model& model_;
  Evaluator& evaluator_;
  const std::vector<bool>& safe_;
  std::function<Reliance(Comparison)> reliance_;
  Grounds grounds_;
  std::unordered_set<std::uint32_t> explained_;
  std::vector<std::uint32_t> unexplained_;
};

/// True if the formula is a conjunction of literals once the atoms that nothing writes are
/// evaluated, so that its witness is no choice. Comparisons pass as `numeric` says.
[[nodiscard]] bool is_conjunctive(const GroundPlan& plan, Node node, bool numeric);

/// The formula's value, if the atoms that nothing writes decide it.
[[nodiscard]] std::optional<bool> fixed_value(const GroundPlan& plan, Node node);

/// Those that fire in every state of the plan, as indices.
[[nodiscard]] std::vector<std::uint32_t> sure_effects(const GroundPlan& plan, const Snap& snap);

/// Appends the literals that stand in the formula's outer conjunction.
void append_conjuncts(const Model& model, Node node, std::vector<Literal>& literals);

}  // namespace loosen::grounding
