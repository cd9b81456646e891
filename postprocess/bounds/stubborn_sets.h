#pragma once

#include "postprocess/bounds/state_space.h"

namespace loosen::bounds {

/// Leaves out orders of operators that do not bear on each other, by strong stubborn sets in their
/// atom-centric form (Röger et al. 2020).
///
/// A set is *stubborn* in a state if it has all makers of some unmet goal; for each of its
/// operators that does not apply, all makers of one unmet need; and for each that does, all that
/// undo its needs or effects, or whose needs it undoes. Every plan has an operator of the set. The
/// first such one applies already, and can be moved to the front without changing the plan's cost
/// or outcome. So only the set's operators need to be tried.
///
/// It prunes nothing if the task has axioms or conditional effects, or once it has not paid.
class StubbornSets {
 public:
  explicit StubbornSets(const relaxed::Task& task);

  /// Not for a goal state. Gives its work.
  std::size_t prune(StateView state, std::vector<OperatorIndex>& applicable);

 private:
  void add_makers(Literal literal);
  void add_needers(Literal literal);
  /// False if all hold.
  bool add_makers_of_one_unmet(const relaxed::Literals& literals, StateView state);
  void add(std::span<const OperatorIndex> operators);

  const relaxed::Task& task_;
  bool is_on_ = false;
  /// By literal.
  Lists<OperatorIndex> makers_;
  Lists<OperatorIndex> needers_;
  std::vector<std::uint8_t> has_makers_;
  std::vector<std::uint8_t> has_needers_;
  std::vector<std::uint8_t> is_stubborn_;
  std::vector<OperatorIndex> stubborn_;
  std::size_t states_ = 0;
  double offered_ = 0;
  double pruned_ = 0;
};

}  // namespace loosen::bounds
