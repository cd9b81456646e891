#pragma once

#include "postprocess/analysis/structure.h"

namespace loosen::analysis {

/// What can be true together in a *live* state: one that a valid sequence of all the steps passes
/// through. It is the h² test of mutexes.h, with two things added that a plan has and a planning
/// task has not: each step runs exactly once, and some orderings are known.
///
/// A *fact* is a literal, "this step is done" or "this step is to come". Just before a step, its
/// conditions hold, it is to come, and so are its known successors, while its known predecessors
/// are done. The test runs forwards from the initial state, and then backwards from the goal with
/// every step done. A live state is reached in both directions, so by induction each run collects
/// all its pairs, even if it admits only pairs that the runs before it have collected.
///
/// A run that is stopped changes nothing.
class LivePairs {
 public:
  explicit LivePairs(const Task& task);

  /// One run in each direction, among the sequences that keep the structure's orderings. Those
  /// contain the orderings of any earlier call. True if it rules out another pair.
  bool narrow(const Structure& structure, const search::Bounds& bounds);

  /// The facts that may be true just before a step, and just after it. A literal is its own number.
  [[nodiscard]] Bits possible_before(StepId step) const {
    return possible_with(before_[step], pairs_);
  }
  [[nodiscard]] Bits possible_after(StepId step) const {
    return possible_with(after_[step], pairs_);
  }
  [[nodiscard]] std::size_t done(std::size_t step) const { return task_.literal_count() + step; }
  [[nodiscard]] std::size_t to_come(std::size_t step) const { return done(task_.size() + step); }

 private:
  using Facts = std::vector<std::uint32_t>;

  /// A step, as one direction sees it.
  struct Transition {
    const Facts* from = nullptr;
    /// What may be true on the far side whatever held on the near one, and what may be true there
    /// at all.
    Facts gained;
    Bits admitted;
  };

  void describe_steps(const Structure& structure);
  [[nodiscard]] Bits possible_with(const Facts& facts, const BitMatrix& pairs) const;
  [[nodiscard]] Transition forwards(StepId step) const;
  [[nodiscard]] Transition backwards(StepId step) const;
  bool run(const Bits& first, const std::vector<Transition>& transitions,
           const search::Bounds& bounds);

  const Task& task_;
  std::size_t size_;
  /// By step: what is sure to be true.
  std::vector<Facts> before_;
  std::vector<Facts> after_;
  /// Symmetric. A fact that can be true at all is paired with itself.
  BitMatrix pairs_;
};

}  // namespace loosen::analysis
