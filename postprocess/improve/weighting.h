#pragma once

#include "postprocess/improve/object_filter.h"

namespace loosen::improving {

/// How one search turns the prices of operators into weights. Each move draws its own, so that
/// trying again finds another answer.
struct Weighting {
  /// Added to each price.
  float step_price = 1;
  /// Each weight is raised by a random share of up to this.
  float noise = 0;
  std::uint64_t salt = 0;
  /// An operator pays this much for each unit by which it would start after `free_until`. That
  /// makes idle agents cheap.
  float waiting_weight = 0;
  Time free_until = 0;
  std::optional<OperatorId> banned;
  /// Under the distance: the factor for the actions of the old plan.
  float old_step_share = 1;

  /// From 0 to `noise`, and always the same for one operator or atom.
  [[nodiscard]] float noise_of(std::size_t id) const;
  [[nodiscard]] static Weighting random(Worker& worker);
};

/// Answers the query with the operators that the filter allows, at these weights. `before` has the
/// steps that lead to the query's start, if the weighting counts waiting.
[[nodiscard]] std::optional<Sequence> find_path(Query query, const ObjectFilter& filter,
                                                const Weighting& weighting,
                                                const ListScheduler& before, Worker& worker);

}  // namespace loosen::improving
