#pragma once

#include <functional>

#include "postprocess/planning/ff_heuristic.h"
#include "postprocess/planning/road_map.h"
#include "postprocess/planning/successor_generator.h"
#include "postprocess/search/state_store.h"

/// The tools of a forward planner, over a table of ground operators (core/operator_table.h). They
/// search from any state to any condition, and know nothing of a plan to improve.
///
/// | header | job |
/// |---|---|
/// | simulator.h | States, and what an operator does to one |
/// | successor_generator.h | The operators that apply in a state |
/// | operator_index.h | Achievers, and the roles of operators and objects |
/// | delete_relaxation.h, ff_heuristic.h | The FF heuristic |
/// | weighted_astar.h, width_search.h | The searches |
/// | road_map.h, navigator.h | Where vehicles can go, and the shortest ways |
/// | projection.h | A small table of some operators, from any state to any goal |
/// | list_scheduler.h | The earliest times for a sequence |
namespace loosen::planning {

/// What is worked out once for a table, which must outlive it. Threads share it.
struct PlanningTask {
  explicit PlanningTask(const Table& table)
      : index(table), successors(table), relaxation(index), roads(index) {}

  OperatorIndex index;
  SuccessorGenerator successors;
  DeleteRelaxation relaxation;
  RoadMap roads;
};

/// What the searches of one thread reuse from one to the next, so that a small one is cheap in a
/// large task.
struct Workspace {
  /// A search fails once its states take `state_bytes`, or `stop` says so.
  Workspace(const PlanningTask& task, std::size_t state_bytes, std::function<bool()> stop)
      : index(task.index),
        table(index.table()),
        successors(task.successors),
        roads(task.roads),
        simulator(table),
        heuristic(index, task.relaxation, simulator),
        store(simulator.initial().size(), state_bytes),
        should_stop(std::move(stop)) {}
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  /// `should_stop`, but cheap enough for an inner loop, since it asks only after some work.
  [[nodiscard]] bool is_time_up() {
    constexpr std::uint64_t work_between_checks = 20'000;
    if (simulator.work < next_check) return false;
    if (should_stop()) return true;
    next_check = simulator.work + work_between_checks;
    return false;
  }

  const OperatorIndex& index;
  const Table& table;
  const SuccessorGenerator& successors;
  const RoadMap& roads;
  Simulator simulator;
  FFHeuristic heuristic;
  search::StateStore store;
  std::function<bool()> should_stop;
  std::uint64_t next_check = 0;
};

}  // namespace loosen::planning
