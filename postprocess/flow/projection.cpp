#include "postprocess/flow/projection.h"

#include <array>

#include "loosen/invariant.h"
#include "postprocess/search/state_store.h"

namespace loosen::flow {
namespace {

/// A bit for each entry of the pattern.
using Mask = std::uint64_t;

struct Knowledge {
  Mask is_true = 0;
  Mask is_false = 0;
};

struct ProjectedStep {
  Knowledge before;
  Mask produces = 0;
  Mask threatens = 0;
  Mask false_after = 0;
};

class Projector {
 public:
  Projector(const Kinds& kinds, const Pattern& pattern) : kinds_(kinds), pattern_(pattern) {
    LOOSEN_ASSERT(pattern.size() <= largest_pattern);
    for (const KindId kind : kinds.ids()) {
      const Step& step = kinds.step(kind);
      steps_.push_back(
          {{mask_of_set(kinds.true_before[kind]), mask_of_set(kinds.false_before[kind])},
           mask_of_list(step.produces),
           mask_of_list(step.threatens),
           mask_of_set(kinds.false_after[kind])});
    }
    for (std::size_t bit = 0; bit < pattern.size(); ++bit) {
      const Tracked& entry = pattern[bit];
      const Mask guarded =
          mask_where([&](const Tracked& other) { return other.guard == entry.literal; });
      if (!entry.guard && guarded != 0) guards_.emplace_back(Mask{1} << bit, guarded);
    }
  }

  /// Stops once there are more than `most`.
  std::size_t find_states(std::size_t most) {
    const Mask initial = mask_of_set(kinds_.task.initial);
    number_of(forgetting({initial, mask_where([](const Tracked&) { return true; }) & ~initial}));
    for (std::size_t next = 0; next < states_.size() && states_.size() <= most; ++next) {
      for (const ProjectedStep& step : steps_) {
        if (const std::optional<Knowledge> state = after(step, states_[next])) number_of(*state);
      }
    }
    return states_.size();
  }

  std::optional<Projection> project(std::size_t most_slots_a_state) {
    most_slots_ = most_slots_a_state * find_states(SIZE_MAX);
    const Mask goal = mask_of_list(kinds_.task.goal);
    Projection projection;
    for (std::uint32_t state = 0; state < states_.size(); ++state) {
      if ((states_[state].is_false & goal) == 0) projection.goal_states.push_back(state);
      projection.first_slot.push_back(projection.slots.size());
      Bits applicable(kinds_.size());
      for (const KindId kind : kinds_.ids()) {
        if (after(steps_[kind], states_[state])) applicable.set(kind);
      }
      add_wider_slots({state, state, {}}, applicable, projection.slots);
    }
    projection.first_slot.push_back(projection.slots.size());
    if (projection.slots.size() > most_slots_) return std::nullopt;
    return projection;
  }

 private:
  template <class Test>
  [[nodiscard]] Mask mask_where(const Test& test) const {
    Mask mask = 0;
    for (std::size_t bit = 0; bit < pattern_.size(); ++bit)
      mask |= test(pattern_[bit]) ? Mask{1} << bit : 0;
    return mask;
  }

  template <class Set>
  [[nodiscard]] Mask mask_of_set(const Set& literals) const {
    return mask_where([&](const Tracked& entry) { return literals[entry.literal]; });
  }

  [[nodiscard]] Mask mask_of_list(const std::vector<Literal>& sorted) const {
    return mask_where([&](const Tracked& entry) { return contains_sorted(sorted, entry.literal); });
  }

  [[nodiscard]] Knowledge forgetting(Knowledge state) const {
    Mask forgotten = 0;
    for (const auto& [guard, guarded] : guards_)
      forgotten |= (state.is_true & guard) == 0 ? guarded : 0;
    return {state.is_true & ~forgotten, state.is_false & ~forgotten};
  }

  /// Nothing if the step cannot run in the state.
  [[nodiscard]] std::optional<Knowledge> after(const ProjectedStep& step, Knowledge state) const {
    state.is_true |= step.before.is_true;
    state.is_false |= step.before.is_false;
    if ((state.is_true & state.is_false) != 0) return std::nullopt;
    state.is_true = (state.is_true & ~step.threatens) | step.produces;
    state.is_false = ((state.is_false | step.threatens) & ~step.produces) | step.false_after;
    if ((state.is_true & state.is_false) != 0) return std::nullopt;
    return forgetting(state);
  }

  std::uint32_t number_of(Knowledge state) {
    const auto [number, is_new] = numbers_.insert(std::array{state.is_true, state.is_false});
    if (is_new) states_.push_back(state);
    return number;
  }

  /// Steps that share a slot commute, so each can also run after the others.
  void add_wider_slots(const Projection::Slot& slot, const Bits& candidates,
                       std::vector<Projection::Slot>& slots) {
    Bits from_here = candidates;
    candidates.for_each([&](std::size_t index) {
      const KindId kind(index);
      const std::optional<Knowledge> state = after(steps_[kind], states_[slot.to]);
      const bool has_more = std::ranges::count(slot.kinds, kind) < std::ssize(kinds_.steps[kind]);
      if (state && has_more && slots.size() <= most_slots_) {
        Projection::Slot wider = slot;
        wider.to = number_of(*state);
        wider.kinds.push_back(kind);
        slots.push_back(wider);
        add_wider_slots(wider, from_here & kinds_.may_overlap[kind], slots);
      }
      from_here.reset(kind);
    });
  }

  const Kinds& kinds_;
  const Pattern& pattern_;
  /// By kind.
  std::vector<ProjectedStep> steps_;
  /// A guard, and what it guards.
  std::vector<std::pair<Mask, Mask>> guards_;
  std::vector<Knowledge> states_;
  search::StateStore numbers_{2, SIZE_MAX};
  std::size_t most_slots_ = 0;
};

}  // namespace

std::optional<Projection> project(const Kinds& kinds, const Pattern& pattern,
                                  std::size_t most_slots_a_state) {
  return Projector(kinds, pattern).project(most_slots_a_state);
}

std::size_t count_states(const Kinds& kinds, const Pattern& pattern, std::size_t most) {
  return Projector(kinds, pattern).find_states(most);
}

}  // namespace loosen::flow
