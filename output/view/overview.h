#pragma once

#include "output/view/action_kinds.h"

/// A plan at a glance: a band in which the steps are stacked as they overlap. Its SVG is in
/// percentages of the width, and so fits whatever it is put into.
namespace loosen::output {

struct Band {
  /// Such as "Before: 9 steps, makespan 29".
  std::string label;
  std::string svg;
  double height = 0;
};

/// From 0 to `end`.
[[nodiscard]] Band time_axis(Time end);

class Overview {
 public:
  /// It keeps references to both.
  Overview(const Report& report, const ActionKinds& kinds);

  /// The input and the result on one time axis.
  [[nodiscard]] std::vector<Band> before_and_after() const;
  [[nodiscard]] Band axis() const { return time_axis(range_); }
  /// The result alone, at the full width and low.
  [[nodiscard]] Band thumbnail() const;

 private:
  const Report& report_;
  const ActionKinds& kinds_;
  Time range_;
};

}  // namespace loosen::output
