#include "postprocess/orderings/pair_counter.h"

#include "core/bits.h"

namespace loosen::orderings {
namespace {

inline void unite(std::uint64_t* into, const std::uint64_t* from, std::size_t words) {
  for (std::size_t word = 0; word < words; ++word) into[word] |= from[word];
}

}  // namespace

inline void PairCounter::Sets::add(std::size_t set, const std::uint64_t* members) {
  const std::size_t words = words_;
  std::uint64_t* const bits = &bits_[set * words];
  const std::uint64_t kept = is_filled_[set] != 0 ? ~std::uint64_t{0} : 0;
  is_filled_[set] = 1;
  for (std::size_t word = 0; word < words; ++word) bits[word] = (bits[word] & kept) | members[word];
}

inline void PairCounter::Sets::add_to(std::uint64_t* members, std::size_t set) const {
  if (is_filled_[set] != 0) unite(members, &bits_[set * words_], words_);
}

PairCounter::PairCounter(const Task& task)
    : task_(task),
      words_((task.size() + Bits::word_bits - 1) / Bits::word_bits),
      is_goal_(task.literal_count()),
      initial_(task.initial.begin(), task.initial.end()),
      consumers_(task.literal_count(), words_),
      threats_(task.literal_count(), words_),
      closures_((task.size() + 1) * words_) {
  for (const Literal literal : task.goal) is_goal_[literal] = 1;
  std::size_t products = 0;
  for (const Step& step : task.steps) products += step.produces.size();
  is_in_use_.resize(products);
}

void PairCounter::find_products_in_use(std::span<const StepId> sequence) {
  is_needed_ = is_goal_;
  std::uint8_t* const is_needed = is_needed_.data();
  std::uint8_t* is_in_use = is_in_use_.data() + is_in_use_.size();
  for (auto id = sequence.rbegin(); id != sequence.rend(); ++id) {
    const Step& step = task_.steps[*id];
    is_in_use -= step.produces.size();
    std::uint8_t* next = is_in_use;
    for (const Literal literal : step.produces) *next++ = is_needed[literal];
    for (const Literal literal : step.threatens) is_needed[literal] = 0;
    for (const Literal literal : step.consumes) is_needed[literal] = 1;
  }
}

std::int64_t PairCounter::count(std::span<const StepId> sequence) {
  find_products_in_use(sequence);
  holds_ = initial_;
  supplier_.assign(task_.literal_count(), task_.size());
  consumers_.clear();
  threats_.clear();
  const std::size_t words = words_;
  std::uint8_t* const holds = holds_.data();
  const std::uint8_t* is_in_use = is_in_use_.data();
  std::int64_t pairs = 0;
  for (const StepId id : sequence) {
    const Step& step = task_.steps[id];
    std::uint64_t* const closure = &closures_[id * words];
    std::fill_n(closure, words, 0);
    for (const Literal literal : step.consumes)
      unite(closure, &closures_[supplier_[literal] * words], words);
    for (const Literal literal : step.threatens) consumers_.add_to(closure, literal);
    for (const Literal literal : step.produces) {
      const bool is_needed = *is_in_use++ != 0;
      if (holds[literal] != 0) continue;
      holds[literal] = 1;
      supplier_[literal] = id;
      if (is_needed) threats_.add_to(closure, literal);
    }
    for (std::size_t word = 0; word < words; ++word) pairs += std::popcount(closure[word]);

    closure[id / Bits::word_bits] |= std::uint64_t{1} << (id % Bits::word_bits);
    for (const Literal literal : step.consumes) consumers_.add(literal, closure);
    for (const Literal literal : step.threatens) {
      holds[literal] = 0;
      threats_.add(literal, closure);
    }
  }
  return pairs;
}

}  // namespace loosen::orderings
