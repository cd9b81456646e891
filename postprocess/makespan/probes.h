#pragma once

#include "postprocess/makespan/lower_bounds.h"

namespace loosen::sequencing {

/// Decides, a slice at a time, whether some valid sequence ends by a limit and meets the deadlines.
class Probe {
 public:
  enum class Verdict : std::uint8_t { open, found, none_exists, too_large };

  virtual ~Probe() = default;
  /// A sequence that it finds goes to the incumbent.
  virtual Verdict advance() = 0;
};

/// A variable for each pair of steps, and times only where a schedule turned out too long. Suits
/// any durations. Null if too large.
[[nodiscard]] std::unique_ptr<Probe> ordering_probe(const LowerBounds& bounds, Time limit,
                                                    Best& best);

}  // namespace loosen::sequencing
