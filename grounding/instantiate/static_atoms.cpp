#include "grounding/instantiate/static_atoms.h"

#include <utility>

namespace loosen::grounding {

bool StaticAtoms::holds(Tuple atom, std::size_t level) {
  const std::uint32_t index = atoms_.insert(atom).first;
  values_.resize(atoms_.size(), Value::unknown);
  askers_.resize(atoms_.size());
  if (values_[index] == Value::is_true) return true;
  if (values_[index] == Value::is_false) return false;
  if (innermost_ != nullptr && innermost_->level == level) {
    if (values_[index] == Value::unknown) meet(*innermost_, index);
    std::vector<std::uint32_t>& askers = askers_[index];
    if (askers.empty() || askers.back() != innermost_->current)
      askers.push_back(innermost_->current);
    return false;
  }

  Question question{level};
  meet(question, index);
  Question* const outer = std::exchange(innermost_, &question);
  try {
    settle(question);
  } catch (...) {
    innermost_ = outer;
    close(question, Value::unknown);
    throw;
  }
  innermost_ = outer;
  close(question, Value::is_false);
  return values_[index] == Value::is_true;
}

void StaticAtoms::meet(Question& question, std::uint32_t atom) {
  values_[atom] = Value::false_so_far;
  question.met.push_back(atom);
  question.to_try.push_back(atom);
}

void StaticAtoms::settle(Question& question) {
  while (!question.to_try.empty()) {
    const std::uint32_t index = question.to_try.back();
    question.to_try.pop_back();
    if (values_[index] == Value::is_true) continue;
    question.current = index;
    const Tuple atom = atoms_[index];
    if (!derives_({atom.begin(), atom.end()})) continue;
    values_[index] = Value::is_true;
    question.to_try.insert(question.to_try.end(), askers_[index].begin(), askers_[index].end());
  }
}

void StaticAtoms::close(const Question& question, Value unproved) {
  for (const std::uint32_t atom : question.met) {
    if (values_[atom] != Value::is_true) values_[atom] = unproved;
    askers_[atom] = std::vector<std::uint32_t>();
  }
}

}  // namespace loosen::grounding
