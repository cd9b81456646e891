#pragma once

#include <mutex>
#include <utility>

#include "postprocess/search/techniques.h"

namespace loosen::search {

/// The two bounds that a search's threads share. The upper one is the value of a solution in hand,
/// and the lower one holds for every solution. Each only moves towards the other, and the solution
/// is optimal once they meet.
class Bounds {
 public:
  Bounds(Objective objective, const SearchOptions& options)
      : objective_(objective), options_(options) {}

  [[nodiscard]] const SearchOptions& options() const { return options_; }
  /// `never` until there is a solution.
  [[nodiscard]] std::int64_t upper() const { return upper_; }
  /// `never` once it is proved that there is none.
  [[nodiscard]] std::int64_t lower() const { return lower_; }
  [[nodiscard]] bool met() const { return lower_ >= upper_; }
  [[nodiscard]] bool should_stop() const {
    return met() || upper_ <= enough_ || options_.expired();
  }
  /// Stops the search at a solution of this value or less, proved or not.
  void settle_for(std::int64_t value) {
    const std::scoped_lock lock(mutex_);
    enough_ = std::max<std::int64_t>(enough_, value);
  }
  void abandon() { settle_for(never); }

  void raise_lower(std::int64_t bound) {
    const std::scoped_lock lock(mutex_);
    if (bound <= lower_) return;
    lower_ = bound;
    prover_ = Turn::finder();
    if (prover_ != nullptr) ++prover_->bounds;
    if (met()) count_proof();
  }

  void show_progress() {
    const std::scoped_lock lock(mutex_);
    if (options_.on_progress) options_.on_progress({objective_, upper_, lower_});
  }

  /// Throws std::logic_error if the bounds have crossed, which no sound bound can cause.
  [[nodiscard]] Optimality optimality() const {
    if (lower_ > upper_) throw std::logic_error("a lower bound is above a solution");
    return {objective_, met(), lower_};
  }

 protected:
  /// A proof is put down to the technique that raised the bound last. Threads must hold the lock.
  void count_proof() {
    if (prover_ != nullptr) ++std::exchange(prover_, nullptr)->proofs;
  }

  std::mutex mutex_;
  std::atomic<std::int64_t> lower_{0};
  std::atomic<std::int64_t> upper_{never};

 private:
  Objective objective_;
  const SearchOptions& options_;
  std::atomic<std::int64_t> enough_{-never};
  TechniqueLog::Counters* prover_ = nullptr;
};

/// The best solution so far. Until one meets the constraints, it holds the nearest miss.
template <class T>
class Incumbent : public Bounds {
 public:
  using Bounds::Bounds;

  /// `violation` is zero for a solution that meets the constraints. `make` is called only if it is
  /// the best yet.
  template <class Make>
  void offer(std::int64_t value, std::int64_t violation, const Make& make) {
    // Nearly all offers fail, and do so without the lock.
    if (!improves(value, violation)) return;
    const std::scoped_lock lock(mutex_);
    if (!improves(value, violation)) return;
    best_ = make();
    violation_ = violation;
    if (violation == 0) upper_ = value;
    Turn::count_gain();
    if (met()) count_proof();
  }

  [[nodiscard]] T best() {
    const std::scoped_lock lock(mutex_);
    return best_;
  }

 private:
  [[nodiscard]] bool improves(std::int64_t value, std::int64_t violation) const {
    return violation == 0 ? value < upper_ : violation < violation_;
  }

  T best_;
  std::atomic<std::int64_t> violation_{INT64_MAX};
};

}  // namespace loosen::search
