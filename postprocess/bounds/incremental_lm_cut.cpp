#include "postprocess/bounds/incremental_lm_cut.h"

#include "postprocess/bounds/tuning.h"

namespace loosen::bounds {

void IncrementalLmCut::load(NodeIndex node, std::optional<OperatorIndex> without) {
  constexpr std::size_t operators_a_work = 12;
  left_ = task_.costs;
  sum_ = 0;
  for (std::size_t place = starts_[node]; place < starts_[node + 1]; ++place) {
    const Landmark landmark = landmarks_[held_[place]];
    const auto operators = std::span(operators_).subspan(landmark.first, landmark.size);
    if (without && contains_sorted(operators, *without)) continue;
    if (without) held_.push_back(held_[place]);
    for (const OperatorIndex op : operators) left_[op] -= landmark.price;
    sum_ += landmark.price;
    work_ += 3 + operators.size() / operators_a_work;
  }
}

Cost IncrementalLmCut::evaluate(StateView state, std::optional<Edge> edge, Cost enough) {
  const std::size_t old_operators = operators_.size();
  const std::size_t old_landmarks = landmarks_.size();
  if (edge) load(edge->parent, edge->op);
  if (!edge) left_ = task_.costs;
  const auto keep = [&](std::span<const OperatorIndex> cut, Cost price) {
    sum_ = std::min(sum_ + price, endless);
    if (sum_ >= enough) return false;
    held_.push_back(landmarks_.size());
    landmarks_.push_back({static_cast<std::uint32_t>(operators_.size()),
                          static_cast<std::uint32_t>(cut.size()), price});
    const auto first = operators_.insert(operators_.end(), cut.begin(), cut.end());
    std::sort(first, operators_.end());
    work_ += cutter_.take_work();
    return edge ? work_ < tuning::bounds::most_work_a_state : !is_over_();
  };
  if (!cutter_.find(state, left_, keep)) sum_ = endless;
  if (sum_ < enough) {
    loaded_ = starts_.size() - 1;
    starts_.push_back(held_.size());
  } else {
    loaded_.reset();
    operators_.resize(old_operators);
    landmarks_.resize(old_landmarks);
    held_.resize(starts_.back());
  }
  return sum_;
}

void IncrementalLmCut::open(NodeIndex node, StateView /*state*/) {
  if (std::exchange(loaded_, node) != node) load(node, std::nullopt);
}

Cost IncrementalLmCut::guess(OperatorIndex op, StateView /*parent*/, StateView /*child*/) {
  return sum_ - (task_.costs[op] - left_[op]);
}

std::size_t IncrementalLmCut::bytes() const {
  return (operators_.size() + held_.size() + starts_.size()) * sizeof(std::uint32_t) +
         landmarks_.size() * sizeof(Landmark);
}

}  // namespace loosen::bounds
