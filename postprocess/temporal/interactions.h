#pragma once

#include <map>

#include "core/bits.h"
#include "postprocess/temporal/instance.h"

namespace loosen::temporal {

/// By point: those that the links and durations put no later than it. Timed literals join nothing.
/// It takes one pass if the links come in the order of `points`.
[[nodiscard]] BitMatrix closure_of(const TemporalPlan& plan, std::span<const Link> links,
                                   std::span<const Point> points);

/// What ties two steps together.
struct Interaction {
  std::vector<Link> links;
  /// The facts and fluents concerned; sorted.
  std::vector<Atom> atoms;
  /// True if it involves an `over all` condition that is more than literals.
  bool is_watched = false;
};

/// A definite result with a link for every pair of interacting points that it orders. It allows the
/// same schedules as before, gaps around `over all` conditions aside.
class Interactions {
 public:
  /// It is left incomplete once `stop` says so.
  Interactions(const Instance& instance, const Run& run, const TemporalSolution& definite,
               const std::function<bool()>& stop);

  [[nodiscard]] Time time(Point point) const;
  /// The run's points by time, and its footprint for each.
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  [[nodiscard]] std::size_t place(Point point) const { return places_[point]; }
  [[nodiscard]] const Step& footprint(Point point) const { return *footprints_[point]; }
  /// True if every schedule of the definite result has `before` no later than `after`.
  [[nodiscard]] bool is_ordered(Point before, Point after) const;

  /// By pair of steps, the lower id first.
  std::map<Arc, Interaction> between_steps;
  /// Those with a timed literal at one end: the tightest for each point, and for whether it leads
  /// to it.
  std::map<std::pair<Point, bool>, Link> timed_links;

 private:
  void add(Link link, std::optional<Atom> atom);
  void add_timed(const Link& link);
  void keep_order(const Link& link, Atom atom);
  void add_conflicts();
  void add_invariants();
  [[nodiscard]] std::vector<StepId> with_writers(std::vector<StepId> watchers,
                                                 std::span<const Atom> atoms) const;
  void add_watches();
  void add_rules();

  const Instance& instance_;
  const TemporalPlan& plan_;
  const TemporalSolution& definite_;
  const std::function<bool()>& stop_;
  std::vector<Point> points_;
  std::vector<std::size_t> places_;
  std::vector<const Step*> footprints_;
  BitMatrix earlier_;
  /// By atom: the points that access it, by time.
  std::vector<std::vector<std::pair<Point, Mode>>> accessors_;
};

}  // namespace loosen::temporal
