#pragma once

#include <deque>

#include "postprocess/bounds/heuristic.h"
#include "postprocess/bounds/landmark_cut.h"

namespace loosen::bounds {

/// LM-cut that goes on from the parent's landmarks (Pommerening and Helmert 2013). A plan from a
/// child is one from its parent once the operator is put before it. So each landmark of the parent
/// that lacks the operator is one of the child, and only a few more have to be found. The sum of
/// their prices is the guess.
class IncrementalLmCut : public Heuristic {
 public:
  /// In a large task even the root takes long. Once `is_over` says so, its estimate ends early.
  IncrementalLmCut(const SearchTask& task, std::function<bool()> is_over)
      : task_(task), is_over_(std::move(is_over)), cutter_(task.delete_free) {}

  Cost evaluate(StateView state, std::optional<Edge> edge, Cost enough) override;
  void open(NodeIndex node, StateView state) override;
  Cost guess(OperatorIndex op, StateView parent, StateView child) override;
  [[nodiscard]] std::size_t bytes() const override;
  std::uint64_t take_work() override { return cutter_.take_work() + std::exchange(work_, 0); }

 private:
  struct Landmark {
    /// In `operators_`.
    std::uint32_t first = 0;
    std::uint32_t size = 0;
    Cost price = 0;
  };

  /// Sets `left_` and `sum_` by the node's landmarks that lack the operator. With an operator, it
  /// also notes those as the next node's.
  void load(NodeIndex node, std::optional<OperatorIndex> without);

  const SearchTask& task_;
  std::function<bool()> is_over_;
  LandmarkCut cutter_;
  /// Each landmark's are sorted.
  std::vector<OperatorIndex> operators_;
  std::deque<Landmark> landmarks_;
  /// The landmarks of one node after another, and where each node's begin.
  std::deque<std::uint32_t> held_;
  std::deque<std::uint32_t> starts_{0};
  /// What the landmarks of the `loaded_` node leave of each cost, and their prices together.
  std::optional<NodeIndex> loaded_;
  std::vector<Cost> left_;
  Cost sum_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace loosen::bounds
