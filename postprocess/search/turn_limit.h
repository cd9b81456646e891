#pragma once

#include "loosen/postprocess/search_options.h"

namespace loosen::search {

/// Options that stop a search after some *turns*, or when the given ones would. A search reports
/// its progress once a turn, which makes a limit that reads no clock.
class TurnLimit {
 public:
  TurnLimit(const SearchOptions& outer, std::size_t turns,
            std::function<void(const Progress&)> on_progress = nullptr)
      : options_(outer) {
    options_.interrupt = &stop_;
    options_.outer = &outer;
    options_.on_progress = [this, turns,
                            show = std::move(on_progress)](const Progress& progress) mutable {
      if (turns == 0) stop_ = true;
      turns -= turns > 0 ? 1 : 0;
      if (show) show(progress);
    };
  }
  TurnLimit(const TurnLimit&) = delete;
  TurnLimit& operator=(const TurnLimit&) = delete;

  [[nodiscard]] SearchOptions& options() { return options_; }

 private:
  std::atomic<bool> stop_ = false;
  SearchOptions options_;
};

}  // namespace loosen::search
