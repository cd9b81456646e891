#include "postprocess/analysis/parts.h"

#include <boost/pending/disjoint_sets.hpp>

#include "postprocess/analysis/cuts.h"
#include "postprocess/analysis/subtask.h"
#include "postprocess/search/techniques.h"
#include "postprocess/search/tuning.h"

namespace loosen::analysis {
namespace {

/// The steps that atoms and resources connect, each group with its part of the goal.
std::vector<Stretch> independent_groups(const Task& task, std::span<const StepId> sequence) {
  const auto node_of = [&](Atom atom) { return task.size() + atom; };
  const std::size_t first_resource = task.size() + task.atoms.size();
  const std::size_t nodes = first_resource + task.resources.size();
  boost::disjoint_sets_with_storage<> connected(nodes);
  for (const StepId id : sequence) {
    const Step& step = task.steps[id];
    const std::size_t node = id;
    for (const auto* literals : {&step.consumes, &step.produces, &step.threatens}) {
      for (const Literal literal : *literals) connected.union_set(node, node_of(atom_of(literal)));
    }
    for (const Access access : step.accesses) connected.union_set(node, node_of(access.atom));
    for (const std::uint32_t resource : step.resources)
      connected.union_set(node, first_resource + resource);
  }

  std::vector<Stretch> groups;
  std::vector<std::optional<std::uint32_t>> group_of(nodes);
  for (const StepId step : sequence) {
    std::optional<std::uint32_t>& group = group_of[connected.find_set(std::size_t{step})];
    if (!group) {
      group = groups.size();
      groups.emplace_back();
    }
    groups[*group].steps.push_back(step);
  }
  for (const Literal literal : task.goal) {
    if (const auto group = group_of[connected.find_set(node_of(atom_of(literal)))])
      groups[*group].goal.push_back(literal);
  }
  return groups;
}

/// A release time is no time from the start of a stretch. A step that lasts 0 holds up the next
/// stretch for longer than it holds up the end of its own.
bool makespans_add_up(const Task& task) {
  return std::ranges::all_of(task.steps, [&](const Step& step) {
    return step.release == 0 && step.duration >= task.epsilon;
  });
}

class Splitter {
 public:
  Splitter(Objective objective, const SearchOptions& options)
      : objective_(objective), options_(options) {}

  /// Gives a whole part, and adds no piece, if there is no split. `ids` is by step of `task`.
  Part split(const Task& task, std::span<const StepId> sequence, std::span<const StepId> ids,
             std::size_t depth) {
    Part part{.size = task.size()};
    if (task.size() < 2 || depth == tuning::parts::most_depth || options_.expired()) return part;
    std::vector<Stretch> groups = independent_groups(task, sequence);
    const bool is_connected = groups.size() == 1;
    if (is_connected && (objective_ != Objective::makespan || makespans_add_up(task)))
      groups = stretches_between_cuts(task, sequence);
    if (groups.size() == 1) return part;

    part.kind = is_connected ? Part::Kind::consecutive : Part::Kind::independent;
    std::vector<bool> state = task.initial;
    for (const Stretch& group : groups) {
      Piece piece{subtask(task, group.steps, state, group.goal)};
      for (const StepId id : group.steps) {
        piece.steps.push_back(ids[id]);
        for (const Literal literal : task.steps[id].threatens) state[literal] = false;
        for (const Literal literal : task.steps[id].produces) state[literal] = true;
      }
      Part& smaller = part.parts.emplace_back(
          split(piece.task, first_ids<StepId>(piece.task.size()), piece.steps, depth + 1));
      if (smaller.kind != Part::Kind::whole) continue;
      smaller.piece = pieces.size();
      pieces.push_back(std::move(piece));
    }
    return part;
  }

  std::vector<Piece> pieces;

 private:
  Objective objective_;
  const SearchOptions& options_;
};

}  // namespace

Parts split_into_parts(const Task& task, std::span<const StepId> sequence, Objective objective,
                       const SearchOptions& options) {
  // Whether a schedule can meet its deadlines is left to one search of the whole.
  const auto has_deadline = [](const Step& step) { return step.deadline != never; };
  if (!is_on(search::Technique::decomposition, options)) return {{.size = task.size()}};
  const search::Turn turn(search::Technique::decomposition, options);
  if (objective == Objective::makespan && std::ranges::any_of(task.steps, has_deadline))
    return {{.size = task.size()}};
  Splitter splitter(objective, options);
  Part root = splitter.split(task, sequence, first_ids<StepId>(task.size()), 0);
  return {std::move(root), std::move(splitter.pieces)};
}

}  // namespace loosen::analysis
