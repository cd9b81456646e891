#include "postprocess/analysis/mutexes.h"

#include "postprocess/search/tuning.h"

namespace loosen::analysis {

Mutexes::Mutexes(const Task& task, std::span<const StepId> sequence, const search::Bounds& bounds)
    : size_(task.literal_count()) {
  if (size_ > tuning::mutexes::most_literals) return;
  Bits needed(size_);
  for (const Literal literal : task.goal) needed.set(literal);
  for (const Step& step : task.steps) {
    for (const Literal literal : step.consumes) needed.set(literal);
  }
  Bits reached(size_);
  needed.for_each([&](std::size_t literal) {
    if (task.initial[literal]) reached.set(literal);
  });
  BitMatrix together = empty_matrix(size_);
  reached.for_each([&](std::size_t literal) { together[literal] = reached; });

  Bits after;
  Bits gained;
  for (bool changed = true; changed;) {
    changed = false;
    for (const StepId id : sequence) {
      if (bounds.should_stop()) return;
      const Step& step = task.steps[id];
      after = reached;
      for (const Literal literal : step.consumes) after &= together[literal];
      const bool may_apply =
          std::ranges::all_of(step.consumes, [&](Literal literal) { return after[literal]; });
      if (!may_apply) continue;
      for (const Literal literal : step.threatens) after.reset(literal);
      for (const Literal literal : step.produces) after.set(literal);
      for (const Literal literal : step.produces) {
        reached.set(literal);
        gained = after;
        gained -= together[literal];
        together[literal] |= gained;
        gained.for_each([&](std::size_t other) {
          together[other].set(literal);
          changed = true;
        });
      }
    }
  }
  for (const Literal literal : task.literals())
    together[literal] = needed[literal] ? needed - together[literal] : Bits(size_);
  excluded_ = std::move(together);
}

Bits Mutexes::excluded_by(std::span<const Literal> literals) const {
  Bits excluded(size_);
  if (empty()) return excluded;
  for (const Literal literal : literals) excluded |= excluded_[literal];
  return excluded;
}

}  // namespace loosen::analysis
