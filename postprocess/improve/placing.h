#pragma once

#include <unordered_map>

#include "postprocess/improve/workshop.h"

namespace loosen::improving {

/// Puts steps into a guide where their agents pass nearest, as routing puts a stop into a tour.
class Placing {
 public:
  explicit Placing(Workshop& shop) : shop_(shop) {}

  /// The steps keep their order.
  void insert(const Sequence& steps, Sequence& guide);

 private:
  struct Near {
    float distance = 0;
    Literal position;
  };

  /// The positions from which means lead to this one, the nearest first.
  const std::vector<Near>& near(Literal position);
  [[nodiscard]] std::size_t best_place(OperatorId step, const Sequence& guide, std::size_t first,
                                       double noise);

  Workshop& shop_;
  std::unordered_map<std::size_t, std::vector<Near>> near_;
};

}  // namespace loosen::improving
