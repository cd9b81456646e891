#pragma once

#include <optional>

#include "postprocess/search/incumbent.h"

namespace loosen::bounds {

/// Counts the work of a technique that cannot pause, and tells it when to stop. A unit of work is
/// about ten nanoseconds.
class Effort {
 public:
  /// It stops with `limits`, or with the search that `bounds` belong to.
  Effort(search::Technique technique, SearchOptions limits, const search::Bounds& bounds)
      : technique_(technique),
        limits_(std::move(limits)),
        bounds_(bounds),
        turn_(std::in_place, technique, limits_) {}
  Effort(const Effort&) = delete;
  Effort& operator=(const Effort&) = delete;
  ~Effort() { turn_->set_work(unlogged_ + 1); }

  /// False once it has to stop.
  bool spend(std::uint64_t work) {
    total_ += work;
    unlogged_ += work;
    if (unlogged_ < search::work_a_turn) return !is_over_;
    turn_->set_work(std::exchange(unlogged_, 0));
    turn_.emplace(technique_, limits_);
    is_over_ = limits_.expired() || bounds_.should_stop();
    return !is_over_;
  }
  [[nodiscard]] std::uint64_t total() const { return total_; }

 private:
  search::Technique technique_;
  SearchOptions limits_;
  const search::Bounds& bounds_;
  std::optional<search::Turn> turn_;
  std::uint64_t total_ = 0;
  std::uint64_t unlogged_ = 0;
  bool is_over_ = false;
};

}  // namespace loosen::bounds
