#include "postprocess/search/portfolio.h"

#include <future>

#include "postprocess/search/tuning.h"

namespace loosen::search {

namespace {

/// A prime above any number of threads, so that neighbouring seeds share no thread's stream.
constexpr std::uint64_t seeds_apart = 1009;

void run_to_end(const Improver& improve, Bounds& bounds) {
  while (!bounds.should_stop() && improve()) bounds.show_progress();
}

Improver in_turns(Improver improve, Improver side_prover) {
  namespace tuned = tuning::side_prover;
  if (!side_prover) return improve;
  return [improve = std::move(improve), side_prover = std::move(side_prover),
          slices = std::size_t{0}]() mutable {
    const bool is_its_turn = ++slices > tuned::slices_before && slices % tuned::slices_a_turn == 0;
    if (side_prover && is_its_turn && !side_prover()) side_prover = nullptr;
    return improve() || side_prover != nullptr;
  };
}

}  // namespace

void stopping_all_on_error(Bounds& bounds, const std::function<void()>& work) {
  try {
    work();
  } catch (...) {
    bounds.abandon();
    throw;
  }
}

Improver named(Technique technique, const SearchOptions& options, Improver improve) {
  if (!is_on(technique, options)) return [] { return false; };
  return [technique, &options, improve = std::move(improve)] {
    return in_turn(technique, options, improve);
  };
}

void run_portfolio(Bounds& bounds, const std::function<void(const Yield&)>& prove,
                   const std::function<Improver(std::uint64_t seed)>& make_improver,
                   const Improver& side_prover) {
  if (bounds.should_stop()) return;
  const SearchOptions& options = bounds.options();
  const std::uint64_t first_seed = options.seed * seeds_apart;
  const auto improver_of = [&](std::size_t thread) {
    const bool is_last = thread + 1 >= options.threads;
    return in_turns(make_improver(first_seed + thread), is_last ? side_prover : nullptr);
  };
  const auto improve_on = [&](std::size_t thread) {
    stopping_all_on_error(bounds, [&] { run_to_end(improver_of(thread), bounds); });
  };

  // A future's destructor waits for its thread, also when an exception passes.
  std::vector<std::future<void>> threads;
  stopping_all_on_error(bounds, [&] {
    for (std::size_t thread = 1; thread < options.threads; ++thread)
      threads.push_back(std::async(std::launch::async, improve_on, thread));
    const Improver improve = improver_of(0);
    prove([&](std::size_t slices) {
      for (; threads.empty() && slices > 0 && !bounds.should_stop(); --slices) improve();
      bounds.show_progress();
      return !bounds.should_stop();
    });
    run_to_end(improve, bounds);
  });
  for (std::future<void>& thread : threads) thread.get();
}

}  // namespace loosen::search
