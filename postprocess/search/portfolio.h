#pragma once

#include "loosen/postprocess/search/incumbent.h"

namespace loosen::search {

/// One slice of local search, of a few milliseconds. False if it has nothing more to try.
using Improver = std::function<bool()>;
/// A prover calls this between slices of its own work, and returns when it gives false. The argument says
/// how many slices of local search that work was worth.
using Breathe = std::function<bool(std::size_t)>;

/// Runs one prover, and an improver on each other thread, until the bounds meet or time is up. On one thread the
/// two take turns at the prover's breaths; no clock decides when, so the run can be repeated exactly.
void run_portfolio(Bounds& bounds, const std::function<void(const Breathe&)>& prove,
                   const std::function<Improver(std::uint64_t seed)>& make_improver);

}  // namespace loosen::search
