#include "postprocess/analysis/cuts.h"

#include <utility>

#include "core/uses.h"
#include "loosen/invariant.h"

namespace loosen::analysis {
namespace {

/// Orderings that every valid sequence has, and so every valid order. They concern a literal that
/// becomes true at most once:
///
/// - If it starts out false, its one producer precedes each consumer.
/// - If nothing produces it, each consumer precedes each threat. So it does if its one producer
///   precedes the threat, as it must if the threat consumes the literal too.
/// - If the goal needs it, each threat precedes its one producer, however it starts out.
void add_forced(std::span<const Use> uses, bool initially, bool is_goal, OrderBuilder& builder) {
  std::vector<StepId> producers;
  std::vector<StepId> readers;
  std::vector<StepId> depleters;
  std::vector<StepId> other_threats;
  for (const Use& use : uses) {
    if (use.produces) producers.push_back(use.step);
    if (use.consumes) (use.threatens ? depleters : readers).push_back(use.step);
    if (use.threatens && !use.consumes) other_threats.push_back(use.step);
  }
  if (producers.size() > 1) return;
  if (is_goal) {
    builder.add_all(depleters, producers);
    builder.add_all(other_threats, producers);
  }
  if (initially && !producers.empty()) return;
  builder.add_all(producers, readers);
  builder.add_all(producers, depleters);
  builder.add_all(readers, depleters);
  if (!producers.empty()) return;
  builder.add_all(readers, other_threats);
  builder.add_all(depleters, other_threats);
}

/// By length of a prefix of `sequence`, a linearisation: whether the order has all of the prefix
/// before all the rest. That is so exactly if each last step of the prefix has an arc to each first
/// step of the rest, since nothing can stand between two such steps.
std::vector<bool> ordered_prefixes(const Order& order, std::span<const StepId> sequence) {
  std::vector<bool> is_last(order.size());
  std::vector<bool> is_first(order.size());
  std::size_t lasts = 0;
  std::size_t firsts = 0;
  std::size_t arcs = 0;
  const auto count_among = [](std::span<const StepId> steps, const std::vector<bool>& flags) {
    return std::ranges::count_if(steps, [&](StepId step) { return flags[step]; });
  };
  const auto make_first = [&](StepId step) {
    is_first[step] = true;
    ++firsts;
    arcs += count_among(order.predecessors(step), is_last);
  };
  std::vector<std::size_t> waiting(order.size());
  for (const StepId step : sequence) {
    waiting[step] = order.predecessors(step).size();
    if (waiting[step] == 0) make_first(step);
  }

  std::vector<bool> is_ordered{true};
  for (const StepId step : sequence) {
    for (const StepId before : order.predecessors(step)) {
      if (!is_last[before]) continue;
      is_last[before] = false;
      --lasts;
      arcs -= count_among(order.successors(before), is_first);
    }
    is_first[step] = false;
    --firsts;
    is_last[step] = true;
    ++lasts;
    for (const StepId after : order.successors(step)) {
      if (--waiting[after] == 0) make_first(after);
    }
    is_ordered.push_back(arcs == lasts * firsts);
  }
  return is_ordered;
}

/// Goes through a valid sequence, and keeps track of the literals whose value may be another after
/// another valid order of the same prefix.
///
/// A value is certain if the last write follows, in every valid order, all the writes of the other
/// value. A true one is also certain if it is needed later, and no later step produces it.
class CutFinder {
 public:
  CutFinder(const Task& task, std::span<const StepId> sequence)
      : task_(task), sequence_(sequence), literals_(task.literal_count()) {
    for (std::size_t place = 0; place < sequence.size(); ++place) {
      const Step& step = task.steps[sequence[place]];
      for (const Literal literal : step.consumes) literals_[literal].needed_until = place + 1;
      for (const Literal literal : step.produces) literals_[literal].produced_until = place + 1;
    }
    for (const Literal literal : task.goal) literals_[literal].needed_until = sequence.size() + 1;
  }

  std::vector<Stretch> find(const Order& forced) {
    const std::vector<bool> is_ordered = ordered_prefixes(forced, sequence_);
    std::vector<Stretch> stretches;
    Stretch stretch;
    for (std::size_t length = 1; length <= sequence_.size(); ++length) {
      const StepId id = sequence_[length - 1];
      stretch.steps.push_back(id);
      for (const Literal literal : task_.steps[id].threatens) write(literal, id, false);
      for (const Literal literal : task_.steps[id].produces) write(literal, id, true);
      if (!is_ordered[length] || !settle(forced, length)) continue;
      stretch.goal = take_goal(length);
      stretches.push_back(std::exchange(stretch, {}));
    }
    // After the last step, all that is needed is the goal, and that is certain.
    LOOSEN_ASSERT(stretch.steps.empty());
    return stretches;
  }

 private:
  struct Write {
    StepId step;
    bool value = false;
  };
  struct History {
    /// Prefixes shorter than these leave out a step that needs it, or that produces it.
    std::size_t needed_until = 0;
    std::size_t produced_until = 0;
    /// Since the last ordered prefix. All earlier ones precede these in every valid order.
    std::vector<Write> writes;
    bool value = false;
    bool is_in_stretch = false;
    /// It is in doubt for prefixes shorter than this.
    std::size_t doubtful_until = 0;
  };

  void write(Literal literal, StepId step, bool value) {
    History& history = literals_[literal];
    if (history.writes.empty()) unsettled_.push_back(literal);
    if (!std::exchange(history.is_in_stretch, true)) in_stretch_.push_back(literal);
    history.writes.push_back({step, value});
    history.value = value;
  }

  /// At an ordered prefix. True if no literal is in doubt there.
  bool settle(const Order& forced, std::size_t length) {
    for (const Literal literal : std::exchange(unsettled_, {})) {
      History& history = literals_[literal];
      const Write last = history.writes.back();
      const bool is_certain = std::ranges::all_of(history.writes, [&](Write earlier) {
        return earlier.value == last.value || forced.before(earlier.step, last.step);
      });
      history.writes.clear();
      history.doubtful_until = is_certain ? 0 : history.needed_until;
      if (last.value)
        history.doubtful_until = std::min(history.doubtful_until, history.produced_until);
      if (!is_certain) doubtful_.push_back(literal);
    }
    while (!doubtful_.empty() && literals_[doubtful_.back()].doubtful_until <= length)
      doubtful_.pop_back();
    return doubtful_.empty();
  }

  std::vector<Literal> take_goal(std::size_t length) {
    std::vector<Literal> goal;
    for (const Literal literal : std::exchange(in_stretch_, {})) {
      History& history = literals_[literal];
      history.is_in_stretch = false;
      if (history.value && history.needed_until > length) goal.push_back(literal);
    }
    return goal;
  }

  const Task& task_;
  std::span<const StepId> sequence_;
  std::vector<History> literals_;
  /// Written since the last ordered prefix, and since the last cut.
  std::vector<Literal> unsettled_;
  std::vector<Literal> in_stretch_;
  /// All that are in doubt, and some that no longer are.
  std::vector<Literal> doubtful_;
};

}  // namespace

std::vector<Stretch> stretches_between_cuts(const Task& task, std::span<const StepId> sequence) {
  const Lists<Use> uses = uses_by_literal(task, sequence);
  const std::vector<bool> is_goal = goal_flags(task);
  OrderBuilder forced(task.size());
  try {
    for (const Literal literal : task.literals())
      add_forced(uses[literal], task.initial[literal], is_goal[literal], forced);
    return CutFinder(task, sequence).find(forced.build());
  } catch (const LimitExceeded&) {
    return {{{sequence.begin(), sequence.end()}, task.goal}};
  }
}

}  // namespace loosen::analysis
