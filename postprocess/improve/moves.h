#pragma once

#include "postprocess/improve/placing.h"
#include "postprocess/improve/repair.h"
#include "postprocess/improve/study.h"

namespace loosen::improving {

/// A way to change a plan.
struct Move {
  enum class Kind : std::uint8_t {
    /// Searches for cheaper steps in place of a window.
    replan,
    /// Takes the shortcuts in a graph around a window.
    shortcut,
    /// Takes out the steps that serve some goals, and achieves those again.
    reachieve,
    /// Takes out causal threads, and puts them in elsewhere, perhaps with another object.
    reinsert,
    /// Gives a run of steps another object, or swaps two.
    substitute,
    /// Moves a few steps to another place in the sequence, and lets those wait that need them.
    shift,
    /// Does without one action.
    avoid,
  };
  Kind kind = Kind::replan;
  /// Up to how many steps, goals or threads it takes; at least a quarter of that.
  std::size_t size = 1;
  /// For a window's search.
  std::uint64_t most_work = 0;
  /// A window's search keeps to the window's objects, and a substitution does without a search.
  bool is_narrow = false;
};

/// Makes the moves of one thread.
class Mover {
 public:
  Mover(Workshop& shop, const SchemaCounts& schemas);

  /// A valid plan, if the move finds one. The study's plan must have a step.
  [[nodiscard]] std::optional<Sequence> make(const Move& move, Study& study);
  /// A plan that owes nothing to any other, with the effort that one of so many steps deserves.
  [[nodiscard]] std::optional<Sequence> plan_afresh(std::size_t steps);

 private:
  [[nodiscard]] std::optional<Sequence> replan(const Move& move, std::size_t size, Study& study);
  [[nodiscard]] std::optional<Sequence> shortcut(const Move& move, std::size_t size, Study& study);
  [[nodiscard]] std::optional<Sequence> reachieve(std::size_t goals, Study& study);
  [[nodiscard]] std::optional<Sequence> reinsert(std::size_t threads, Study& study);
  [[nodiscard]] std::optional<Sequence> substitute(const Move& move, Study& study);
  [[nodiscard]] std::optional<Sequence> shift(Study& study);
  [[nodiscard]] std::optional<Sequence> avoid(Study& study);

  /// For the makespan it often makes waiting dear.
  [[nodiscard]] Taste timely_taste(const Study& study);
  /// A step near `seed` in the plan or in its objects, or at times any.
  [[nodiscard]] Position related_end(Position seed, Study& study);

  Workshop& shop_;
  const SchemaCounts& schemas_;
  BestFirst search_;
  Repair repair_;
  Placing placing_;
  Focus focus_;
  Timeline timeline_;
  double fresh_effort_ = 1;
};

}  // namespace loosen::improving
