#pragma once

#include "postprocess/improve/best_first.h"

namespace loosen::improving {

/// Builds a plan from the initial state by following a *guide*: steps that a move has put together,
/// and that need not apply.
///
/// A step that applies is taken. A means that does not is skipped, since whatever needed it will
/// ask for it. For any other, a short search achieves its purpose, or else it is skipped too. The
/// goals that are false at the end are searched for one by one.
class Repair {
 public:
  Repair(Workshop& shop, BestFirst& search);

  /// Starts an empty plan. The searches may move `objects`, beside those that they are about.
  void begin(const Taste& taste, std::vector<ObjectId> objects = {});
  /// Each of these three gives false if it has given up.
  [[nodiscard]] bool follow(std::span<const OperatorId> guide);
  /// It keeps the goals that hold, and may keep what the `rest` of the guide needs.
  [[nodiscard]] bool achieve(Literal goal, std::span<const OperatorId> rest = {});
  [[nodiscard]] bool finish();
  /// Follows the guide and finishes.
  [[nodiscard]] std::optional<Sequence> complete(std::span<const OperatorId> guide);

  /// Instead of those: always takes the first step of the guide that applies, and never searches.
  /// False unless that reaches the goal.
  [[nodiscard]] bool take_when_ready(std::span<const OperatorId> guide);

  [[nodiscard]] const Sequence& plan() const { return plan_; }
  /// The literals of the goal that are false now, in a random order.
  [[nodiscard]] std::vector<Literal> open_goals();

 private:
  bool take(OperatorId op);
  /// Also takes a step with the same purpose and owners, such as one with another value of a
  /// counter.
  bool take_alike(OperatorId op);
  [[nodiscard]] bool reaches_goal() { return shop_.machine.satisfies(state_, shop_.table.goal); }
  [[nodiscard]] bool mend(std::span<const OperatorId> guide);
  [[nodiscard]] bool reach_positions(const Operator& op);
  void add_kept(std::span<const OperatorId> rest, operators::Condition& target);
  void focus_on(std::span<const ObjectId> objects);
  [[nodiscard]] bool reach(const operators::Condition& target, std::size_t most_expansions);

  Workshop& shop_;
  BestFirst& search_;
  Focus focus_;
  Timeline timeline_;
  Marks is_decided_;

  Taste taste_;
  std::vector<ObjectId> objects_;
  bool keeps_needs_ = false;
  /// A step is mended where it was, though its purpose might be served elsewhere.
  bool goes_there_ = false;
  Focus::Breadth first_breadth_ = Focus::Breadth::chosen;
  std::size_t expansions_ = 0;
  std::uint64_t most_work_ = 0;
  std::size_t failures_ = 0;
  Sequence plan_;
  State state_;
};

}  // namespace loosen::improving
