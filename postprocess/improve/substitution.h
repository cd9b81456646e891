#pragma once

#include "postprocess/improve/worker.h"

namespace loosen::improving {

/// One object in place of another.
struct Substitution {
  ObjectId from = 0;
  ObjectId to = 0;
  /// Also the other way round.
  bool swaps = false;

  /// For an argument of the step, most often an agent. Nothing if that has no alternative.
  [[nodiscard]] static std::optional<Substitution> random(OperatorId step, Worker& worker);

  /// The same step with the other object. If there is none, the most similar one that serves the
  /// same main effect for the other object, since a rover comes with its own camera.
  [[nodiscard]] std::optional<OperatorId> apply(OperatorId step, Worker& worker) const;
};

}  // namespace loosen::improving
