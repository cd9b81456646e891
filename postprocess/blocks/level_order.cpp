#include "postprocess/blocks/level_order.h"

#include <bit>

#include "postprocess/search/tuning.h"

namespace loosen::blocks {

LevelOrder::LiteralState& LevelOrder::touch(Literal literal) {
  LiteralState& state = states_[literal];
  if (!state.touched) touched_.push_back(literal);
  state.touched = true;
  return state;
}

void LevelOrder::mark_wanted(const Level& level) {
  for (const Literal literal : level.goal) touch(literal).wanted = true;
  for (auto unit = level.units.rbegin(); unit != level.units.rend(); ++unit) {
    const std::vector<Literal>& produces = (*unit)->produces;
    for (auto literal = produces.rbegin(); literal != produces.rend(); ++literal)
      wanted_.push_back(touch(*literal).wanted ? 1 : 0);
    for (const Literal literal : (*unit)->threatens) touch(literal).wanted = false;
    for (const Literal literal : (*unit)->consumes) touch(literal).wanted = true;
    const std::size_t literals =
        produces.size() + (*unit)->threatens.size() + (*unit)->consumes.size();
    work += tuning::block_search::work::linked_literal * literals + words_;
  }
}

inline void LevelOrder::order(std::size_t first, std::size_t second) {
  if (before(first, second)) return;
  reverses_ = reverses_ || (*units_)[first]->first > (*units_)[second]->last;
  const std::uint64_t* from = &rows_[first * words_];
  std::uint64_t* to = &rows_[second * words_];
  const std::size_t used = (first_bit_[first + 1] + 63) / 64;
  for (std::size_t word = 0; word < used; ++word) to[word] |= from[word];
  work += used / tuning::block_search::work::merged_words_a_unit;
}

void LevelOrder::link(const Unit& unit, std::size_t position) {
  const auto after_all = [&](const std::vector<std::uint32_t>& others) {
    for (auto other = others.rbegin(); other != others.rend(); ++other) order(*other, position);
    work += others.size();
  };
  for (const Literal literal : unit.consumes) {
    LiteralState& state = states_[literal];
    if (state.producer >= 0) order(state.producer, position);
    state.consumers.push_back(position);
  }
  for (const Literal literal : unit.threatens) {
    LiteralState& state = states_[literal];
    after_all(state.consumers);
    state.threats.push_back(position);
    state.holds = false;
  }
  for (const Literal literal : unit.produces) {
    LiteralState& state = states_[literal];
    if (!state.holds && wanted_.back() != 0) {
      after_all(state.threats);
      state.threats.clear();
      state.consumers.clear();
      state.producer = static_cast<int>(position);
    }
    state.holds = true;
    wanted_.pop_back();
  }
}

std::uint64_t LevelOrder::compute(const Level& level) {
  units_ = &level.units;
  reverses_ = false;
  first_bit_.assign(1, 0);
  for (const Unit* unit : level.units) first_bit_.push_back(first_bit_.back() + unit->steps);
  words_ = first_bit_.back() / 64 + 1;
  rows_.assign(words_ * level.units.size(), 0);
  mark_wanted(level);
  for (const Literal literal : level.initial) touch(literal).holds = true;

  std::uint64_t pairs = 0;
  for (std::size_t position = 0; position < level.units.size(); ++position) {
    const Unit& unit = *level.units[position];
    std::uint64_t* row = &rows_[position * words_];
    for (std::size_t bit = first_bit_[position]; bit < first_bit_[position + 1]; ++bit)
      row[bit / 64] |= std::uint64_t{1} << (bit % 64);
    link(unit, position);
    std::size_t steps = 0;
    for (std::size_t word = 0; word < words_; ++word) steps += std::popcount(row[word]);
    pairs += (steps - unit.steps) * unit.steps + unit.inner_pairs;
  }
  for (const Literal literal : touched_) {
    LiteralState& state = states_[literal];
    state.holds = state.wanted = state.touched = false;
    state.producer = -1;
    state.consumers.clear();
    state.threats.clear();
  }
  work += tuning::block_search::work::cleared_literal * touched_.size();
  work += first_bit_.back() + tuning::block_search::work::call;
  touched_.clear();
  return reverses_ ? not_a_deordering : std::min(pairs, not_a_deordering);
}

std::vector<std::size_t> LevelOrder::predecessors(std::size_t position) const {
  std::vector<std::size_t> direct;
  for (std::size_t other = position; other-- > 0;) {
    if (before(other, position) &&
        std::none_of(direct.rbegin(), direct.rend(),
                     [&](std::size_t between) { return before(other, between); })) {
      direct.push_back(other);
    }
  }
  return direct;
}

}  // namespace loosen::blocks
