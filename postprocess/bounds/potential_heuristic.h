#pragma once

#include "postprocess/bounds/heuristic.h"
#include "postprocess/bounds/operator_counting.h"

namespace loosen::bounds {

/// The greatest of some potential functions. It is far weaker than the linear program that they
/// come from, but takes a few additions a state. Now and then it solves the program for a state of
/// the search, and keeps the function if that beats the others there. Without a program it is
/// blind.
class PotentialHeuristic : public Heuristic {
 public:
  PotentialHeuristic(const SearchTask& task, std::unique_ptr<OperatorCounting> counting);

  Cost evaluate(StateView state, std::optional<Edge> edge, Cost enough) override;
  void open(NodeIndex node, StateView state) override;
  Cost guess(OperatorIndex op, StateView parent, StateView child) override;
  [[nodiscard]] std::size_t bytes() const override {
    return open_landmarks_.size() * sizeof(search::StateStore::Word);
  }
  std::uint64_t take_work() override { return work_ - std::exchange(work_taken_, work_); }

 private:
  using Values = std::vector<std::int64_t>;

  [[nodiscard]] StateView open_landmarks_of(NodeIndex node) const;
  /// Sets `values_` for a state whose open landmarks are `open_`.
  void compute(StateView state);
  void add_weights(std::size_t feature, std::int64_t sign, Values& values);
  [[nodiscard]] Cost greatest(const Values& values) const;
  void learn(StateView state);

  const SearchTask& task_;
  std::unique_ptr<OperatorCounting> counting_;
  std::size_t atoms_;
  std::size_t landmarks_;
  /// By operator: those that it is in.
  Lists<std::uint32_t> landmarks_of_;
  /// By feature, and then by function.
  std::vector<std::int64_t> weights_;
  /// By function.
  Values constants_;
  Values denominators_;
  /// The same number of words for each node.
  std::vector<search::StateStore::Word> open_landmarks_;
  std::optional<NodeIndex> loaded_;
  PackedBits open_;
  Values values_;
  Values child_values_;
  std::uint64_t work_ = 0;
  std::uint64_t work_taken_ = 0;
  std::uint64_t learning_work_ = 0;
};

}  // namespace loosen::bounds
