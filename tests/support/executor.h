#pragma once

#include <map>
#include <set>

#include "supervise/supervisor.h"
#include "support/small_plans.h"

/// An executor that does as a dispatcher says, and checks of what it did that use nothing of the dispatcher's.
namespace loosen::testing {

struct Log {
  /// By step; `never` if it did not start.
  Schedule starts;
  Schedule ends;
  std::set<StepId> blocked{};
  std::set<StepId> missed{};
  /// When each step was first said to be late.
  std::map<StepId, Time> warned{};
  Time makespan = 0;
  /// When each step was first said to be missed or unsafe.
  std::map<StepId, Time> flagged{};
  std::set<StepId> failed{};
  bool succeeded = false;
};

/// With `stops_unsafe`, a step that is said to be unsafe fails at once. Throws std::logic_error if the dispatcher gets
/// stuck or contradicts itself.
[[nodiscard]] Log execute(const Report& result, const std::vector<Time>& durations,
                          const std::set<StepId>& failing = {}, bool stops_unsafe = false);
/// The same with a supervisor that does not recover.
[[nodiscard]] Log execute(Supervisor& supervisor, const std::vector<Time>& durations,
                          const std::set<StepId>& failing = {}, bool stops_unsafe = false);

[[nodiscard]] std::vector<Time> planned_durations(const Report& result);
/// From half to twice the planned ones, and often just one of those. With `keeps_room`, within what the result allows.
[[nodiscard]] std::vector<Time> varied_durations(const Report& result, Dice& dice, bool keeps_room = true);
/// Many as planned, and the others from an eighth to four times that, whatever their room.
[[nodiscard]] std::vector<Time> wild_durations(const Report& result, Dice& dice);

/// Those that hold even if a step is ruled out.
[[nodiscard]] std::vector<Ordering> lasting_orderings(const Report& result);

/// The first of the result's orderings, windows, conflicts and capacities that the steps which ran break; or empty.
/// Gaps may be short by `tolerance`.
[[nodiscard]] std::string broken_rule(const Report& result, const Log& log, Time tolerance = 0);

/// The steps that ran, each taking effect at a random moment while it runs.
[[nodiscard]] Sequence sequence_of(const Log& log, Dice& dice);

}  // namespace loosen::testing
