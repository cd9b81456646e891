#pragma once

#include <deque>

#include "postprocess/improve/plan_evaluator.h"
#include "postprocess/improve/tuning.h"
#include "postprocess/search/portfolio.h"

namespace loosen::improving {

struct Candidate {
  Sequence plan;
  Value value;
};

/// Is asked now and then, with the best value so far, and never by two threads at once.
using GivesUp = std::function<bool(const Quality&)>;

/// The plans that the threads share: the one with the lowest score, and some of those that were
/// each the best so far.
class SolutionPool : public search::Bounds {
 public:
  SolutionPool(Objective objective, const SearchOptions& options, GivesUp gives_up = nullptr)
      : Bounds(objective, options),
        measure_(measure_of(objective)),
        gives_up_(std::move(gives_up)) {
    lower_ = measure_.least;
  }

  void offer(const Candidate& candidate) {
    const std::scoped_lock lock(mutex_);
    const Value& value = candidate.value;
    if (history_.empty() || value.score < lowest_.value.score) lowest_ = candidate;
    if (!history_.empty() && !value.is_better_than(history_.back().value)) return;
    history_.push_back(candidate);
    search::Turn::count_gain();
    // The older half thins out, so that some early plans stay.
    constexpr std::size_t kept = tuning::improve::kept_plans;
    if (history_.size() > kept)
      history_.erase(history_.begin() + static_cast<std::ptrdiff_t>(1 + gains_ % (kept / 2)));
    if (value.violation == 0) upper_ = measure_.to_whole(value.objective);
    ++gains_;
  }

  void ask_whether_to_give_up() {
    std::unique_lock lock(mutex_);
    if (!gives_up_ || !gives_up_(history_.back().value)) return;
    lock.unlock();
    abandon();
  }

  /// There must be one.
  [[nodiscard]] Candidate best() {
    const std::scoped_lock lock(mutex_);
    return history_.back();
  }

  [[nodiscard]] std::size_t gains() const { return gains_; }

  /// The plan with the lowest score, which need not be the best.
  [[nodiscard]] Candidate lowest() {
    const std::scoped_lock lock(mutex_);
    return lowest_;
  }

  [[nodiscard]] std::vector<Sequence> plans() {
    const std::scoped_lock lock(mutex_);
    std::vector<Sequence> all;
    for (const Candidate& candidate : history_) all.push_back(candidate.plan);
    return all;
  }

 private:
  const Measure& measure_;
  GivesUp gives_up_;
  std::deque<Candidate> history_;
  Candidate lowest_;
  std::atomic<std::size_t> gains_{0};
};

}  // namespace loosen::improving
