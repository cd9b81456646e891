#include "postprocess/makespan/gap_closing.h"

#include <utility>

#include "loosen/invariant.h"
#include "postprocess/makespan/probes.h"

namespace loosen::sequencing {
namespace {

/// 0, 1, 3, 7 and so on, short of overflow.
Time doubled(Time stride) {
  return 2 * std::min(stride, never / 2) + 1;
}

class GapCloser {
 public:
  GapCloser(const LowerBounds& bounds, Best& best)
      : bounds_(bounds), best_(best), quantum_(bounds.quantum()) {}

  /// False if the formulas are too large.
  bool take_turn(std::size_t turn) {
    const search::Turn counted(search::Technique::ordering_sat, best_.options());
    const Time high_limit = std::min(best_.upper() - quantum_, bounds_.horizon());
    const Time low_limit = choose_low_limit(high_limit);
    const bool is_high_turn = turn % 2 == 0 || low_limit >= high_limit;
    const Probe::Verdict verdict = is_high_turn ? advance_high(high_limit) : advance_low(low_limit);
    return verdict != Probe::Verdict::too_large;
  }

 private:
  /// Does any valid sequence end by `limit`?
  struct Question {
    Time limit = -1;
    std::unique_ptr<Probe> probe;
  };

  [[nodiscard]] Time choose_low_limit(Time high_limit) const {
    const Time lower = best_.lower();
    // A probe keeps what it has learnt, so its question stays for as long as it matters.
    if (lower <= low_.limit && low_.limit < high_limit) return low_.limit;
    const Time half_the_gap = (high_limit - lower) / quantum_ / 2;
    return lower + std::min(stride_, half_the_gap) * quantum_;
  }

  Probe::Verdict advance_high(Time limit) {
    if (low_.limit == limit) high_ = std::exchange(low_, {});
    return advance(high_, limit);
  }

  Probe::Verdict advance_low(Time limit) {
    namespace tuned = tuning::gap_closing;
    const Probe::Verdict verdict = advance(low_, limit);
    if (verdict == Probe::Verdict::none_exists) {
      const bool was_quick = open_turns_ < tuned::quick_turns;
      stride_ = was_quick ? doubled(stride_) : stride_ / 2;
      open_turns_ = 0;
    }
    if (verdict != Probe::Verdict::open) return verdict;
    ++open_turns_;
    const bool has_easier_question = limit > best_.lower();
    if (open_turns_ > tuned::most_turns && has_easier_question) {
      low_ = {};
      stride_ /= tuned::retreat_divisor;
      open_turns_ = 0;
    }
    return verdict;
  }

  Probe::Verdict advance(Question& question, Time limit) {
    if (question.limit != limit) {
      // The old formula goes first, as each may take hundreds of megabytes.
      question.probe.reset();
      question = {limit, ordering_probe(bounds_, limit, best_)};
    }
    if (!question.probe) return Probe::Verdict::too_large;
    const Probe::Verdict verdict = question.probe->advance();
    if (verdict == Probe::Verdict::none_exists) {
      LOOSEN_ASSERT(limit % quantum_ == 0);
      best_.raise_lower(limit >= bounds_.horizon() ? never : limit + quantum_);
    }
    return verdict;
  }

  const LowerBounds& bounds_;
  Best& best_;
  Time quantum_;
  Question high_;
  Question low_;
  /// In quanta above the lower bound.
  Time stride_ = 0;
  /// For how many turns the low question has had no answer.
  std::size_t open_turns_ = 0;
};

}  // namespace

void close_gap(const LowerBounds& bounds, Best& best, const search::Yield& yield) {
  namespace tuned = tuning::gap_closing;
  if (!is_on(search::Technique::ordering_sat, best.options())) return;
  GapCloser closer(bounds, best);
  for (std::size_t turn = 0;; ++turn) {
    const std::size_t slices =
        std::min(1 + tuned::more_slices_a_turn * turn, tuned::most_slices_a_turn);
    if (!yield(slices) || !closer.take_turn(turn)) return;
  }
}

}  // namespace loosen::sequencing
