#pragma once

#include <chrono>
#include <cstdint>

/// The values that steer a run after a setback. None of them bears on validity.
namespace loosen::tuning::supervise {

/// A step is *overdue* once it has run so many times its planned duration. It is then feared to
/// take as long again, and is looked at anew when it has. The default noise of `simulate` stays
/// below.
inline constexpr std::int64_t patience = 2;
/// An action that has failed so often in a row is not tried again.
inline constexpr std::size_t most_failures = 5;

/// A repair first gets this long, in which it stays near the old plan.
inline constexpr std::chrono::milliseconds quick_repair{500};
/// One for goals that were lost before gets this long, since every reading of a sensor may start
/// it.
inline constexpr std::chrono::milliseconds another_try{150};
/// Of the time that is left: what a longer search for all goals at once gets.
inline constexpr double all_goals_share = 0.5;
/// For an order that meets the rules where an outline's own does not.
inline constexpr std::uint64_t reordering_turns = 30;
/// If no table finds a valid plan, so many steps at fault are dropped one by one, and then halves.
inline constexpr std::size_t most_single_drops = 50;

/// What is not needed for a valid run is paid from a credit, so that a long plan whose steps are
/// all late takes linear time. The unit is about a microsecond.
inline constexpr std::int64_t first_credit = 3'000'000;
inline constexpr std::int64_t credit_an_update = 20;
inline constexpr std::int64_t replanning_price_a_step = 20;
inline constexpr std::int64_t steps_projected_a_unit = 10;

}  // namespace loosen::tuning::supervise
