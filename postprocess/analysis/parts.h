#pragma once

#include "core/task.h"
#include "postprocess/search_options.h"

namespace loosen::analysis {

/// Some steps of a task, and how they fall into smaller parts that can be solved apart.
///
/// *Independent* parts share no atom and no resource. A step's conditions then depend on its own
/// part alone, so an order is valid exactly if it is valid on each part, and nothing is gained by
/// ordering two parts. Their ordered pairs add up, and the longest sets the makespan.
///
/// *Consecutive* parts are separated by cuts (cuts.h): every valid order has all of one before all
/// of the next, and the state between them is known. Their makespans add up, and so do their
/// ordered pairs, together with all pairs across two parts.
///
/// In both cases valid sequences of the parts, one after another, are a valid sequence of the
/// whole.
struct Part {
  enum class Kind : std::uint8_t { whole, independent, consecutive };

  Kind kind = Kind::whole;
  std::size_t size = 0;
  /// Unless it is whole: two or more.
  std::vector<Part> parts{};
  /// If it is whole: its place in `Parts::pieces`.
  std::size_t piece = 0;
};

/// A part that is not split any further, as a task of its own. The order of its ids is valid.
struct Piece {
  Task task;
  /// By step of `task`: its id in the task that was split.
  std::vector<StepId> steps;
};

struct Parts {
  Part root;
  /// In an order in which they can run. Empty if the root is whole.
  std::vector<Piece> pieces;
};

/// Splits a task that `simplified` has made, given a valid sequence. For the makespan, it keeps to
/// splits under which times simply add up. Near-linear. Once the options expire, it splits no more.
[[nodiscard]] Parts split_into_parts(const Task& task, std::span<const StepId> sequence,
                                     Objective objective, const SearchOptions& options);

}  // namespace loosen::analysis
