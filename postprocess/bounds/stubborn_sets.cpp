#include "postprocess/bounds/stubborn_sets.h"

#include "postprocess/bounds/tuning.h"

namespace loosen::bounds {

StubbornSets::StubbornSets(const relaxed::Task& task) : task_(task) {
  const auto is_plain = [](const relaxed::Operator& op) { return op.conditional.empty(); };
  is_on_ = task.axioms.empty() && std::ranges::all_of(task.operators, is_plain);
  const auto by_literal = [&](relaxed::Literals relaxed::Operator::*part) {
    return Lists<OperatorIndex>(2 * task.atom_count(), [&](const auto& emit) {
      for (OperatorIndex op = 0; op < task.operators.size(); ++op) {
        for (const Literal literal : task.operators[op].*part) emit(literal, op);
      }
    });
  };
  makers_ = by_literal(&relaxed::Operator::effects);
  needers_ = by_literal(&relaxed::Operator::needs);
}

void StubbornSets::add(std::span<const OperatorIndex> operators) {
  for (const OperatorIndex op : operators) {
    if (std::exchange(is_stubborn_[op], 1) == 0) stubborn_.push_back(op);
  }
}

void StubbornSets::add_makers(Literal literal) {
  if (std::exchange(has_makers_[literal], 1) == 0) add(makers_[literal]);
}

void StubbornSets::add_needers(Literal literal) {
  if (std::exchange(has_needers_[literal], 1) == 0) add(needers_[literal]);
}

bool StubbornSets::add_makers_of_one_unmet(const relaxed::Literals& literals, StateView state) {
  std::optional<Literal> chosen;
  for (const Literal literal : literals) {
    if (holds(state, literal)) continue;
    if (has_makers_[literal] != 0) return true;
    if (!chosen || makers_[literal].size() < makers_[*chosen].size()) chosen = literal;
  }
  if (chosen) add_makers(*chosen);
  return chosen.has_value();
}

std::size_t StubbornSets::prune(StateView state, std::vector<OperatorIndex>& applicable) {
  if (!is_on_) return 0;
  has_makers_.assign(makers_.size(), 0);
  has_needers_.assign(makers_.size(), 0);
  is_stubborn_.assign(task_.operators.size(), 0);
  stubborn_.clear();
  add_makers_of_one_unmet(task_.goal, state);
  std::size_t kept = 0;
  for (std::size_t next = 0; next < stubborn_.size() && kept < applicable.size(); ++next) {
    const relaxed::Operator& op = task_.operators[stubborn_[next]];
    if (add_makers_of_one_unmet(op.needs, state)) continue;
    ++kept;
    for (const Literal need : op.needs) add_makers(negation(need));
    for (const Literal effect : op.effects) {
      add_makers(negation(effect));
      add_needers(negation(effect));
    }
  }
  offered_ += static_cast<double>(applicable.size());
  pruned_ += static_cast<double>(
      std::erase_if(applicable, [&](OperatorIndex op) { return is_stubborn_[op] == 0; }));
  if (++states_ == tuning::bounds::stubborn_trial_states)
    is_on_ = pruned_ >= tuning::bounds::least_stubborn_pruning * offered_;
  return 2 * stubborn_.size();
}

}  // namespace loosen::bounds
