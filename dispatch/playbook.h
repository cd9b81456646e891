#pragma once

#include "core/locks.h"

namespace loosen::dispatch {

/// How to choose between rivals.
enum class Policy : std::uint8_t {
  /// Of those that are ready, the one with the longest way to go starts.
  greedy,
  /// The planned turns are the guide. A step passes a rival that is planned before it only if it
  /// will be done by that rival's latest start, or once it has reached its own. With the planned
  /// durations every step then starts by its latest start, as its earlier rivals have by induction,
  /// and its later ones are out of the way. Blocks, which lock more than their steps do, void that.
  guided,
  /// The planned turns, whatever happens.
  as_planned,
};

/// A point's place when the most critical comes first.
using Rank = Id<struct RankTag>;

/// For a result that goes on from the middle of a run.
struct Resumption {
  /// So many of its first steps have started at time 0 without being asked for.
  std::size_t running_steps = 0;
  /// Deadlines that its own times miss, and that it therefore cannot state.
  std::vector<PointLimit> late_limits{};
};

/// All that stays the same while a result is executed.
struct Playbook {
  Playbook(const Report& report, Policy chosen, const Resumption& resumption);

  Policy policy;
  std::size_t running_steps;
  bool is_temporal;
  Time epsilon;
  StartRules rules;
  Locks locks;
  /// Their steps are by planned start.
  std::vector<Hazard> hazards;

  /// By step.
  std::vector<std::size_t> numbers;
  std::vector<Time> rival_gaps;
  std::vector<bool> has_fixed_length;
  /// The hazards that concern it, and those of which it is a writer.
  Lists<std::uint32_t> hazards_to;
  Lists<std::uint32_t> hazards_from;
  /// The rivalries over atoms and fluents that it is in, each with its mode there.
  Lists<std::pair<std::uint32_t, Mode>> domain_rivalries;

  /// By point.
  Lists<Wait> waits_from;
  Lists<Wait> waits_to;
  Lists<Wait> demands_from;
  Lists<Wait> demands_to;
  /// The latest time that leaves the makespan as planned.
  std::vector<Time> latest;
  /// Of a start or an opening: how long it is planned to hold its locks.
  std::vector<Time> holding_times;
  std::vector<Rank> ranks;

  /// By rank.
  std::vector<Point> ranked;
  /// By lock: the points that claim it with their modes, by rank.
  Lists<std::pair<Point, Mode>> claimants;
};

}  // namespace loosen::dispatch
