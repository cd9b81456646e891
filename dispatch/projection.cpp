#include "dispatch/projection.h"

namespace loosen::dispatch {

std::vector<Time> projected_times(const Playbook& playbook, std::vector<Time> times, Time now) {
  const StartRules& rules = playbook.rules;
  const Lists<Wait> turns_to(rules.planned.size(), [&](const auto& emit) {
    for (const Rivalry& rivalry : rules.rivalries) {
      if (!rivalry.is_open) continue;
      for (const Wait& turn : rivalry.turns) emit(turn.to, turn);
    }
  });
  times[rules.origin] = 0;
  for (const Point point : rules.order) {
    if (times[point] != never) continue;
    Time time = now;
    if (rules.ends_step(point))
      time = std::max(time, times[start_of(step_of(point))] + rules.duration(step_of(point)));
    for (const auto waits : {playbook.waits_to[point], turns_to[point]}) {
      for (const Wait& wait : waits) time = std::max(time, times[wait.from] + wait.gap);
    }
    times[point] = time;
  }
  return times;
}

}  // namespace loosen::dispatch
