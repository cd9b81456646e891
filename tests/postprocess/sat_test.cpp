#include "postprocess/search/sat.h"

#include <doctest/doctest.h>

namespace loosen::testing {

TEST_CASE("a large SAT call stays on the caller's thread unless threads may be detached") {
  for (const bool may_detach : {false, true}) {
    const SearchOptions options{.deadline = SearchOptions::Clock::time_point::max(), .may_detach_threads = may_detach};
    const search::Bounds bounds(Objective::makespan, options);
    search::Sat sat(bounds);
    // More pigeons than holes, which no solver refutes soon.
    constexpr std::size_t holes = 200;
    std::vector<std::vector<search::Lit>> in_hole(holes);
    for (std::size_t pigeon = 0; pigeon <= holes; ++pigeon) {
      std::vector<search::Lit> somewhere;
      for (std::vector<search::Lit>& hole : in_hole) somewhere.push_back(hole.emplace_back(sat.fresh()));
      sat.add(somewhere);
    }
    for (const std::vector<search::Lit>& hole : in_hole) sat.at_most_one(hole);
    REQUIRE(sat.clauses() > tuning::sat::clauses_slow_to_stop);
    CHECK(sat.works_aside() == may_detach);
    CHECK(sat.solve(10) == search::Sat::Answer::unknown);
  }
}

}  // namespace loosen::testing
