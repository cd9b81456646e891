#pragma once

#include <map>

#include "postprocess/temporal/snap_orders.h"

namespace loosen::temporal {

/// A formula that has a model for every valid schedule that is shorter than some makespan. If it
/// has none, that makespan is a lower bound.
///
/// Its variables order the snaps of the `SnapTask`; see snap_orders.h. Each condition needs a
/// supporter before it, with every threat before that or after the consumer. All else is added when
/// a model breaks it: that the order leaves each point a time, that resources keep their capacity,
/// and that counters keep their limits. Each such clause holds of every valid schedule below the
/// makespan.
class OrderFormula {
 public:
  enum class State : std::uint8_t {
    open,
    model,    ///< It has found times that break none of its rules.
    refuted,  ///< No schedule is shorter than the makespan.
    too_large,
  };

  /// `guide` is a trace, whose order the solver tries first. With `gaps` above 0 the formula counts
  /// those as the linker would, and a refutation bounds nothing.
  OrderFormula(const Windows& windows, Gaps gaps, Time makespan, const Trace& guide,
               const search::Bounds& bounds);

  /// Asks for less than before.
  void lower_makespan(Time makespan);
  /// A bounded amount of work.
  [[nodiscard]] State advance();

  /// These two speak of the model. Points at the same time form a happening.
  [[nodiscard]] Trace trace() const;
  [[nodiscard]] Time makespan() const { return paths_.makespan(); }

 private:
  using Lit = search::Lit;

  [[nodiscard]] bool is_too_large() const;
  void add_support(Literal literal, std::optional<Snap> consumer,
                   std::map<std::optional<Snap>, std::vector<Lit>>& depletions);
  void add_literal(Literal literal);
  void add_disjunctions();

  [[nodiscard]] std::vector<Point> points_by_time() const;
  void check_paths();
  void check_resource(const Cumulative& resource, std::span<const Point> points);
  void check_counter(const Counter& counter, std::span<const Point> points);

  const SnapTask& snap_task_;
  const Instance& instance_;
  Time makespan_;
  search::Sat sat_;
  SnapOrders orders_;
  PathCheck paths_;
  /// What the last model broke. The solver forgets its model at the first new clause.
  std::vector<PathCheck::Clause> learned_;
};

}  // namespace loosen::temporal
