#pragma once

#include <algorithm>
#include <array>
#include <numeric>

#include "postprocess/search/tuning.h"

namespace loosen::orderings {

/// By agent: how many of its steps are done once some step is, that step included. Its size is
/// fixed, and its loops have no branches, so that each is a few vector instructions.
class VectorClock {
 public:
  using Count = std::int16_t;
  static constexpr std::size_t most_agents = tuning::agents::most_for_orderings;
  static_assert(tuning::agents::most_steps < INT16_MAX);

  [[nodiscard]] Count& operator[](std::size_t agent) { return counts_[agent]; }
  [[nodiscard]] Count operator[](std::size_t agent) const { return counts_[agent]; }
  friend bool operator==(const VectorClock&, const VectorClock&) = default;

  void raise_to(const VectorClock& least) {
    for (std::size_t agent = 0; agent < most_agents; ++agent)
      counts_[agent] = std::max(counts_[agent], least[agent]);
  }

  void lower_to(const VectorClock& greatest) {
    for (std::size_t agent = 0; agent < most_agents; ++agent)
      counts_[agent] = std::min(counts_[agent], greatest[agent]);
  }

  [[nodiscard]] bool is_within(const VectorClock& greatest) const {
    Count excess = 0;
    for (std::size_t agent = 0; agent < most_agents; ++agent)
      excess = std::max(excess, static_cast<Count>(counts_[agent] - greatest[agent]));
    return excess == 0;
  }

  /// How many a step with this clock has.
  [[nodiscard]] std::int64_t predecessors() const {
    return std::accumulate(counts_.begin(), counts_.end(), 0) - 1;
  }

 private:
  std::array<Count, most_agents> counts_{};
};

}  // namespace loosen::orderings
