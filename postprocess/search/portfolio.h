#pragma once

#include "postprocess/search/incumbent.h"

namespace loosen::search {

/// One slice of local search, of a few milliseconds. False if it has nothing more to try.
using Improver = std::function<bool()>;

/// Makes each slice a turn of the technique. If that is switched off, it has nothing to try.
[[nodiscard]] Improver named(Technique technique, const SearchOptions& options, Improver improve);

/// A prover calls this between pieces of its own work, with the number of slices that local search
/// may have in return. The prover must return once it gives false.
using Yield = std::function<bool(std::size_t slices)>;

/// An exception on one thread must stop the others, or waiting for them would take until the time
/// limit.
void stopping_all_on_error(Bounds& bounds, const std::function<void()>& work);

/// Runs one prover, which raises the lower bound, and on each other thread an improver, which
/// lowers the upper one, until the bounds meet or time is up. They share nothing but `bounds`, and
/// all threads end before it returns.
///
/// On one thread the two take turns whenever the prover yields. No clock decides when, so the run
/// can be repeated.
///
/// `side_prover` is one turn of another way to prove. If the search goes on for long, it takes
/// turns with one of the improvers, until it gives false.
void run_portfolio(Bounds& bounds, const std::function<void(const Yield&)>& prove,
                   const std::function<Improver(std::uint64_t seed)>& make_improver,
                   const Improver& side_prover = nullptr);

}  // namespace loosen::search
