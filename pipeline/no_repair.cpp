#include "pipeline/no_repair.h"

#include "grounding/relax/task_relaxation.h"
#include "output/phrases.h"
#include "postprocess/bounds/tuning.h"
#include "postprocess/bounds/unreachable_goals.h"

namespace loosen::pipeline {
namespace {

using GoalTexts = std::vector<std::string>;

std::vector<GoalTexts> goals_out_of_reach(const grounding::Draft& broken,
                                          const SearchOptions& limits) try {
  auto [task, goals] = in_turn(search::Technique::relaxed_task, limits, [&] {
    return grounding::relax_steps(broken, tuning::bounds::most_actions,
                                  [&] { return limits.expired(); });
  });
  std::vector<GoalTexts> sets;
  for (const auto& places : bounds::unreachable_goals(std::move(task), goals, limits)) {
    GoalTexts& texts = sets.emplace_back();
    for (const std::size_t place : places) texts.push_back(goals[place].text);
  }
  return sets;
} catch (const relaxed::NoBound&) {
  return {};
}

std::string proof_text(const grounding::Draft& broken, const std::vector<GoalTexts>& sets) {
  constexpr std::size_t most_named = 8;
  const bool forbids =
      std::ranges::count(broken.rules->problem.patterns, parser::SideRule::Kind::forbid,
                         &parser::SideRule::kind) > 0;
  std::string text =
      forbids ? "no plan exists, at least without a forbidden step:" : "no plan exists:";
  for (const GoalTexts& goals : sets) {
    text += sets.size() == 1 ? " " : "\n  ";
    text += goals.size() == 1 ? "the goal " + goals.front() + " cannot be reached"
                              : "the goals " + output::names_in_prose(goals, most_named) +
                                    " cannot be reached together";
  }
  return text;
}

}  // namespace

NoRepair no_repair(const grounding::Draft& broken, const FailedSearch& search,
                   const SearchOptions& limits) {
  const grounding::UserRules& rules = *broken.rules;
  if (std::vector<GoalTexts> sets = goals_out_of_reach(broken, limits); !sets.empty())
    return NoRepair(proof_text(broken, sets), true, sets);
  std::string text = limits.is_interrupted() ? "no plan was found before the interrupt"
                     : search.is_out_of_time
                         ? "no plan was found in the time"
                         : "no plan was found, and the search has nothing more to try";
  text += "; there may be one";
  if (!rules.knows_all_patterns) {
    text += "\nOnly its own actions were tried, since " + broken.ground.file() +
            " has rules for those only; give its --constraints and --non-concurrent again.";
  } else if (!broken.ground.is_temporal() && rules.knows_only_written_actions()) {
    text += "\nOnly its own actions were tried, since " + broken.ground.file() +
            " gives the durations of those only; --durations can give more.";
  } else if (!broken.ground.is_temporal() &&
             !rules.has_durations(grounding::LoadOptions::Durations::cost) &&
             (rules.problem.options.durations_of ||
              std::ranges::any_of(rules.problem.patterns, &parser::SideRule::gives_durations))) {
    text += "\nAn action for which your durations have no entry was not tried.";
  }
  if (!search.obstacle.empty())
    text += "\nSome actions were not tried, since " + search.obstacle + ".";
  if (!search.broken_rule.empty())
    text += "\nIt found valid steps that break your rules. With those steps, " + search.broken_rule;
  return NoRepair(text);
}

}  // namespace loosen::pipeline
