#pragma once

#include <map>
#include <unordered_map>

#include "loosen/postprocess/temporal/time_grid.h"

namespace loosen::temporal {

/// A formula that has a model for every valid schedule that is shorter than some makespan. If it
/// has none, that makespan is a lower bound.
///
/// A variable says which of two nodes of the `Relaxation` comes first; two disjoint steps have one
/// for all their nodes. Each condition needs a supporter before it, with every threat before that
/// or after the consumer. All else is added when a model breaks it: that the order leaves each
/// point a time, that resources keep their capacity, and that counters keep their limits. Each such
/// clause holds of every valid schedule below the makespan.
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

  [[nodiscard]] Time bare_limit() const;
  [[nodiscard]] Time linker_gap(Point before, Point after) const;
  [[nodiscard]] Edge edge_between(Node before, Node after, Lit condition) const;
  [[nodiscard]] bool can_hold(const Edge& edge) const;
  void add_edge(const Edge& edge);
  void add_fixed_edges();

  [[nodiscard]] Lit either(Node one, Node other, Node other_first, Node one_second);
  [[nodiscard]] Lit precedes(Node one, Node other);
  [[nodiscard]] Lit ends_before(StepId one, StepId other);

  void add_support(Literal literal, std::optional<Node> consumer,
                   std::map<std::optional<Node>, std::vector<Lit>>& depletions);
  void add_literal(Literal literal);
  void add_disjunctions();
  void add_grid();

  [[nodiscard]] std::vector<Point> points_by_time() const;
  void check_paths();
  void check_resource(const Cumulative& resource, std::span<const Point> points);
  void check_counter(const Counter& counter, std::span<const Point> points);

  const Windows& windows_;
  const Relaxation& relaxation_;
  const Problem& problem_;
  Gaps gaps_;
  Time makespan_;
  search::Sat sat_;
  PathCheck paths_;
  std::optional<TimeGrid> grid_;
  /// By point: its place in the guide.
  std::vector<std::size_t> guide_;
  std::vector<Edge> edges_;
  /// By pair of nodes, the lower first; and by pair of steps.
  std::unordered_map<std::uint64_t, Lit> node_orders_;
  std::unordered_map<std::uint64_t, Lit> step_orders_;
  /// What the last model broke. The solver forgets its model at the first new clause.
  std::vector<PathCheck::Clause> learned_;
  std::size_t turns_ = 0;
};

}  // namespace loosen::temporal
