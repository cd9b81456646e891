#pragma once

#include "core/bits.h"
#include "postprocess/search/state_store.h"

/// Sets of small integers as bare words, which is how a `StateStore` keeps them.
namespace loosen::search {

using PackedBits = std::vector<StateStore::Word>;

/// An empty set with room for this many.
[[nodiscard]] inline PackedBits packed_bits(std::size_t size) {
  return PackedBits(size / Bits::word_bits + 1);
}

[[nodiscard]] inline bool has_bit(StateStore::StateView words, std::size_t bit) {
  return (words[bit / Bits::word_bits] >> bit % Bits::word_bits & 1U) != 0;
}

template <class Range>
[[nodiscard]] bool has_all(StateStore::StateView words, const Range& bits) {
  return std::ranges::all_of(bits, [&](std::size_t bit) { return has_bit(words, bit); });
}

inline void put_bit(PackedBits& words, std::size_t bit, bool value) {
  const StateStore::Word mask = StateStore::Word{1} << bit % Bits::word_bits;
  StateStore::Word& word = words[bit / Bits::word_bits];
  word = value ? word | mask : word & ~mask;
}

}  // namespace loosen::search
