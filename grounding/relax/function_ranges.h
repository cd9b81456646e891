#pragma once

#include "grounding/compile/value_ranges.h"

namespace loosen::grounding {

/// For each function symbol, a range that holds every value that any of its instances ever has.
///
/// It begins with the initial values. If an update may pass an end of its function's range while
/// all functions are within theirs, that end is given up. Once none may, the ranges hold in every
/// state by induction on a plan.
class FunctionRanges {
 public:
  explicit FunctionRanges(const GroundTask& task);

  [[nodiscard]] const Range& of(parser::SymbolId function) const { return ranges_[function]; }
  /// Under any binding.
  [[nodiscard]] Range of(const parser::Expression& expression) const;

 private:
  /// True if an end was given up.
  bool widen(const parser::Update& update);

  std::vector<Range> ranges_;
};

/// What an update may add to its fluent, given the range of its operand.
[[nodiscard]] Range growth_by(parser::Assignment assignment, const Range& operand);

/// The greater of two lower ends, of which `other` may be unknown.
[[nodiscard]] inline Number at_least(const Number& one, const Number& other) {
  return std::is_gt(other.compare(one)) ? other : one;
}

}  // namespace loosen::grounding
