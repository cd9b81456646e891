#pragma once

#include <map>

#include "core/operator_table.h"

namespace loosen::grounding {

/// Adds copies of the operators that have `durations`, so that a search can choose among a few.
class DurationChoices {
 public:
  /// The table has all its other operators for actions.
  explicit DurationChoices(operators::Table& table)
      : table_(table), originals_(table.operators.size()) {}

  /// The operator, or a copy of it if it may be given this other duration.
  operators::OperatorId lasting(operators::OperatorId id, Time duration);
  /// For each: the longest, and then each half of the one before, from well above `longest_step`.
  void add_ladders(Time longest_step);

 private:
  operators::Table& table_;
  std::size_t originals_;
  std::map<std::pair<std::size_t, Time>, operators::OperatorId> copies_;
};

}  // namespace loosen::grounding
