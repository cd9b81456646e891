#pragma once

#include "postprocess/analysis/structure.h"

namespace loosen::flow {

using Sequence = std::vector<StepId>;
using KindId = Id<struct KindTag>;

/// All the steps, in as few kinds as there can be. Each kind keeps the order of `valid`.
[[nodiscard]] std::vector<Sequence> identical_steps(const Task& task, const Sequence& valid);

/// The steps of a task by *kind*: those of one kind differ only in their ids.
struct Kinds {
  /// `disjoint` has pairs of steps that never share a slot.
  Kinds(const analysis::Structure& structure, const BitMatrix& disjoint,
        std::vector<Sequence> by_kind);

  [[nodiscard]] std::size_t size() const { return steps.size(); }
  [[nodiscard]] Ids<KindId> ids() const { return Ids<KindId>(size()); }
  [[nodiscard]] const Step& step(KindId kind) const { return task.steps[steps[kind].front()]; }
  /// The first to start of the last `remaining` steps of a kind.
  [[nodiscard]] StepId next_step(KindId kind, std::size_t remaining) const {
    return steps[kind][steps[kind].size() - remaining];
  }

  const Task& task;
  /// By kind, in the order in which they start.
  std::vector<Sequence> steps;
  std::vector<KindId> of_step;
  /// By step: those that are known to precede it directly.
  std::vector<Sequence> predecessors;
  /// By kind: those that may share a slot with it, which may include itself.
  BitMatrix may_overlap;
  /// By kind: literals that are true just before each of its steps, false just before, and false
  /// just after, in every valid sequence that keeps the structure's orderings. A projection does
  /// not know the orderings, nor what it has forgotten, and gets some of both back from these.
  BitMatrix true_before;
  BitMatrix false_before;
  BitMatrix false_after;
};

}  // namespace loosen::flow
