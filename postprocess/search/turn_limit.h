#pragma once

#include "postprocess/search_options.h"

namespace loosen::search {

/// Options that stop a search once it has reported its progress so many times, or when the given
/// ones would. A portfolio reports after each round of turns, so this reads no clock, and needs no
/// log.
class TurnLimit {
 public:
  TurnLimit(const SearchOptions& outer, std::size_t turns,
            std::function<void(const Progress&)> on_progress = nullptr)
      : turns_left_(turns), options_(outer) {
    options_.interrupt = &stop_;
    options_.outer = &outer;
    options_.on_progress = [this, show = std::move(on_progress)](const Progress& progress) {
      if (turns_left_ == 0) {
        stop_ = true;
      } else {
        --turns_left_;
      }
      if (show) show(progress);
    };
  }
  TurnLimit(const TurnLimit&) = delete;
  TurnLimit& operator=(const TurnLimit&) = delete;

  [[nodiscard]] SearchOptions& options() { return options_; }

 private:
  std::size_t turns_left_;
  std::atomic<bool> stop_ = false;
  SearchOptions options_;
};

}  // namespace loosen::search
