#include "loosen/postprocess/search/portfolio.h"

#include <future>

namespace loosen::search {

void run_portfolio(Bounds& bounds, const std::function<void(const Breathe&)>& prove,
                   const std::function<Improver(std::uint64_t seed)>& make_improver) {
  if (bounds.should_stop()) return;
  const SearchOptions& options = bounds.options();
  const auto improver_for = [&](std::uint64_t thread) { return make_improver(options.seed * 1009 + thread); };
  const auto exhaust = [&](const Improver& improve) {
    while (!bounds.should_stop() && improve()) bounds.show_progress();
  };
  const auto guarded = [&](const std::function<void()>& work) {
    try {
      work();
    } catch (...) {
      bounds.abandon();
      throw;
    }
  };

  std::vector<std::future<void>> helpers;
  guarded([&] {
    for (std::size_t thread = 1; thread < options.threads; ++thread) {
      helpers.push_back(
          std::async(std::launch::async, [&, thread] { guarded([&] { exhaust(improver_for(thread)); }); }));
    }
    const Improver own = improver_for(0);
    prove([&](std::size_t slices) {
      while (helpers.empty() && slices-- > 0 && !bounds.should_stop()) own();
      bounds.show_progress();
      return !bounds.should_stop();
    });
    exhaust(own);
  });
  for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace loosen::search
