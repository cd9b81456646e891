#include "loosen/postprocess/blocks.h"

#include <deque>

#include "loosen/core/block_tree.h"
#include "loosen/postprocess/analysis/subtask.h"
#include "loosen/postprocess/blocks/grouping.h"
#include "loosen/postprocess/kk.h"
#include "loosen/postprocess/search/random.h"

namespace loosen {
namespace blocks {
namespace {

/// About a third of a second.
constexpr std::uint64_t work_budget = 140'000'000;
/// Starts in a row that gain nothing.
constexpr int patience = 100;

class BlockSearch {
 public:
  BlockSearch(const Task& task, const std::vector<StepId>& sequence)
      : order_(task.literal_count()),
        trial_(task.literal_count()),
        summarise_(task.literal_count()),
        top_{.goal = task.goal} {
    for (const Literal literal : task.literals()) {
      if (task.initial[literal]) top_.initial.push_back(literal);
    }
    for (const StepId id : sequence) {
      const Step& step = task.steps[id];
      top_.units.push_back(&units_.emplace_back(
          Unit{step.consumes, step.produces, step.threatens, {}, id, units_.size(), units_.size()}));
    }
  }

  /// Replaces `best` by each grouping that has fewer ordered pairs.
  void improve(ParallelPlan& best) {
    for (int start = 0, last_gain = 0; start < last_gain + patience && !tired(); ++start) {
      units_.resize(top_.units.size());
      shuffled_ = start > 0;
      arcs_ = OrderBuilder(top_.units.size());
      blocks_.clear();
      if (!settle(top_)) continue;
      Order order = arcs_.build();
      if (order.ordered_pairs() >= best.order.ordered_pairs()) continue;
      best = {best.task, std::move(order), blocks_};
      last_gain = start;
    }
  }

 private:
  struct Candidate {
    std::uint64_t pairs = 0;
    std::vector<const Unit*> units;
  };

  [[nodiscard]] bool tired() const { return order_.work + trial_.work + summarise_.work > work_budget; }

  const Unit* make_block(std::vector<const Unit*> children) {
    Unit& block = units_.emplace_back(summarise_(std::move(children)));
    block.inner_pairs = trial_.compute({block.children, block.consumes, block.produces});
    return &block;
  }

  void try_grouping(const Level& level, const Pair& groups, Candidate& best) {
    const std::size_t held = units_.size();
    Level changed{{}, level.initial, level.goal};
    const std::vector<std::size_t> positions = gathered(level.units.size(), order_, groups);
    for (auto next = positions.begin(); next != positions.end();) {
      const std::size_t count = *next == groups[0].front()                         ? groups[0].size()
                                : !groups[1].empty() && *next == groups[1].front() ? groups[1].size()
                                                                                   : 1;
      const Unit* unit = level.units[*next++];
      if (count > 1) {
        std::vector<const Unit*> members{unit};
        while (members.size() < count) members.push_back(level.units[*next++]);
        unit = make_block(std::move(members));
      }
      changed.units.push_back(unit);
    }
    trial_.work += 10 * positions.size();
    if (const std::uint64_t pairs = trial_.compute(changed); pairs < best.pairs) {
      best = {pairs, std::move(changed.units)};
    } else {
      units_.resize(held);
    }
  }

  void try_separating(const Level& level, std::size_t first, std::size_t second, Candidate& best) {
    std::vector<Pair> candidates;
    for (const Remedy remedy : {Remedy::restore, Remedy::supply}) {
      for (Pair& groups : separate(level, order_, summarise_, first, second, remedy))
        candidates.push_back(std::move(groups));
    }
    sort_unique(candidates);
    for (const Pair& groups : candidates) try_grouping(level, groups, best);
  }

  /// Groups units while that lowers the ordered pairs. Leaves `order_` computed for the level.
  void group(Level& level, bool may_gamble) {
    std::uint64_t pairs = order_.compute(level);
    std::size_t position = shuffled_ ? random_.below(level.units.size()) : 0;
    const bool jumps = shuffled_ && random_.below(2) == 0;
    const bool backwards = shuffled_ && random_.below(2) == 0;
    std::size_t gambles_left = may_gamble && random_.below(3) != 0 ? random_.below(level.units.size() / 4 + 2) : 0;
    for (std::size_t idle = 0; idle < level.units.size() && !tired(); ++idle) {
      position = (position + (backwards ? level.units.size() - 1 : 1)) % level.units.size();
      // A grouping that gains nothing by itself can open the way for the next.
      const bool gambles = gambles_left > 0 && random_.below(4) == 0;
      Candidate best{pairs + (gambles ? 1 + random_.below(1 + pairs / 6) : 0)};
      order_.work += position;
      for (const std::size_t before : order_.predecessors(position)) try_separating(level, before, position, best);
      if (const std::size_t other = random_.below(position + 1);
          shuffled_ && other < position && order_.before(other, position)) {
        try_separating(level, other, position, best);
        try_grouping(level, {hull(order_, {other, position}), {}}, best);
      }
      if (best.units.empty() || best.units.size() == level.units.size()) continue;
      if (best.pairs >= pairs) --gambles_left;
      const std::size_t merged = level.units.size() - best.units.size();
      level.units = std::move(best.units);
      pairs = order_.compute(level);
      position = jumps ? random_.below(level.units.size()) : position - std::min(position, merged);
      idle = 0;
    }
  }

  /// Opens each block that the level does at least as well without. Leaves `order_` computed for the level.
  bool dissolve(Level& level) {
    std::uint64_t pairs = order_.compute(level);
    const std::uint64_t at_first = pairs;
    for (std::size_t position = level.units.size(); position-- > 0 && !tired();) {
      const std::vector<const Unit*>& children = level.units[position]->children;
      if (children.empty()) continue;
      Level opened = level;
      opened.units.insert(opened.units.erase(opened.units.begin() + static_cast<std::ptrdiff_t>(position)),
                          children.begin(), children.end());
      if (const std::uint64_t fewer = trial_.compute(opened); fewer <= pairs) {
        pairs = fewer;
        position += children.size();
        level = std::move(opened);
      }
    }
    order_.compute(level);
    return pairs < at_first;
  }

  static void append_steps(const Unit& unit, std::vector<StepId>& steps) {
    if (unit.children.empty()) steps.push_back(unit.step);
    for (const Unit* child : unit.children) append_steps(*child, steps);
  }

  /// A block must keep what it produces true only if the goal, or a consumer that may follow it, needs that.
  [[nodiscard]] std::vector<Literal> relied_on(const Level& level, std::size_t position) const {
    std::vector<Literal> needed;
    const auto add = [&](Literal literal) { needed.push_back(literal); };
    for_each_shared(level.units[position]->produces, level.goal, add);
    for (std::size_t other = 0; other < level.units.size(); ++other) {
      if (!order_.before(other, position))
        for_each_shared(level.units[position]->produces, level.units[other]->consumes, add);
    }
    sort_unique(needed);
    return needed;
  }

  /// Groups a level, records its order, and goes on inside its blocks. False if that is no deordering.
  bool settle(Level level) {
    if (order_.compute(level) == LevelOrder::not_a_deordering) return false;
    group(level, shuffled_);
    while (dissolve(level)) group(level, false);
    std::vector<std::vector<StepId>> steps(level.units.size());
    std::vector<Level> inner;
    for (std::size_t position = 0; position < level.units.size(); ++position) {
      const Unit& unit = *level.units[position];
      append_steps(unit, steps[position]);
      for (const std::size_t before : order_.predecessors(position)) arcs_.add_all(steps[before], steps[position]);
      order_.work += position + 100 * unit.steps;
      if (unit.children.empty()) continue;
      inner.push_back({unit.children, unit.consumes, relied_on(level, position)});
      sort_unique(blocks_.emplace_back(steps[position]));
    }
    return std::all_of(inner.begin(), inner.end(), [&](const Level& next) { return settle(next); });
  }

  std::deque<Unit> units_;
  LevelOrder order_;
  LevelOrder trial_;
  Summariser summarise_;
  Level top_;
  search::Random random_{0};
  bool shuffled_ = false;
  OrderBuilder arcs_{0};
  std::vector<Block> blocks_;
};

}  // namespace
}  // namespace blocks

ParallelPlan deorder_blocks(const ParallelPlan& plan) {
  if (plan.order.size() > blocks_max_steps)
    throw LimitExceeded("the plan is past block deordering's limit of 20,000 steps");
  ParallelPlan best = deorder_kk(plan);
  if (!plan.blocks.empty() && plan.order.ordered_pairs() < best.order.ordered_pairs()) best = plan;
  if (best.order.ordered_pairs() > 0)
    blocks::BlockSearch(analysis::simplified(*plan.task), linearise(plan)).improve(best);
  std::sort(best.blocks.begin(), best.blocks.end());
  return best;
}

}  // namespace loosen
