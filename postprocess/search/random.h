#pragma once

#include <cmath>
#include <cstdint>
#include <random>
#include <vector>

#include "postprocess/search/tuning.h"

namespace loosen::search {

/// The standard's distributions differ between libraries; these give one seed the same run
/// everywhere.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  std::size_t below(std::size_t bound) { return (engine_() >> 32U) * bound >> 32U; }
  bool one_in(std::size_t cases) { return below(cases) == 0; }
  bool coin() { return one_in(2); }
  double factor(tuning::Octaves range) { return std::exp2(range.high - range.octaves * unit()); }
  /// In (0, 1].
  double unit() { return static_cast<double>((engine_() >> 11U) + 1) * 0x1p-53; }

  template <class T>
  void shuffle(std::vector<T>& values) {
    for (std::size_t i = values.size(); i > 1; --i) std::swap(values[i - 1], values[below(i)]);
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace loosen::search
