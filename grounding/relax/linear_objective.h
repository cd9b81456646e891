#pragma once

#include <map>

#include "core/objective.h"
#include "grounding/relax/function_ranges.h"

namespace loosen::grounding {

/// An objective as something to minimise: its value for the empty plan, and what it gains with each
/// step, each unit of time, and each unit by which a step raises a fluent.
struct LinearObjective {
  Number initial;
  Number per_step;
  /// Never negative.
  Number per_time;
  /// By a function and its objects. No timed fluent changes one of these.
  std::map<std::vector<std::uint32_t>, Number> weights;

  [[nodiscard]] bool counts_time() const { return std::is_gt(per_time.compare(Number())); }
};

/// For the distance, it is that from the empty plan. Throws relaxed::NoBound if the objective has
/// no such form.
[[nodiscard]] LinearObjective linear_objective(const GroundTask& task, Objective objective);

/// The least that an update adds to the objective. Undefined if there is no least. If the update
/// `may_not_happen`, it is at most 0.
[[nodiscard]] Number least_price(const Number& weight, parser::Assignment assignment,
                                 const Range& operand, bool may_not_happen);

/// Rounded down, and at most the longest time. Throws relaxed::NoBound if it is as far below 0.
[[nodiscard]] std::int64_t millionths_in(const Number& value);

}  // namespace loosen::grounding
