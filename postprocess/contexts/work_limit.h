#pragma once

#include "postprocess/search/tuning.h"
#include "postprocess/search_options.h"

namespace loosen::contexts {

/// Counts edges followed, so that no clock decides where the search ends.
class WorkLimit {
 public:
  explicit WorkLimit(const SearchOptions& options) : options_(options) {}

  [[nodiscard]] bool reached() const { return is_reached_; }

  void spend(std::size_t visits) {
    namespace tuned = tuning::context_search;
    spent_ += visits;
    if (spent_ < next_check_) return;
    next_check_ = spent_ + tuned::edge_visits_between_stop_checks;
    is_reached_ = is_reached_ || spent_ > tuned::most_edge_visits || options_.expired();
  }

 private:
  const SearchOptions& options_;
  std::size_t spent_ = 0;
  std::size_t next_check_ = 0;
  bool is_reached_ = false;
};

}  // namespace loosen::contexts
