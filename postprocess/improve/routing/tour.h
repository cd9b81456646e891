#pragma once

#include "postprocess/improve/worker.h"

namespace loosen::improving {

/// A plan without its roads: the *stops*, and which of them serve which. A stop *supplies* the
/// later ones that need its main effect. A *job* is a stop that supplies none, with all that serve
/// only it.
class Tour {
 public:
  static constexpr Position none = UINT32_MAX;

  explicit Tour(Worker& worker);

  void assign(const Sequence& stops);

  [[nodiscard]] const Sequence& stops() const { return stops_; }
  [[nodiscard]] Position size() const { return stops_.size(); }
  [[nodiscard]] std::span<const Position> suppliers(Position stop) const {
    return std::span(suppliers_)
        .subspan(first_suppliers_[stop], first_suppliers_[stop + 1] - first_suppliers_[stop]);
  }
  [[nodiscard]] std::uint32_t consumer_count(Position stop) const { return consumer_counts_[stop]; }
  /// The last; `none` if it supplies none.
  [[nodiscard]] Position consumer(Position stop) const { return consumers_[stop]; }

 private:
  Worker& worker_;
  Sequence stops_;
  std::vector<Position> suppliers_;
  std::vector<std::uint32_t> first_suppliers_;
  std::vector<std::uint32_t> consumer_counts_;
  std::vector<Position> consumers_;
  /// By literal, while the links are found.
  Marks is_produced_;
  std::vector<Position> producers_;
};

}  // namespace loosen::improving
