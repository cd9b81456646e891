#pragma once

#include "postprocess/analysis/parts.h"
#include "postprocess/search/incumbent.h"

namespace loosen::search {

/// A bound on the best value of a part, and the value of its best solution so far.
struct Range {
  std::int64_t lower = 0;
  std::int64_t upper = 0;

  friend bool operator==(const Range&, const Range&) = default;
};

/// Goes on with the search of one piece from its range, and may stop at a value of `enough`.
using PieceSearch = std::function<Range(std::size_t piece, Range range, std::int64_t enough,
                                        const SearchOptions& options)>;

/// Has `search` go on from a piece's best solution and its range. Updates the solution, and gives
/// the new range.
template <class T, class Search>
[[nodiscard]] Range resume(Objective objective, T& solution, Range range,
                           const SearchOptions& options, const Search& search) {
  Incumbent<T> found(objective, options);
  found.offer(range.upper, 0, [&] { return solution; });
  found.raise_lower(range.lower);
  search(found);
  solution = found.best();
  return {found.optimality().lower_bound, found.upper()};
}

/// Shares a search among the pieces of a task, which start with `ranges`, until the range of the
/// whole closes, the options expire, or every search gives up. Gives that range.
///
/// It goes over the pieces in passes, with more turns for each in every pass, so that a hard one
/// does not starve the others. It passes over a piece that cannot change the whole: for the
/// makespan, one beside a longer part. A piece that alone is left open gets all the time.
[[nodiscard]] Range search_by_parts(const analysis::Part& root, Objective objective,
                                    std::span<const Range> ranges, const PieceSearch& search,
                                    const SearchOptions& options);

}  // namespace loosen::search
