#include "postprocess/blocks/units.h"

#include "postprocess/search/tuning.h"

namespace loosen::blocks {

Unit Summariser::operator()(std::vector<const Unit*> children) {
  Unit whole{.children = std::move(children), .first = SIZE_MAX, .steps = 0};
  const auto set = [&](Literal literal, Effect effect) {
    if (effects_[literal] == Effect::untouched) touched_.push_back(literal);
    effects_[literal] = effect;
  };
  for (const Unit* child : whole.children) {
    for (const Literal literal : child->consumes) {
      if (effects_[literal] != Effect::untouched) continue;
      whole.consumes.push_back(literal);
      set(literal, Effect::read);
    }
    for (const Literal literal : child->threatens) set(literal, Effect::threatened);
    for (const Literal literal : child->produces) set(literal, Effect::produced);
    whole.first = std::min(whole.first, child->first);
    whole.last = std::max(whole.last, child->last);
    whole.steps += child->steps;
    work += child->consumes.size() + child->threatens.size() + child->produces.size();
  }
  std::sort(whole.consumes.begin(), whole.consumes.end());
  std::sort(touched_.begin(), touched_.end());
  for (const Literal literal : touched_) {
    if (effects_[literal] == Effect::produced) whole.produces.push_back(literal);
    if (effects_[literal] == Effect::threatened) whole.threatens.push_back(literal);
    effects_[literal] = Effect::untouched;
  }
  work += tuning::block_search::work::sorted_literal * touched_.size() +
          tuning::block_search::work::call;
  touched_.clear();
  return whole;
}

}  // namespace loosen::blocks
