#include "postprocess/analysis/live_pairs.h"

#include "core/lists.h"

namespace loosen::analysis {

LivePairs::LivePairs(const Task& task)
    : task_(task),
      size_(task.literal_count() + 2 * task.size()),
      before_(task.size()),
      after_(task.size()) {
  Bits all(size_);
  for (std::size_t fact = 0; fact < size_; ++fact) all.set(fact);
  pairs_.assign(size_, all);
}

void LivePairs::describe_steps(const Structure& structure) {
  // The nearest are enough, since the pairs tell the rest.
  std::vector<Facts> around(task_.size());
  for (const StepId id : task_.step_ids()) {
    structure.for_each_direct_successor(id, [&](StepId next) {
      around[id].push_back(to_come(next));
      around[next].push_back(done(id));
    });
  }
  for (const StepId id : task_.step_ids()) {
    const Step& step = task_.steps[id];
    Facts& before = before_[id] = around[id];
    Facts& after = after_[id] = around[id];
    before.push_back(to_come(id));
    after.push_back(done(id));
    for (const Literal literal : step.consumes) {
      before.push_back(literal);
      if (!contains_sorted(step.threatens, literal)) after.push_back(literal);
    }
    after.insert(after.end(), step.produces.begin(), step.produces.end());
  }
}

Bits LivePairs::possible_with(const Facts& facts, const BitMatrix& pairs) const {
  Bits possible = pairs[facts.front()];
  for (const std::uint32_t fact : facts) possible &= pairs[fact];
  return possible;
}

LivePairs::Transition LivePairs::forwards(StepId step) const {
  const Step& own = task_.steps[step];
  Transition transition{
      &before_[step], {own.produces.begin(), own.produces.end()}, possible_after(step)};
  transition.gained.push_back(done(step));
  transition.admitted.reset(to_come(step));
  for (const Literal literal : own.threatens) transition.admitted.reset(literal);
  return transition;
}

/// What a step writes may have had either value before it.
LivePairs::Transition LivePairs::backwards(StepId step) const {
  const Step& own = task_.steps[step];
  Transition transition{&after_[step], {}, possible_before(step)};
  transition.admitted.reset(done(step));
  for (const auto* written : {&own.produces, &own.threatens}) {
    for (const Literal literal : *written) {
      if (transition.admitted[literal]) transition.gained.push_back(literal);
    }
  }
  transition.gained.push_back(to_come(step));
  return transition;
}

bool LivePairs::run(const Bits& first, const std::vector<Transition>& transitions,
                    const search::Bounds& bounds) {
  BitMatrix reached = empty_matrix(size_);
  first.for_each([&](std::size_t fact) { reached[fact] = first & pairs_[fact]; });
  Bits partners;
  for (bool changed = true; changed;) {
    changed = false;
    for (const Transition& transition : transitions) {
      if (bounds.should_stop()) return false;
      Bits far_side = possible_with(*transition.from, reached);
      const auto is_possible = [&](std::uint32_t fact) { return far_side[fact]; };
      if (!std::ranges::all_of(*transition.from, is_possible)) continue;
      far_side &= transition.admitted;
      for (const std::uint32_t fact : transition.gained) far_side.set(fact);
      for (const std::uint32_t fact : transition.gained) {
        partners = far_side;
        partners &= pairs_[fact];
        partners -= reached[fact];
        reached[fact] |= partners;
        partners.for_each([&](std::size_t other) {
          reached[other].set(fact);
          changed = true;
        });
      }
    }
  }
  const bool is_narrower = reached != pairs_;
  pairs_ = std::move(reached);
  return is_narrower;
}

bool LivePairs::narrow(const Structure& structure, const search::Bounds& bounds) {
  describe_steps(structure);
  std::vector<StepId> sequence = first_ids<StepId>(task_.size());
  // In this order, a run needs few passes.
  stable_sort_by(sequence, [&](StepId step) { return structure.earlier[step].count(); });

  Bits initial(size_);
  for (const Literal literal : task_.literals()) {
    if (task_.initial[literal]) initial.set(literal);
  }
  std::vector<Transition> transitions;
  for (const StepId step : sequence) {
    initial.set(to_come(step));
    transitions.push_back(forwards(step));
  }
  const bool is_narrower = run(initial, transitions, bounds);

  Facts goal(task_.goal.begin(), task_.goal.end());
  transitions.clear();
  for (auto step = sequence.rbegin(); step != sequence.rend(); ++step) {
    goal.push_back(done(*step));
    transitions.push_back(backwards(*step));
  }
  return run(possible_with(goal, pairs_), transitions, bounds) || is_narrower;
}

}  // namespace loosen::analysis
