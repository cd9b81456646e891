// The modal truth criterion says when a literal holds before a consumer in every linearisation: it
// holds initially or a producer precedes the consumer, and every threat either follows the consumer
// or has a white knight, which is a producer ordered between it and the consumer. If a threat has
// neither, putting it as late as possible before the consumer gives a linearisation that fails, so
// the criterion is exact.
//
// It looks at one literal at a time. Seen from outside, a block then acts as one step: it needs the
// literal or not, and at worst it leaves it true, false or as it was. So blocks collapse from the
// inside out.
#include "core/validity.h"

#include <iterator>
#include <utility>

#include "core/block_tree.h"

namespace loosen {
namespace {

using Uses = std::span<const Use>;
using Node = BlockTree::Node;

/// Goes through the uses of one literal, which are in the order of a linearisation.
class Scan {
 public:
  explicit Scan(const Order& order) : order_(order) {}

  /// A consumer that may find the literal false.
  std::optional<StepId> unsupported(Uses uses, bool initially) {
    threats_.clear();
    for (auto use = uses.rbegin(); use != uses.rend(); ++use) {
      const auto follows = [&](StepId threat) { return order_.before(use->step, threat); };
      if (use->consumes && !std::all_of(threats_.begin(), threats_.end(), follows))
        return use->step;
      if (!use->threatens) continue;
      while (!threats_.empty() && follows(threats_.back())) threats_.pop_back();
      threats_.push_back(use->step);
    }
    restart();
    for (const Use& use : uses) {
      if (use.consumes && !is_supported(use.step, initially)) return use.step;
      pass(use);
    }
    return std::nullopt;
  }

  bool holds_at_end(Uses uses, bool initially) {
    restart();
    for (const Use& use : uses) pass(use);
    return is_supported(std::nullopt, initially);
  }

 private:
  void restart() {
    threats_.clear();
    producers_.clear();
    common_knight_.reset();
  }

  /// A threat that precedes another needs no knight of its own.
  void pass(const Use& use) {
    if (use.produces) producers_.push_back(use.step);
    if (!use.threatens) return;
    while (!threats_.empty() && order_.before(threats_.back(), use.step)) threats_.pop_back();
    threats_.push_back(use.step);
    common_knight_.reset();
  }

  bool is_supported(std::optional<StepId> consumer, bool initially) {
    const auto in_time = [&](StepId producer) {
      return !consumer || order_.before(producer, *consumer);
    };
    if ((threats_.empty() && initially) || (common_knight_ && in_time(*common_knight_)))
      return true;
    open_ = threats_;
    for (auto producer = producers_.rbegin(); producer != producers_.rend(); ++producer) {
      if (!in_time(*producer)) continue;
      const bool alone = open_.size() == threats_.size();
      std::erase_if(open_, [&](StepId threat) { return order_.before(threat, *producer); });
      if (!open_.empty()) continue;
      if (alone) common_knight_ = *producer;
      return true;
    }
    return false;
  }

  const Order& order_;
  std::vector<StepId> threats_;
  std::vector<StepId> producers_;
  std::vector<StepId> open_;
  /// A producer that follows every threat so far, and so is a white knight for them all.
  std::optional<StepId> common_knight_;
};

class BlockScan {
 public:
  explicit BlockScan(const ParallelPlan& plan)
      : scan_(plan.order), tree_(plan.order.linearisation(), plan.blocks) {}

  [[nodiscard]] const BlockTree& tree() const { return tree_; }

  /// One use for each child of `node`. A block stands in as one of its steps: a consumer that it
  /// leaves unsupported.
  std::vector<Use> collapse(Node node, Uses uses) {
    std::vector<Use> collapsed;
    while (!uses.empty()) {
      const Node child = tree_.child_holding(node, uses.front().step);
      std::size_t count = 1;
      while (count < uses.size() && tree_.holds(child, uses[count].step)) ++count;
      collapsed.push_back(count == 1 ? uses.front()
                                     : summarise(collapse(child, uses.first(count))));
      uses = uses.subspan(count);
    }
    return collapsed;
  }

  /// A consumer that fails inside its block whatever comes before.
  std::optional<StepId> broken;

 private:
  Use summarise(const std::vector<Use>& inner) {
    if (!broken) broken = scan_.unsupported(inner, true);
    const std::optional<StepId> needy = scan_.unsupported(inner, false);
    return {needy.value_or(inner.front().step), needy.has_value(), scan_.holds_at_end(inner, false),
            !scan_.holds_at_end(inner, true)};
  }

  Scan scan_;
  BlockTree tree_;
};

/// A threat that may come before `step` with no producer ordered between them.
std::optional<StepId> open_threat(Uses uses, const Order& order, std::optional<StepId> step) {
  for (auto threat = uses.rbegin(); threat != uses.rend(); ++threat) {
    if (!threat->threatens ||
        (step && (threat->step == *step || order.before(*step, threat->step))))
      continue;
    const bool knighted = std::any_of(threat.base(), uses.end(), [&](const Use& knight) {
      return knight.produces && order.before(threat->step, knight.step) &&
             (!step || order.before(knight.step, *step));
    });
    if (!knighted) return threat->step;
  }
  return std::nullopt;
}

/// Appends the node's steps so that the literal is false, if it can be, at the consumer or else at
/// the node's end.
void append_worst(const ParallelPlan& plan, BlockScan& blocks, Node node, Uses all_uses,
                  std::optional<StepId> consumer, std::vector<StepId>& sequence) {
  const BlockTree& tree = blocks.tree();
  if (tree.is_step(node)) {
    sequence.emplace_back(node);
    return;
  }
  if (consumer && !tree.holds(node, *consumer)) consumer.reset();
  std::vector<Use> uses;
  std::copy_if(all_uses.begin(), all_uses.end(), std::back_inserter(uses),
               [&](const Use& use) { return tree.holds(node, use.step); });
  std::vector<Use> rivals = blocks.collapse(node, uses);
  if (consumer) {
    std::erase_if(rivals, [&](const Use& use) {
      return tree.holds(tree.child_holding(node, *consumer), use.step);
    });
  }
  const std::optional<StepId> threat = open_threat(rivals, plan.order, consumer);
  enum class Place : std::uint8_t { early, at_threat, between, at_consumer, late };
  std::vector<Node> children(tree.children(node).begin(), tree.children(node).end());
  stable_sort_by(children, [&](Node child) {
    const StepId step = tree.steps(child).front();
    if (consumer && tree.holds(child, *consumer)) return Place::at_consumer;
    if (threat && tree.holds(child, *threat)) return Place::at_threat;
    if (threat && plan.order.before(step, *threat)) return Place::early;
    if (consumer && !plan.order.before(step, *consumer)) return Place::late;
    return threat && plan.order.before(*threat, step) ? Place::between : Place::early;
  });
  for (const Node child : children) append_worst(plan, blocks, child, uses, consumer, sequence);
}

}  // namespace

std::vector<Flaw> find_flaws(const ParallelPlan& plan, std::size_t limit) {
  const Task& task = *plan.task;
  const Lists<Use> all_uses = uses_by_literal(task, linearise(plan));
  const std::vector<bool> is_goal = goal_flags(task);
  Scan scan(plan.order);
  std::optional<BlockScan> blocks;
  if (!plan.blocks.empty()) blocks.emplace(plan);
  std::vector<Use> collapsed;
  std::vector<Flaw> flaws;
  for (const Literal literal : task.literals()) {
    if (flaws.size() == limit) break;
    Uses uses = all_uses[literal];
    if (!is_goal[literal] &&
        std::none_of(uses.begin(), uses.end(), [](Use use) { return use.consumes; }))
      continue;
    if (blocks) uses = collapsed = blocks->collapse(blocks->tree().root(), uses);
    if (blocks && blocks->broken) {
      flaws.push_back({literal, std::exchange(blocks->broken, std::nullopt)});
    } else if (const auto consumer = scan.unsupported(uses, task.initial[literal])) {
      flaws.push_back({literal, consumer});
    } else if (is_goal[literal] && !scan.holds_at_end(uses, task.initial[literal])) {
      flaws.push_back({literal, std::nullopt});
    }
  }
  return flaws;
}

std::optional<Flaw> find_flaw(const ParallelPlan& plan) {
  const std::vector<Flaw> flaws = find_flaws(plan, 1);
  return flaws.empty() ? std::nullopt : std::optional(flaws.front());
}

std::vector<StepId> failing_linearisation(const ParallelPlan& plan, const Flaw& flaw) {
  const Lists<Use> uses = uses_by_literal(*plan.task, linearise(plan));
  BlockScan blocks(plan);
  std::vector<StepId> sequence;
  append_worst(plan, blocks, blocks.tree().root(), uses[flaw.literal], flaw.consumer, sequence);
  return sequence;
}

bool is_valid_sequence(const Task& task, std::span<const StepId> sequence) {
  std::vector<bool> state = task.initial;
  const auto all_hold = [&](const std::vector<Literal>& literals) {
    return std::all_of(literals.begin(), literals.end(),
                       [&](Literal literal) { return state[literal]; });
  };
  for (const StepId id : sequence) {
    const Step& step = task.steps[id];
    if (!all_hold(step.consumes)) return false;
    for (const Literal literal : step.threatens) state[literal] = false;
    for (const Literal literal : step.produces) state[literal] = true;
  }
  return all_hold(task.goal);
}

bool necessarily_holds(Uses uses, bool initially, const Order& order, std::optional<StepId> step) {
  const auto supplies = [&](const Use& use) {
    return use.produces && (!step || order.before(use.step, *step));
  };
  return (initially || std::any_of(uses.begin(), uses.end(), supplies)) &&
         !open_threat(uses, order, step);
}

}  // namespace loosen
