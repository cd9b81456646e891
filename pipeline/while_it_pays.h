#pragma once

#include "postprocess/search_options.h"

namespace loosen::pipeline {

/// Limits for a search that gets one share of the time after another, for as long as each lowers
/// its objective by at least `least_gain`, a fraction.
class WhileItPays {
 public:
  WhileItPays(const SearchOptions& whole, double share, double least_gain)
      : whole_(whole), options_(whole), share_(share), least_gain_(least_gain) {
    options_.outer = &whole_;
    options_.interrupt = &is_over_;
    options_.on_progress = [this](const Progress& progress) { watch(progress); };
  }
  WhileItPays(const WhileItPays&) = delete;
  WhileItPays& operator=(const WhileItPays&) = delete;

  [[nodiscard]] const SearchOptions& options() const { return options_; }

 private:
  void watch(const Progress& progress) {
    if (whole_.on_progress) whole_.on_progress(progress);
    // What it gains at once says nothing of what it will gain later.
    if (!warm_up_.expired()) before_ = progress.best;
    if (!current_.expired()) return;
    const double target = (1 - least_gain_) * static_cast<double>(before_);
    if (before_ == never || static_cast<double>(progress.best) >= target) is_over_ = true;
    before_ = progress.best;
    current_ = whole_.share(share_, budget_);
  }

  const SearchOptions whole_;
  SearchOptions options_;
  double share_;
  double least_gain_;
  SearchOptions::Budget budget_ = whole_.left();
  SearchOptions warm_up_ = whole_.share(share_ / 4);
  SearchOptions current_ = whole_.share(share_);
  std::int64_t before_ = never;
  std::atomic<bool> is_over_ = false;
};

}  // namespace loosen::pipeline
