#pragma once

#include "core/lists.h"
#include "grounding/instantiate/ground_plan.h"
#include "grounding/load/step_pattern.h"

namespace loosen::grounding {

/// There must be an object for each of the pattern's `arguments`.
[[nodiscard]] bool accepts_arguments(const StepPattern& pattern, Tuple objects);

/// Finds the steps of a plan that match a pattern, without a scan of the plan for each.
///
/// A file has many entries but few shapes, where a shape is a schema and the positions at which an
/// entry names objects. The first entry of a shape sorts that schema's steps by their objects at
/// those positions, and each further one is a look-up.
class StepMatcher {
 public:
  explicit StepMatcher(const GroundPlan& plan);

  /// Sorted.
  [[nodiscard]] std::vector<StepId> matching(const StepPattern& pattern);

 private:
  using Positions = std::vector<std::uint32_t>;
  struct ShapeIndex {
    TupleTable objects;
    /// By entry of `objects`.
    std::vector<std::vector<StepId>> steps;
  };

  [[nodiscard]] std::span<const StepId> look_up(std::uint32_t schema, const Positions& positions,
                                                Tuple objects);
  void append_by_position(const StepPattern& pattern, std::uint32_t schema,
                          std::vector<StepId>& steps);
  void append_by_any_argument(const ArgumentPattern& argument, std::vector<StepId>& steps);

  const GroundPlan& plan_;
  Lists<StepId> by_schema_;
  /// Empty until it is needed.
  Lists<StepId> by_object_;
  std::map<std::pair<std::uint32_t, Positions>, ShapeIndex> shapes_;
};

}  // namespace loosen::grounding
