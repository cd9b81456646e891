#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace loosen::grounding {

using Tuple = std::span<const std::uint32_t>;

/// Numbers distinct tuples from 0. Flat and openly addressed, since a node-based map would dominate
/// grounding.
class TupleTable {
 public:
  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  /// Valid until the next insertion.
  Tuple operator[](std::size_t index) const {
    return {values_.data() + starts_[index], values_.data() + starts_[index + 1]};
  }

  [[nodiscard]] std::optional<std::uint32_t> find(Tuple tuple) const {
    const Slot slot = slots_[place_of(tuple, hash(tuple))];
    return slot == vacant ? std::nullopt : std::optional(index_in(slot));
  }

  /// The tuple's number, and whether it is new.
  std::pair<std::uint32_t, bool> insert(Tuple tuple) {
    const std::uint32_t code = hash(tuple);
    Slot& slot = slots_[place_of(tuple, code)];
    if (slot != vacant) return {index_in(slot), false};
    slot = slot_for(size(), code);
    values_.insert(values_.end(), tuple.begin(), tuple.end());
    starts_.push_back(static_cast<std::uint32_t>(values_.size()));
    if (2 * size() > slots_.size()) grow();
    return {size() - 1, true};
  }

 private:
  /// A tuple's number in the bits of `mask`, which has room for twice as many. The other bits are
  /// those of its hash, and spare most comparisons with other tuples.
  using Slot = std::uint32_t;
  static constexpr Slot vacant = UINT32_MAX;

  [[nodiscard]] std::uint32_t mask() const { return slots_.size() - 1; }
  [[nodiscard]] std::uint32_t index_in(Slot slot) const { return slot & mask(); }
  [[nodiscard]] Slot slot_for(std::uint32_t index, std::uint32_t code) const {
    return (code & ~mask()) | index;
  }

  /// Tuples over neighbouring objects land side by side, which saves most of the cache misses in a
  /// large table. The middle objects count by their distance from the last one, and the last one's
  /// low bits only move the slot along.
  static std::uint32_t hash(Tuple tuple) {
    constexpr std::uint32_t neighbours = 8;
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15U;
    constexpr unsigned folded_bits = 29;
    std::uint64_t code = 0;
    const auto mix = [&](std::uint32_t value) {
      code = ((code ^ code >> folded_bits) + value + 1) * golden_ratio;
    };
    mix(tuple.front());
    for (std::size_t i = 1; i + 1 < tuple.size(); ++i) mix(tuple[i] - tuple.back());
    if (tuple.size() > 1) mix(tuple.back() / neighbours);
    return static_cast<std::uint32_t>(code >> 32U) + tuple.back() % neighbours;
  }

  [[nodiscard]] std::size_t place_of(Tuple tuple, std::uint32_t code) const {
    for (std::size_t place = code;; ++place) {
      const Slot slot = slots_[place &= mask()];
      if (slot == vacant) return place;
      if (slot != slot_for(index_in(slot), code)) continue;
      const Tuple held = (*this)[index_in(slot)];
      if (std::equal(held.begin(), held.end(), tuple.begin(), tuple.end())) return place;
    }
  }

  void grow() {
    slots_.assign(2 * slots_.size(), vacant);
    for (std::uint32_t index = 0; index < size(); ++index) {
      const std::uint32_t code = hash((*this)[index]);
      std::size_t place = code & mask();
      while (slots_[place] != vacant) place = (place + 1) & mask();
      slots_[place] = slot_for(index, code);
    }
  }

  std::vector<std::uint32_t> values_;
  std::vector<std::uint32_t> starts_{0};
  std::vector<Slot> slots_ = std::vector<Slot>(64, vacant);
};

}  // namespace loosen::grounding
