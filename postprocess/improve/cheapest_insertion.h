#pragma once

#include <unordered_map>

#include "postprocess/improve/worker.h"

namespace loosen::improving {

/// Puts steps into a skeleton where their agents pass nearest, as routing puts a stop into a tour.
class CheapestInsertion {
 public:
  explicit CheapestInsertion(Worker& worker) : worker_(worker) {}

  /// The steps keep their order.
  void insert(const Sequence& steps, Sequence& skeleton);

 private:
  struct Near {
    float distance = 0;
    Literal location;
  };

  /// The locations from which movements lead to this one, the nearest first.
  const std::vector<Near>& near(Literal location);
  [[nodiscard]] std::size_t best_place(OperatorId step, const Sequence& skeleton, std::size_t first,
                                       double noise);

  Worker& worker_;
  std::unordered_map<std::size_t, std::vector<Near>> near_;
};

}  // namespace loosen::improving
