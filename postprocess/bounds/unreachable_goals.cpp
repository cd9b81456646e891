#include "postprocess/bounds/unreachable_goals.h"

#include "core/lists.h"
#include "postprocess/bounds/prover.h"
#include "postprocess/bounds/tuning.h"

namespace loosen::bounds {
namespace {

using GoalSet = std::vector<std::size_t>;

bool is_unreachable(const relaxed::Task& task, const std::vector<relaxed::NamedGoal>& goals,
                    const GoalSet& chosen, const SearchOptions& limits) {
  relaxed::Literals literals;
  for (const std::size_t goal : chosen)
    literals.insert(literals.end(), goals[goal].literals.begin(), goals[goal].literals.end());
  sort_unique(literals);
  const auto contradict = [](Literal one, Literal next) { return next == negation(one); };
  if (std::ranges::adjacent_find(literals, contradict) != literals.end()) return true;
  const auto with_goal = [&](const std::function<bool()>& /*should_stop*/) {
    relaxed::Task copy = task;
    copy.goal = literals;
    return copy;
  };
  Prover prover(with_goal, Objective::distance, 0, limits);
  prover.lower_upper(1);
  prover.finish(limits);
  return prover.met();
}

}  // namespace

std::vector<GoalSet> unreachable_goals(relaxed::Task task,
                                       const std::vector<relaxed::NamedGoal>& goals,
                                       const SearchOptions& options) {
  namespace tuned = tuning::bounds;
  task.offset = 0;
  for (relaxed::Operator& op : task.operators) op.cost = op.duration = op.release = 0;
  SearchOptions quiet = options;
  quiet.on_progress = nullptr;
  const SearchOptions::Budget whole = quiet.left();
  GoalSet rest = first_ids<std::size_t>(goals.size());
  if (!is_unreachable(task, goals, rest, quiet)) return {};
  const SearchOptions::Budget proof{whole.time - quiet.left().time, whole.work - quiet.left().work};
  const auto is_soon_proved = [&](const GoalSet& chosen) {
    const SearchOptions limits = std::max(quiet.share(tuned::time_for_fewer_goals, proof),
                                          quiet.share(tuned::least_goal_share, whole),
                                          [](const SearchOptions& one, const SearchOptions& other) {
                                            return one.deadline < other.deadline;
                                          });
    return !chosen.empty() && !quiet.expired() && is_unreachable(task, goals, chosen, limits);
  };

  std::vector<GoalSet> found;
  do {
    // It drops ever smaller runs of goals, for as long as the proof holds without them.
    GoalSet core = rest;
    for (std::size_t run = core.size(); run > 1;) {
      run = (run + 1) / 2;
      for (std::size_t first = 0; first < core.size() && !quiet.expired();) {
        GoalSet fewer = core;
        const auto begin = fewer.begin() + static_cast<std::ptrdiff_t>(first);
        fewer.erase(begin, begin + static_cast<std::ptrdiff_t>(std::min(run, core.size() - first)));
        if (is_soon_proved(fewer)) {
          core = std::move(fewer);
        } else {
          first += run;
        }
      }
    }
    std::erase_if(rest, [&](std::size_t goal) { return contains_sorted(core, goal); });
    found.push_back(std::move(core));
  } while (found.size() < tuned::most_goal_sets && is_soon_proved(rest));
  std::ranges::sort(found);
  return found;
}

}  // namespace loosen::bounds
