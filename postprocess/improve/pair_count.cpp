#include "postprocess/improve/pair_count.h"

#include <bit>
#include <utility>

namespace loosen::improving {

PairCount::PairCount(const Table& table)
    : table_(table), histories_(2 * table.atoms.size()), is_touched_(histories_.size()) {}

PairCount::History& PairCount::history(Literal literal) {
  History& found = histories_[literal];
  if (is_touched_[literal]) return found;
  is_touched_[literal] = true;
  touched_.push_back(literal);
  found.producer = none;
  found.consumers.clear();
  found.threats.clear();
  return found;
}

void PairCount::consume(Literal literal, std::uint32_t step, bool is_goal) {
  History& past = history(literal);
  if (!is_goal) past.consumers.push_back(step);
  if (past.producer == none) return;
  if (!is_goal) predecessors_[step].push_back(past.producer);
  if (std::exchange(past.is_protected, true)) return;
  Steps& before = predecessors_[past.producer];
  before.insert(before.end(), past.threats.begin(), past.threats.end());
}

void PairCount::order_numbers(const Operator& op, std::uint32_t step) {
  for (const operators::Touch touch : op.touches) {
    if (!table_.is_numeric[touch.atom]) continue;
    for (const auto& [earlier, other] : numeric_touches_) {
      if (other.atom == touch.atom && clash(other.mode, touch.mode))
        predecessors_[step].push_back(earlier);
    }
    numeric_touches_.emplace_back(step, touch);
  }
}

std::uint64_t PairCount::of(const Sequence& plan, Simulator& simulator) {
  footprints_.take(plan, simulator);
  for (const Literal literal : touched_) is_touched_[literal] = false;
  touched_.clear();
  numeric_touches_.clear();
  predecessors_.resize(std::max(predecessors_.size(), plan.size()));
  for (std::uint32_t step = 0; step < plan.size(); ++step) {
    Steps& before = predecessors_[step];
    before.clear();
    for (const Literal literal : footprints_.needs(step)) consume(literal, step, false);
    for (const Literal literal : footprints_.effects(step)) {
      History& undone = history(negation(literal));
      before.insert(before.end(), undone.consumers.begin(), undone.consumers.end());
      undone.threats.push_back(step);
      undone.producer = none;

      History& made = history(literal);
      const bool has_always_held = made.threats.empty() && holds(simulator.initial(), literal);
      if (made.producer != none || has_always_held) continue;
      made.producer = step;
      made.is_protected = false;
    }
    if (!table_[plan[step]].stages.empty()) order_numbers(table_[plan[step]], step);
  }
  for (const Literal literal : footprints_.needs(plan.size())) consume(literal, none, true);
  return closure(plan.size(), simulator);
}

std::uint64_t PairCount::closure(std::size_t steps, Simulator& simulator) {
  const std::size_t words = steps / word_bits + 1;
  ancestors_.assign(steps * words, 0);
  std::uint64_t pairs = 0;
  for (std::size_t step = 0; step < steps; ++step) {
    Word* own = &ancestors_[step * words];
    const Steps& before = predecessors_[step];
    // Later steps tend to come last, and to bring the earlier ones with them.
    for (auto other = before.rbegin(); other != before.rend(); ++other) {
      const Word bit = Word{1} << *other % word_bits;
      if (*other == step || (own[*other / word_bits] & bit) != 0) continue;
      own[*other / word_bits] |= bit;
      for (std::size_t word = 0; word < words; ++word)
        own[word] |= ancestors_[*other * words + word];
    }
    for (std::size_t word = 0; word < words; ++word) pairs += std::popcount(own[word]);
    simulator.work += 3 + words + before.size() / 4;
  }
  return pairs;
}

}  // namespace loosen::improving
