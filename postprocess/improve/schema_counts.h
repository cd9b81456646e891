#pragma once

#include "postprocess/improve/worker.h"

namespace loosen::improving {

/// How many steps of each action schema a plan must have if only arguments may change.
class SchemaCounts {
 public:
  SchemaCounts(const Sequence& reference, const Table& table);

  /// What is left beside these steps; below 0 where they are too many.
  [[nodiscard]] Allowance left_by(std::span<const OperatorId> steps,
                                  std::span<const OperatorId> more = {}) const;

  /// Gives a valid plan just that many: it drops redundant steps if there are too many, and adds
  /// harmless ones if there are too few. False if that fails.
  [[nodiscard]] bool fit(Sequence& plan, Worker& worker) const;

 private:
  const Table& table_;
  Allowance counts_;
};

}  // namespace loosen::improving
