#include "postprocess/bounds/landmark_cut.h"

#include "loosen/invariant.h"

namespace loosen::bounds {

LandmarkCut::LandmarkCut(const DeleteFreeTask& task)
    : task_(task), is_in_zone_(task.fact_count()), is_in_cut_(task.rules.size()) {
  for (Rule rule = 0; rule < task.owners.size(); ++rule)
    fresh_rules_.push_back({static_cast<std::uint32_t>(task.needs[rule].size())});
}

bool LandmarkCut::find(StateView state, std::vector<Cost>& costs, const OnLandmark& on_landmark) {
  explore(state, costs);
  if (h_max_[DeleteFreeTask::goal] == unreached) return false;
  while (h_max_[DeleteFreeTask::goal] > 0) {
    find_cut(costs);
    Cost price = endless;
    for (const OperatorIndex op : cut_) price = std::min(price, costs[op]);
    LOOSEN_ASSERT(!cut_.empty() && price > 0);
    for (const OperatorIndex op : cut_) costs[op] -= price;
    if (!on_landmark(cut_, price)) break;
    update(costs);
  }
  return true;
}

inline void LandmarkCut::offer(Rule rule, Cost value) {
  // A value that is capped is still above 0, which is all that soundness asks.
  value = std::min(value, endless);
  for (const Fact fact : task_.adds[rule]) {
    if (value >= h_max_[fact]) continue;
    h_max_[fact] = value;
    if (value == level_) {
      at_level_.push_back(fact);
    } else {
      heap_.push_back(std::uint64_t(value) << 32U | fact);
      std::ranges::push_heap(heap_, std::greater());
    }
  }
}

inline bool LandmarkCut::pop(Fact& fact) {
  if (!at_level_.empty()) {
    fact = at_level_.back();
    at_level_.pop_back();
    return true;
  }
  while (!heap_.empty()) {
    std::ranges::pop_heap(heap_, std::greater());
    fact = static_cast<Fact>(heap_.back());
    level_ = static_cast<Cost>(heap_.back() >> 32U);
    heap_.pop_back();
    steps_ += steps_a_pop;
    if (h_max_[fact] == level_) return true;
  }
  return false;
}

void LandmarkCut::explore(StateView state, const std::vector<Cost>& costs) {
  rules_ = fresh_rules_;
  h_max_.assign(task_.fact_count(), unreached);
  level_ = 0;
  at_level_.assign(1, DeleteFreeTask::truth);
  for (std::size_t index = 0; index < task_.basic_literals; ++index) {
    if (holds(state, task_.literals[index]))
      at_level_.push_back(DeleteFreeTask::first_literal + index);
  }
  for (const Fact fact : at_level_) h_max_[fact] = 0;
  for (Fact fact = 0; pop(fact);) {
    for (const Rule rule : task_.needers[fact]) {
      if (--rules_[rule].unmet > 0) continue;
      rules_[rule].supporter = fact;
      offer(rule, level_ + costs[task_.owners[rule]]);
    }
  }
  steps_ += task_.fact_count() + task_.needs.entries() + task_.adds.entries();
}

inline void LandmarkCut::renew_supporter(Rule rule, const std::vector<Cost>& costs) {
  Fact supporter = rules_[rule].supporter;
  const std::span<const Fact> needs = task_.needs[rule];
  for (const Fact need : needs) {
    if (h_max_[need] > h_max_[supporter]) supporter = need;
  }
  rules_[rule].supporter = supporter;
  offer(rule, h_max_[supporter] + costs[task_.owners[rule]]);
  steps_ += 2 * needs.size();
}

void LandmarkCut::update(const std::vector<Cost>& costs) {
  level_ = 0;
  for (const OperatorIndex op : cut_) {
    for (const Rule rule : task_.rules[op]) {
      if (rules_[rule].unmet == 0) renew_supporter(rule, costs);
    }
  }
  for (Fact fact = 0; pop(fact);) {
    const std::span<const Rule> needers = task_.needers[fact];
    for (const Rule rule : needers) {
      if (rules_[rule].supporter == fact && rules_[rule].unmet == 0) renew_supporter(rule, costs);
    }
    steps_ += needers.size();
  }
}

inline bool LandmarkCut::has_need_in_zone(Rule rule) const {
  return std::ranges::any_of(task_.needs[rule], [&](Fact need) { return is_in_zone_[need] != 0; });
}

void LandmarkCut::find_cut(const std::vector<Cost>& costs) {
  zone_.assign(1, DeleteFreeTask::goal);
  is_in_zone_[DeleteFreeTask::goal] = 1;
  entering_.clear();
  for (std::size_t next = 0; next < zone_.size(); ++next) {
    for (const Rule rule : task_.adders[zone_[next]]) {
      if (rules_[rule].unmet > 0) continue;
      if (costs[task_.owners[rule]] > 0) {
        entering_.push_back(rule);
      } else if (!has_need_in_zone(rule)) {
        const Fact supporter = rules_[rule].supporter;
        LOOSEN_ASSERT(h_max_[supporter] > 0);
        is_in_zone_[supporter] = 1;
        zone_.push_back(supporter);
      }
    }
  }
  cut_.clear();
  for (const Rule rule : entering_) {
    const OperatorIndex op = task_.owners[rule];
    if (is_in_cut_[op] != 0 || has_need_in_zone(rule)) continue;
    is_in_cut_[op] = 1;
    cut_.push_back(op);
  }
  steps_ += steps_a_pop * entering_.size();
  for (const OperatorIndex op : cut_) is_in_cut_[op] = 0;
  for (const Fact fact : zone_) is_in_zone_[fact] = 0;
}

}  // namespace loosen::bounds
