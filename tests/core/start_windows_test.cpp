#include "core/start_windows.h"

#include <doctest/doctest.h>

#include "support/small_plans.h"

namespace loosen::testing {
namespace {

constexpr Time last_change = 60;

operators::TimedNeed random_need(Dice& dice) {
  const auto up_to = [&](std::size_t most) { return static_cast<Time>(dice.below(most + 1)); };
  std::vector<operators::Window> windows;
  for (Time time = up_to(5); time + 9 < last_change; time = windows.back().latest + 1 + up_to(9))
    windows.push_back({time, time + up_to(9)});
  const Time duration = up_to(6);
  return {std::make_shared<const std::vector<operators::Window>>(std::move(windows)), dice.one_in(2) ? 0 : duration,
          duration};
}

bool is_met(const operators::TimedNeed& need, Time start) {
  return std::ranges::any_of(*need.windows, [&](operators::Window window) {
    return window.earliest <= start + need.from && start + need.until <= window.latest;
  });
}

}  // namespace

TEST_CASE("start windows allow just the times at which every need is met") {
  std::size_t impossible = 0;
  for (unsigned seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    std::vector<operators::TimedNeed> needs(1 + dice.below(4));
    std::ranges::generate(needs, [&] { return random_need(dice); });
    std::vector<Time> allowed;
    for (Time start = 0; start <= last_change; ++start) {
      if (std::ranges::all_of(needs, [&](const auto& need) { return is_met(need, start); })) allowed.push_back(start);
    }
    const std::optional<operators::StartWindows> windows = operators::StartWindows::of(needs);
    REQUIRE(windows.has_value() == !allowed.empty());
    impossible += allowed.empty() ? 1 : 0;
    if (!windows) continue;
    REQUIRE(windows->last() == allowed.back());
    for (Time time = 0; time <= allowed.back(); ++time)
      CHECK(windows->first_from(time) == *std::ranges::lower_bound(allowed, time));
  }
  CHECK(impossible > 20);
}

}  // namespace loosen::testing
