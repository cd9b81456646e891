#pragma once

#include <string>
#include <vector>

#include "core/report.h"

/// What binds an execution, in words, for the formats that are no data. Every line is free of line
/// breaks.
namespace loosen::output {

/// What binds several steps at once, apart from orderings and blocks: resources, conflicts, points
/// that coincide, and the gap that orderings have unless they state one.
[[nodiscard]] std::vector<std::string> shared_constraints(const Report& report);

/// Such as "release 7; deadline 9; may last up to 2"; empty if nothing limits the step's times.
[[nodiscard]] std::string window_text(const Report& report, StepId id, bool is_rounded = false);

/// The reasons, and the gap unless it is the usual one.
[[nodiscard]] std::string ordering_label(const Report& report, const Ordering& ordering);
[[nodiscard]] std::string timed_label(const Report& report, const TimedOrdering& timed);

/// What binds each single step.
class StepAnnotations {
 public:
  explicit StepAnnotations(const Report& report);

  /// Appends such as "critical; release 7; after #1 (at a)".
  void append(StepId id, std::string& text) const;

 private:
  const Report& report_;
  /// By step.
  Lists<const Ordering*> incoming_;
  Lists<const TimedOrdering*> timed_;
};

}  // namespace loosen::output
