#include "grounding/space/asked_actions.h"

#include <chrono>

namespace loosen::grounding {

std::size_t ask_while_there_is_time(const DurationFunction& ask, const GroundTask& task,
                                    std::span<const ActionId> actions, const TableScope& scope) {
  using Clock = std::chrono::steady_clock;
  // Questions grow while they are answered this fast, since each may cross to another thread.
  constexpr std::chrono::milliseconds quick_answer(5);
  // The answers that it remembers come at once, and say nothing of the next.
  constexpr std::size_t most_at_once = 16;
  // Finding the actions may have used up the table's own time.
  constexpr std::chrono::milliseconds least_time(500);

  const Clock::time_point started = Clock::now();
  const auto is_time_up = [&] {
    if (scope.is_cancelled && scope.is_cancelled()) return true;
    return Clock::now() - started > least_time && scope.should_stop && scope.should_stop();
  };
  std::size_t asked = 0;
  for (std::size_t at_once = 1; asked < actions.size() && !is_time_up();) {
    std::vector<std::string> names;
    for (; asked < actions.size() && names.size() < at_once; ++asked)
      names.push_back(task.name(actions[asked]));
    const Clock::time_point sent = Clock::now();
    ask(names);
    at_once = Clock::now() - sent < quick_answer ? std::min(2 * at_once, most_at_once) : 1;
  }
  return asked;
}

}  // namespace loosen::grounding
