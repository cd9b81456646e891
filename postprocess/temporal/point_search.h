#pragma once

#include <functional>

#include "postprocess/search/annealing.h"
#include "postprocess/search/incumbent.h"
#include "postprocess/temporal/point_list.h"

namespace loosen::temporal {

/// Anneals a list of the points, for any objective. It reaches every order of the points, at the
/// price of simulating each.
class PointSearch {
 public:
  /// Rates the schedule that the list holds, and offers it. The second argument is a weight for
  /// finishing early, which each round draws afresh.
  using Rate = std::function<double(const PointList&, double)>;

  struct Settings {
    Rate rate;
    /// A typical difference between two ratings.
    double scale = 1;
    std::size_t moves_a_slice = 1;
    std::size_t most_idle_rounds = 0;
  };

  /// Rounds start from the solution in `best`.
  PointSearch(const Instance& instance, search::Incumbent<Candidate>& best, Settings settings,
              std::uint64_t seed);

  /// One slice; see search::Improver.
  bool operator()();

  /// For the annealing.
  bool decode(std::vector<Point>& items) { return list_.decode(items); }
  double cost(const std::vector<Point>& items);

 private:
  bool restart();

  search::Incumbent<Candidate>& best_;
  Settings settings_;
  search::Random random_;
  PointList list_;
  search::Annealing<Point> annealing_;
  search::Rounds rounds_;
  search::IdleRounds idle_;
  double finish_weight_ = 1;
};

}  // namespace loosen::temporal
