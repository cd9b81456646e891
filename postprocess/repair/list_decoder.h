#pragma once

#include <tuple>

#include "postprocess/planning/list_scheduler.h"
#include "postprocess/repair/salvage.h"

namespace loosen::salvaging {

/// A place in the table's plan.
using Item = std::uint32_t;
using PriorityList = std::vector<Item>;

/// What becomes of a list.
struct Decoded {
  struct Placed {
    Item item = 0;
    /// Its cause is an index into `placed`.
    planning::ListScheduler::Ready start;
    Time duration = 0;
  };

  /// The items that apply, in their order.
  std::vector<Placed> placed;
  planning::State last_state;
  std::vector<Reach> goals;
  /// Indices into `placed`: those that are too late, and those that reach a goal too late.
  std::vector<std::uint32_t> late;
  std::vector<std::uint32_t> late_for_goals;
  std::size_t running_steps = 0;
  std::size_t steps = 0;
  double lateness = 0;
  double summed_starts = 0;

  /// What it achieves if nothing is late. More is better.
  [[nodiscard]] auto yield() const {
    const auto reached = std::ssize(goals) - std::ranges::count(goals, Reach::lost);
    return std::tuple(running_steps, std::ranges::count(goals, Reach::on_time), reached, steps);
  }
  /// The same for a search, to which being late is less than being lost.
  [[nodiscard]] auto value() const {
    return std::tuple(running_steps, -std::ranges::count(goals, Reach::lost), steps,
                      -std::ssize(late), -std::ssize(late_for_goals), -lateness);
  }
};

/// Runs and schedules as much of a priority list as applies.
class ListDecoder {
 public:
  /// The first `running` steps of the table's plan have to start at 0.
  ListDecoder(const operators::Table& table, std::size_t running);

  [[nodiscard]] Decoded decode(PriorityList list);

  [[nodiscard]] const operators::Operator& operator_of(Item item) const {
    return table_[table_.plan[item]];
  }
  [[nodiscard]] bool is_running(Item item) const {
    return table_.plan_steps[item] && *table_.plan_steps[item] < running_;
  }

  planning::Simulator simulator;
  /// If false, an item that does not apply at its place is left out. One that comes back later may
  /// lead its agent astray.
  bool puts_off = true;
  /// By running step, or empty: how much longer it takes than the table says.
  std::vector<Time> overruns;

 private:
  [[nodiscard]] PriorityList applicable_order(const PriorityList& list);
  /// Takes the steps out of the list that start and never end. False if there are none.
  bool drop_unfinished(const PriorityList& order, PriorityList& list) const;
  /// False if another round cannot help.
  bool schedule(const PriorityList& order, Decoded& decoded);
  void judge_goals(Decoded& decoded);

  const operators::Table& table_;
  std::size_t running_;
  planning::ListScheduler scheduler_;
  /// By literal: the places in the list of the items that wait for it.
  std::vector<std::vector<std::uint32_t>> waiting_;
  /// By literal: the index of the placed item since which it has held.
  std::vector<std::optional<std::uint32_t>> held_since_;
};

}  // namespace loosen::salvaging
