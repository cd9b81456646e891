#include "postprocess/analysis/subtask.h"

#include <array>
#include <optional>
#include <tuple>
#include <unordered_map>

#include "core/lists.h"

namespace loosen::analysis {
namespace {

struct AtomUse {
  /// By sign.
  std::array<bool, 2> needed{};
  std::array<bool, 2> threatened{};
  std::optional<Mode> mode;
  bool clashes = false;
  std::optional<Atom> renamed;
};

}  // namespace

Task subtask(const Task& task, std::span<const StepId> steps, const std::vector<bool>& initial,
             std::span<const Literal> goal) {
  std::unordered_map<std::size_t, AtomUse> uses;
  for (const Literal literal : goal) uses[atom_of(literal)].needed.at(literal % 2) = true;
  for (const StepId id : steps) {
    const Step& step = task.steps[id];
    for (const Literal literal : step.consumes)
      uses[atom_of(literal)].needed.at(literal % 2) = true;
    for (const Literal literal : step.threatens)
      uses[atom_of(literal)].threatened.at(literal % 2) = true;
    for (const Access access : step.accesses) {
      AtomUse& use = uses[access.atom];
      use.clashes = use.clashes || (use.mode && clash(*use.mode, access.mode));
      use.mode = access.mode;
    }
  }

  Task result{.resources = task.resources, .epsilon = task.epsilon, .exact = task.exact};
  const auto renamed = [&](Atom atom, AtomUse& use) {
    if (!use.renamed) {
      use.renamed = result.add_atom("");
      for (const bool value : {true, false})
        result.initial[literal_of(*use.renamed, value)] = initial[literal_of(atom, value)];
    }
    return *use.renamed;
  };
  const auto relevant = [&](std::span<const Literal> literals) {
    std::vector<Literal> kept;
    for (const Literal literal : literals) {
      const auto entry = uses.find(atom_of(literal));
      if (entry == uses.end()) continue;
      AtomUse& use = entry->second;
      if (!use.needed.at(literal % 2) || (initial[literal] && !use.threatened.at(literal % 2)))
        continue;
      kept.push_back(literal_of(renamed(atom_of(literal), use), is_positive(literal)));
    }
    sort_unique(kept);
    return kept;
  };
  result.steps.reserve(steps.size());
  for (const StepId id : steps) {
    const Step& step = task.steps[id];
    std::vector<Access> accesses;
    for (const Access access : step.accesses) {
      AtomUse& use = uses[access.atom];
      if (use.clashes) accesses.push_back({renamed(access.atom, use), access.mode});
    }
    std::sort(accesses.begin(), accesses.end());
    result.steps.push_back({"", relevant(step.consumes), relevant(step.produces),
                            relevant(step.threatens), std::move(accesses), step.duration, step.cost,
                            step.number, step.release, step.deadline, step.resources});
  }
  result.goal = relevant(goal);
  return result;
}

Task simplified(const Task& task) {
  return subtask(task, first_ids<StepId>(task.size()), task.initial, task.goal);
}

std::vector<std::optional<StepId>> sole_producers(const Task& task) {
  std::vector<std::optional<StepId>> sole(task.literal_count());
  std::vector<bool> supplied = task.initial;
  for (const StepId step : task.step_ids()) {
    for (const Literal literal : task.steps[step].produces) {
      sole[literal] = supplied[literal] ? std::nullopt : std::optional(step);
      supplied[literal] = true;
    }
  }
  return sole;
}

std::vector<std::vector<StepId>> symmetry_classes(const Task& task, std::vector<StepId> sequence) {
  const auto key = [&](StepId id) {
    const Step& step = task.steps[id];
    return std::tie(step.consumes, step.produces, step.threatens, step.accesses, step.duration,
                    step.release, step.deadline, step.resources);
  };
  stable_sort_by(sequence, key);
  std::vector<std::vector<StepId>> classes;
  for (auto first = sequence.begin(); first != sequence.end();) {
    const auto last =
        std::find_if(first, sequence.end(), [&](StepId step) { return key(step) != key(*first); });
    if (last - first > 1) classes.emplace_back(first, last);
    first = last;
  }
  return classes;
}

}  // namespace loosen::analysis
