#include "support/executor.h"

namespace loosen::testing {
namespace {

void demand(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

std::vector<std::pair<StepId, StepId>> rival_pairs(const Exclusion& conflict) {
  std::vector<std::vector<StepId>> groups = conflict.sides;
  for (const StepId step : conflict.exclusive) groups.push_back({step});
  std::vector<std::pair<StepId, StepId>> pairs;
  std::vector<StepId> earlier;
  for (const std::vector<StepId>& group : groups) {
    for (const StepId one : group) {
      for (const StepId other : earlier) pairs.emplace_back(one, other);
    }
    earlier.insert(earlier.end(), group.begin(), group.end());
  }
  return pairs;
}

template <class Decide>
Log follow(const Decide& decide, const std::vector<Time>& durations, const std::set<StepId>& failing,
           bool stops_unsafe) {
  Log log{Schedule(durations.size(), never), Schedule(durations.size(), never)};
  std::multimap<Time, StepId> running;
  for (Update update;;) {
    const Decision decision = decide(update);
    for (const StepId step : decision.blocked)
      demand(log.starts[step] == never && log.blocked.insert(step).second, "blocked twice, or after its start");
    for (const StepId step : decision.start) {
      demand(log.starts[step] == never && !log.blocked.contains(step), "started twice, or though blocked");
      log.starts[step] = update.time;
      log.ends[step] = update.time + durations[step];
      log.makespan = std::max(log.makespan, log.ends[step]);
      running.emplace(log.ends[step], step);
    }
    log.missed.insert(decision.missed.begin(), decision.missed.end());
    for (const Lateness& late : decision.late) log.warned.emplace(late.step, update.time);
    for (const StepId step : decision.missed) log.flagged.emplace(step, update.time);
    for (const StepId step : decision.unsafe) {
      log.flagged.emplace(step, update.time);
      if (!stops_unsafe || std::erase_if(running, [&](const auto& entry) { return entry.second == step; }) == 0)
        continue;
      running.emplace(log.ends[step] = update.time, step);
      log.failed.insert(step);
    }
    log.succeeded = decision.succeeded;
    if (decision.done) break;
    demand(decision.wake.value_or(never) > update.time, "a wake that is not in the future");
    update = {std::min(running.empty() ? never : running.begin()->first, decision.wake.value_or(never))};
    demand(update.time != never, "deadlock");
    for (; !running.empty() && running.begin()->first == update.time; running.erase(running.begin())) {
      const StepId step = running.begin()->second;
      if (failing.contains(step)) log.failed.insert(step);
      (log.failed.contains(step) ? update.failed : update.finished).push_back(step);
    }
  }
  demand(running.empty(), "done while steps are running");
  demand(std::ranges::count(log.starts, never) == std::ssize(log.blocked), "a step is neither started nor blocked");
  return log;
}

}  // namespace

Log execute(const Report& result, const std::vector<Time>& durations, const std::set<StepId>& failing,
            bool stops_unsafe) {
  Dispatcher dispatcher(result);
  return follow([&](const Update& update) { return dispatcher.update(update); }, durations, failing, stops_unsafe);
}

Log execute(Supervisor& supervisor, const std::vector<Time>& durations, const std::set<StepId>& failing,
            bool stops_unsafe) {
  const auto decide = [&](const Update& update) {
    return supervisor.update({update.time, update.finished, update.failed});
  };
  return follow(decide, durations, failing, stops_unsafe);
}

std::vector<Time> planned_durations(const Report& result) {
  std::vector<Time> durations;
  for (const ReportStep& step : result.steps) durations.push_back(step.duration);
  return durations;
}

std::vector<Time> varied_durations(const Report& result, Dice& dice, bool keeps_room) {
  std::vector<Time> durations = planned_durations(result);
  for (Time& duration : durations) {
    const auto eighths = static_cast<Time>(dice.one_in(2) ? 4 + 12 * dice.below(2) : 4 + dice.below(13));
    duration = std::max(duration * eighths / 8, std::min(duration, result.epsilon));
  }
  for (const Room& room : result.delay.value().rooms) {
    if (keeps_room) durations[room.step] = std::clamp(durations[room.step], room.shortest, room.longest);
  }
  return durations;
}

std::vector<Time> wild_durations(const Report& result, Dice& dice) {
  std::vector<Time> durations = planned_durations(result);
  for (Time& duration : durations) {
    if (dice.one_in(2)) duration = duration * static_cast<Time>(1 + dice.below(dice.one_in(2) ? 8 : 32)) / 8;
  }
  return durations;
}

std::vector<Ordering> lasting_orderings(const Report& result) {
  if (!result.implied_orderings) return result.orderings;
  std::vector<Ordering> lasting = *result.implied_orderings;
  for (const Ordering& ordering : result.orderings) {
    const auto is_lasting = [](const Reason& reason) { return reason.kind != ReasonKind::non_concurrent; };
    if (std::ranges::any_of(ordering.reasons, is_lasting)) lasting.push_back(ordering);
  }
  return lasting;
}

std::string broken_rule(const Report& result, const Log& log, Time tolerance) {
  const auto time = [&](StepId step, Endpoint point) { return (point == Endpoint::end ? log.ends : log.starts)[step]; };
  const auto ran = [&](StepId step) { return log.starts[step] != never; };
  const auto name = [&](StepId step) { return " #" + std::to_string(result.steps[step].number); };
  for (const Ordering& one : log.blocked.empty() ? result.orderings : lasting_orderings(result)) {
    const Time gap = std::max<Time>(0, one.gap - tolerance);
    if (ran(one.after) && time(one.before, one.from) + gap > time(one.after, one.to))
      return "the ordering of" + name(one.before) + name(one.after);
  }
  for (const TimedOrdering& timed : result.timed_orderings) {
    const Time later_by = time(timed.step, timed.point) - timed.time;
    if (ran(timed.step) && (timed.after ? later_by : -later_by) < timed.gap)
      return "a timed ordering of" + name(timed.step);
  }
  for (const StepId step : Ids<StepId>(result.steps.size())) {
    if (ran(step) && (log.starts[step] < result.steps[step].release || log.ends[step] > result.steps[step].deadline))
      return "the window of" + name(step);
  }
  const auto free_at = [&](StepId step) {
    const Time gap = result.epsilon - (result.temporal ? 0 : result.steps[step].duration);
    return log.ends[step] + std::max<Time>(0, gap - tolerance);
  };
  for (const Exclusion& conflict : result.conflicts) {
    for (const auto& [one, other] : rival_pairs(conflict)) {
      if (ran(one) && ran(other) && log.starts[one] < free_at(other) && log.starts[other] < free_at(one))
        return "the conflict of" + name(one) + name(other);
    }
  }
  for (const ReportResource& resource : result.resources) {
    for (const StepId step : resource.steps) {
      const auto runs_too = [&](StepId other) {
        return log.starts[other] <= log.starts[step] && log.starts[step] < log.ends[other];
      };
      if (ran(step) && static_cast<std::size_t>(std::ranges::count_if(resource.steps, runs_too)) > resource.capacity)
        return "the capacity of " + resource.name;
    }
  }
  return "";
}

Sequence sequence_of(const Log& log, Dice& dice) {
  Sequence sequence;
  std::vector<std::pair<Time, Time>> moments(log.starts.size());
  for (const StepId step : Ids<StepId>(log.starts.size())) {
    if (log.starts[step] == never) continue;
    const Time length = log.ends[step] - log.starts[step];
    moments[step] = {log.starts[step] + length * static_cast<Time>(dice.below(8)) / 8, log.ends[step]};
    sequence.push_back(step);
  }
  stable_sort_by(sequence, [&](StepId step) { return moments[step]; });
  return sequence;
}

}  // namespace loosen::testing
