// Seen from outside, a block acts as one step (blocks/units.h), so a level of sibling blocks and
// steps is itself a valid sequence, and KK deorders it. Inside a block, what it consumes is the
// initial state, and what others rely on is the goal. Every linearisation that keeps the blocks
// together is then valid, level by level. A new block takes in all that is ordered between its
// members, so gathering them keeps the level a valid sequence. Which blocks to make is a greedy
// choice, and bears only on the number of ordered pairs.
#include "postprocess/blocks.h"

#include <deque>

#include "core/block_tree.h"
#include "core/execution.h"
#include "loosen/invariant.h"
#include "postprocess/analysis/subtask.h"
#include "postprocess/blocks/grouping.h"
#include "postprocess/dppl.h"
#include "postprocess/kk.h"
#include "postprocess/search/random.h"

namespace loosen {
namespace blocks {
namespace {

namespace tuned = tuning::block_search;

bool keeps_deadlines(const ParallelPlan& plan) {
  const auto has_deadline = [](const Step& step) { return step.deadline != never; };
  return std::ranges::none_of(plan.task->steps, has_deadline) ||
         lateness(*plan.task, schedule_dppl(plan)) == 0;
}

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
      top_.units.push_back(&units_.emplace_back(Unit{
          step.consumes, step.produces, step.threatens, {}, id, units_.size(), units_.size()}));
    }
  }

  /// Replaces `best` by each grouping that has fewer ordered pairs.
  void improve(ParallelPlan& best) {
    for (int start = 0, last_gain = 0;
         start < last_gain + tuned::most_idle_starts && !is_out_of_work(); ++start) {
      units_.resize(top_.units.size());
      randomised_ = start > 0;
      arcs_ = OrderBuilder(top_.units.size());
      blocks_.clear();
      if (!settle(top_)) continue;
      Order order = arcs_.build();
      if (order.ordered_pairs() >= best.order.ordered_pairs()) continue;
      ParallelPlan grouped{best.task, std::move(order), blocks_};
      if (!keeps_deadlines(grouped)) continue;
      best = std::move(grouped);
      last_gain = start;
    }
  }

 private:
  struct Candidate {
    std::uint64_t pairs = 0;
    std::vector<const Unit*> units;
  };

  [[nodiscard]] bool is_out_of_work() const {
    return order_.work + trial_.work + summarise_.work > tuned::work_budget;
  }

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
      // Gathering one group may have changed the order within the other.
      std::size_t count = 1;
      for (const std::vector<std::size_t>& group : groups) {
        if (contains_sorted(group, *next)) count = group.size();
      }
      LOOSEN_ASSERT(std::cmp_less_equal(count, positions.end() - next));
      const Unit* unit = level.units[*next++];
      if (count > 1) {
        std::vector<const Unit*> members{unit};
        while (members.size() < count) members.push_back(level.units[*next++]);
        unit = make_block(std::move(members));
      }
      changed.units.push_back(unit);
    }
    trial_.work += tuned::work::moved_unit * positions.size();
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

  /// The groupings that free the unit at `position` from one before it, of which `best` keeps the
  /// best.
  void try_groupings_at(const Level& level, std::size_t position, Candidate& best) {
    order_.work += position;
    for (const std::size_t before : order_.predecessors(position)) {
      if (is_out_of_work()) return;
      try_separating(level, before, position, best);
    }
    const std::size_t distant = random_.below(position + 1);
    if (!randomised_ || distant == position || !order_.before(distant, position)) return;
    try_separating(level, distant, position, best);
    try_grouping(level, {hull(order_, {distant, position}), {}}, best);
  }

  std::size_t draw_uphill_moves(std::size_t units) {
    if (random_.one_in(tuned::no_uphill_start_one_in)) return 0;
    return random_.below(units / tuned::units_an_uphill_move + 2);
  }

  /// Goes round the level, and groups units until a whole round brings nothing. Leaves `order_`
  /// computed for it.
  void group(Level& level, bool may_go_uphill) {
    std::uint64_t pairs = order_.compute(level);
    std::size_t position = randomised_ ? random_.below(level.units.size()) : 0;
    const bool jumps = randomised_ && random_.coin();
    const bool goes_backwards = randomised_ && random_.coin();
    std::size_t uphill_moves = may_go_uphill ? draw_uphill_moves(level.units.size()) : 0;
    for (std::size_t idle = 0; idle < level.units.size() && !is_out_of_work(); ++idle) {
      const std::size_t units = level.units.size();
      position = (position + (goes_backwards ? units - 1 : 1)) % units;
      Candidate best{.pairs = pairs};
      const bool goes_uphill = uphill_moves > 0 && random_.one_in(tuned::uphill_move_one_in);
      if (goes_uphill) best.pairs += 1 + random_.below(1 + pairs / tuned::uphill_pairs_divisor);
      try_groupings_at(level, position, best);
      if (best.units.empty() || best.units.size() == units) continue;

      if (best.pairs >= pairs) --uphill_moves;
      const std::size_t merged = units - best.units.size();
      level.units = std::move(best.units);
      pairs = order_.compute(level);
      position = jumps ? random_.below(level.units.size()) : position - std::min(position, merged);
      idle = 0;
    }
  }

  /// Opens each block that the level does at least as well without. Leaves `order_` computed for
  /// the level.
  bool dissolve(Level& level) {
    std::uint64_t pairs = order_.compute(level);
    const std::uint64_t at_first = pairs;
    for (std::size_t position = level.units.size(); position-- > 0 && !is_out_of_work();) {
      const std::vector<const Unit*>& children = level.units[position]->children;
      if (children.empty()) continue;
      Level opened = level;
      const auto gap =
          opened.units.erase(opened.units.begin() + static_cast<std::ptrdiff_t>(position));
      opened.units.insert(gap, children.begin(), children.end());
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

  /// A block must keep what it produces true only if the goal, or a consumer that may follow it,
  /// needs that.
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

  /// Groups a level, records its order, and goes on inside its blocks. False if that is no
  /// deordering.
  bool settle(Level level) {
    if (order_.compute(level) == LevelOrder::not_a_deordering) return false;
    group(level, randomised_);
    while (dissolve(level)) group(level, false);
    std::vector<std::vector<StepId>> steps(level.units.size());
    std::vector<Level> inner;
    for (std::size_t position = 0; position < level.units.size(); ++position) {
      const Unit& unit = *level.units[position];
      append_steps(unit, steps[position]);
      for (const std::size_t before : order_.predecessors(position))
        arcs_.add_all(steps[before], steps[position]);
      order_.work += position + tuned::work::recorded_step * unit.steps;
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
  /// The first start is plain greedy, and the others vary it at random.
  bool randomised_ = false;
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
