#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace loosen::search {

/// Numbers the distinct states of one search from 0.
class StateStore {
 public:
  using Word = std::uint64_t;
  using StateView = std::span<const Word>;

  StateStore(std::size_t words, std::size_t most_bytes) : words_(words), most_bytes_(most_bytes) {}

  void clear() {
    states_.clear();
    slots_.assign(first_slots, {});
    size_ = 0;
  }
  /// `other_bytes` are what the search holds beside its nodes.
  [[nodiscard]] bool is_full(std::size_t other_bytes = 0) const {
    return size_ * (words_ * sizeof(Word) + bytes_a_node) + other_bytes >= most_bytes_;
  }
  /// Valid until the next insertion.
  StateView operator[](std::size_t index) const { return {&states_[index * words_], words_}; }

  /// The state's number, and whether it is new.
  std::pair<std::uint32_t, bool> insert(StateView state) {
    const std::uint32_t code = hash(state);
    std::size_t place = code & (slots_.size() - 1);
    for (; slots_[place].index != vacant; place = (place + 1) & (slots_.size() - 1)) {
      const Slot slot = slots_[place];
      if (slot.code == code && std::ranges::equal((*this)[slot.index], state))
        return {slot.index, false};
    }
    slots_[place] = {size_, code};
    states_.insert(states_.end(), state.begin(), state.end());
    if (2 * ++size_ > slots_.size()) grow();
    return {size_ - 1, true};
  }

 private:
  static constexpr std::uint32_t vacant = UINT32_MAX;
  static constexpr std::size_t first_slots = 64;
  /// What the table and a search keep beside each state.
  static constexpr std::size_t bytes_a_node = 96;

  struct Slot {
    std::uint32_t index = vacant;
    std::uint32_t code = 0;
  };

  static std::uint32_t hash(StateView state) {
    constexpr Word golden_ratio = 0x9E3779B97F4A7C15U;
    Word code = 0;
    for (const Word word : state) code = (code ^ code >> 32U ^ word) * golden_ratio;
    return ((code ^ code >> 32U) * golden_ratio) >> 32U;
  }

  void grow() {
    const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
    for (const Slot slot : old) {
      if (slot.index == vacant) continue;
      std::size_t place = slot.code & (slots_.size() - 1);
      while (slots_[place].index != vacant) place = (place + 1) & (slots_.size() - 1);
      slots_[place] = slot;
    }
  }

  std::size_t words_;
  std::size_t most_bytes_;
  std::vector<Word> states_;
  std::vector<Slot> slots_ = std::vector<Slot>(first_slots);
  std::uint32_t size_ = 0;
};

}  // namespace loosen::search
