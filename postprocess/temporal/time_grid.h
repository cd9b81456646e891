#pragma once

#include "postprocess/temporal/path_check.h"

namespace loosen::temporal {

/// Variables that say "this point comes at this time or later", for the multiples of a step width
/// in its window. With them the solver sees at once what a `PathCheck` tells it only model by
/// model.
///
/// Times are bare. Each clause rounds its conclusion down to the grid, so it holds of every
/// schedule, whatever the width. If the width is the quantum, nothing is lost.
class TimeGrid {
 public:
  /// The finest width at which these edges take no more than about `clauses`.
  [[nodiscard]] static Time width_for(const Windows& windows, Time limit,
                                      std::span<const Edge> edges, std::size_t clauses);

  TimeGrid(search::Sat& sat, const Windows& windows, Time limit, Time width);

  void add(const Edge& edge);
  /// Keeps the resource within its capacity at every time of the grid. False, with nothing added,
  /// if the grid is too coarse for that or it would take more than `clauses`.
  bool add(const Cumulative& resource, std::size_t clauses);
  /// To a lower limit than before.
  void set_limit(Time limit);

 private:
  /// The two ends of a step with a fixed duration share the variables of its start.
  struct Shifted {
    Point point;
    Time shift;
  };
  struct Row {
    Time earliest = 0;
    Time latest = 0;
    /// For the times of the grid after `earliest`, up to `latest`.
    std::vector<search::Lit> at_least;
  };
  struct Term {
    search::Lit runs;
    Level amount;
  };

  [[nodiscard]] Shifted shifted(Point point) const;
  /// A literal that is true if the point comes at `time` or later, and maybe otherwise.
  [[nodiscard]] search::Lit at_least(Point point, Time time) const;
  void add_at_most(const std::vector<Term>& terms, Level capacity);

  search::Sat& sat_;
  const Windows& windows_;
  const Instance& instance_;
  Time limit_;
  Time width_;
  /// By point.
  std::vector<Row> rows_;
};

}  // namespace loosen::temporal
