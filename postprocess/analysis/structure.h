#pragma once

#include "core/order.h"
#include "postprocess/analysis/mutexes.h"

namespace loosen::analysis {

/// The steps that deal with one literal.
struct Roles {
  std::vector<StepId> consumers;
  std::vector<StepId> producers;
  std::vector<StepId> threats;
};

class LivePairs;

struct Supporters {
  std::vector<StepId> producers;
  bool initial_state = false;
};

/// The orderings that every valid order of a task has. The proofs of both objectives rest on these.
///
/// A step *e-deletes* a literal if the literal is sure to be false just before or just after it:
/// the step threatens it, or consumes or produces a literal that is mutex with it. A consumer's
/// *supporter* is the last producer before it in a linearisation, or the initial state. No
/// e-deleter comes strictly between the two, or the literal would be false somewhere in between
/// with nothing to make it true again.
///
/// Pairs. Of two unordered steps, either can come right after the other, after one and the same
/// prefix of a linearisation. Suppose that one e-deletes what the other consumes. If the literal is
/// false just after it, the order in which it goes first fails. If the literal is false just before
/// it, that is after the prefix, and the other order fails. So every valid order orders the two,
/// one way or the other.
///
/// Directions. Each rule in structure.cpp shows that one step precedes another in every valid
/// *sequence*. A valid order then has that ordering too, since otherwise one of its linearisations
/// would turn the pair round. The rules use only what is already known, so what has been found is
/// sound whenever the search stops.
class Structure {
 public:
  /// The matrices are square in the steps.
  static constexpr std::size_t max_steps = 3000;

  /// Finds the mutexes and the pairs that are `always_ordered`. `sequence` is valid.
  Structure(const Task& analysed, std::span<const StepId> sequence, const search::Bounds& bounds);

  /// Takes an ordering as given, with all that it implies by transitivity. From then on, "every
  /// valid order" means every one that has the given orderings. A caller must know that some best
  /// solution does.
  void force(StepId before, StepId after);
  /// Adds the orderings that follow from who can supply what, to a fixed point.
  void propagate();
  /// After `propagate`: goes on with it, in turns with the slower test of live_pairs.h. That also
  /// finds more e-deleters. It does nothing for a large task.
  void propagate_deeply();
  /// Those that can still be the supporter of `consumer`, or of the goal.
  [[nodiscard]] Supporters supporters(Literal literal, std::optional<StepId> consumer) const;
  /// Visits the known successors of a step that no other known successor precedes.
  template <class Visit>
  void for_each_direct_successor(StepId step, const Visit& visit) const {
    later[step].for_each([&](std::size_t after) {
      if (!later[step].intersects(earlier[after])) visit(StepId(after));
    });
  }
  /// From each of `steps` in turn to its direct successors.
  [[nodiscard]] std::vector<Arc> direct_orderings(std::span<const StepId> steps) const;
  /// The steps that e-delete a literal.
  [[nodiscard]] const Bits& e_deleters(Literal literal) const { return e_deleters_[literal]; }
  /// Literals that are sure to be false just after a step.
  [[nodiscard]] const Bits& false_after(StepId step) const { return false_after_[step]; }

  const Task& task;
  Mutexes mutexes;
  /// By literal.
  std::vector<Roles> roles;
  /// By step: the steps after it, and before it, in every valid order. Transitive.
  BitMatrix later;
  BitMatrix earlier;
  /// The pairs that every valid order orders, one way or the other. Symmetric.
  BitMatrix always_ordered;

 private:
  void find_always_ordered();
  void order_e_deleters();
  void learn_from(const LivePairs& live);
  /// The e-deleters that are known to precede the consumer; all of them for the goal.
  [[nodiscard]] Bits e_deleters_before(Literal literal, std::optional<StepId> consumer) const;
  void order_before_consumer(const Supporters& possible, StepId consumer);
  void order_after_consumer(Literal literal, const Supporters& possible, StepId consumer);
  void order_before_supporter(Literal literal, const Supporters& possible,
                              std::optional<StepId> consumer);
  void order_by_supporters(Literal literal, std::optional<StepId> consumer);
  void order_by_supply(Literal literal, bool is_goal);

  const search::Bounds& bounds_;
  /// By literal.
  BitMatrix e_deleters_;
  /// By step.
  BitMatrix false_after_;
  bool changed_ = false;
};

}  // namespace loosen::analysis
