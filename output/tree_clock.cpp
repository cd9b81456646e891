#include "output/tree_clock.h"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "loosen/invariant.h"
#include "output/tree_nodes.h"

namespace loosen::output::tree {
namespace {

/// A `Sleep` that was halted is cancelled by its own thread, and ends at once if it starts again
/// before that. So in a new run the timers wait this long, on a `Sleep` of their own.
constexpr std::int64_t settling_milliseconds = 20;

std::string clock_term(std::int64_t instant) {
  return fmt::format("clock&gt;={}", instant);
}

/// Whenever its `due` time is ahead of the clock, it waits for the difference and sets the clock.
std::string timer_branch(std::size_t timer) {
  const std::string set =
      once({fmt::format("due_{}&gt;clock", timer)},
           script(fmt::format("alarm_{0}:=due_{0}; wait_{0}:=due_{0}-clock", timer)));
  const std::string ring =
      after(fmt::format("{{wait_{}}}", timer),
            script(fmt::format("clock:=alarm_{0}&gt;clock ? alarm_{0} : clock", timer)));
  return "        <KeepRunningUntilFailure>\n" + sequence({set, ring}) +
         "        </KeepRunningUntilFailure>\n";
}

}  // namespace

std::string Clock::has_reached(std::int64_t instant) {
  LOOSEN_ASSERT(instant > 0);
  instants_.insert(instant);
  return clock_term(instant);
}

std::size_t Clock::timers() const {
  return std::bit_width(instants_.size());
}

std::string Clock::reset() const {
  std::string code = "clock:=0";
  for (std::size_t timer = 0; timer < timers(); ++timer) code += fmt::format("; due_{}:=0", timer);
  return code;
}

/// The timer of a higher bit comes first, so those that start from its instant do in the same tick.
std::string Clock::branches() const {
  const std::int64_t settled = std::min(settling_milliseconds, *instants_.begin());
  std::vector<std::int64_t> instants{settled};
  instants.insert(instants.end(), instants_.begin(), instants_.end());
  std::string text =
      sequence({after(std::to_string(settled), script(fmt::format("clock:={}", settled)))});
  for (std::size_t timer = timers(); timer-- > 0;) {
    const std::size_t bit = std::size_t{1} << timer;
    std::vector<std::string> requests;
    for (std::size_t number = bit; number < instants.size(); number += 2 * bit) {
      requests.push_back(once({clock_term(instants[number - bit])},
                              script(fmt::format("due_{}:={}", timer, instants[number]))));
    }
    text += sequence(requests) + timer_branch(timer);
  }
  return text;
}

}  // namespace loosen::output::tree
