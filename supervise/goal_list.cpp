#include "supervise/goal_list.h"

namespace loosen::supervise {
namespace {

const std::string& text_of(const LiveGoal& live) {
  return live.goal.text;
}

std::string why_lost(const LiveGoal& goal, bool recovers, bool is_hopeless) {
  if (goal.served == Reach::late) {
    const Time due = std::ranges::min(goal.goal.due_atoms, {}, &grounding::DueAtom::time).time;
    return "it will be reached, but not by its deadline of " + format_time(due);
  }
  if (!recovers) return "the steps that are left do not reach it";
  return is_hopeless
             ? "no plan reaches it, at least with the other goals and without a forbidden step"
             : "no plan for it was found";
}

}  // namespace

std::vector<LiveGoal>& GoalList::all() {
  if (goals_) return *goals_;
  std::vector<LiveGoal>& goals = goals_.emplace();
  for (const grounding::Goal& goal : mission_.goals()) goals.push_back({goal});
  return goals;
}

bool GoalList::has(const std::string& text) {
  return std::ranges::count(all(), text, text_of) > 0;
}

bool GoalList::has_late_one() const {
  return goals_ && std::ranges::count(*goals_, Reach::late, &LiveGoal::served) > 0;
}

std::vector<std::string> GoalList::lost() const {
  std::vector<std::string> texts;
  if (!goals_) return texts;
  for (const LiveGoal& goal : *goals_) {
    if (goal.served != Reach::on_time) texts.push_back(goal.goal.text);
  }
  return texts;
}

void GoalList::drop(const std::string& text) {
  std::erase_if(all(), [&](const LiveGoal& live) { return live.goal.text == text; });
}

bool GoalList::add(const grounding::Goal& goal) {
  const auto known = std::ranges::find(all(), goal.text, text_of);
  if (known != all().end()) return std::exchange(known->served, known->possible) != known->possible;
  all().push_back({goal});
  return false;
}

void GoalList::serve_by(const Outline& outline, Reply& reply) {
  for (std::size_t index = 0; index < outline.goals.size(); ++index) {
    LiveGoal& goal = all()[index];
    const std::string& text = goal.goal.text;
    const Reach before = std::exchange(goal.served, outline.goals[index]);
    // An earlier plan of the same reply may have said otherwise.
    if (goal.served < before) {
      const auto [cause, is_new] = reply.why_lost.insert_or_assign(
          text, why_lost(goal, mission_.options.recover, outline.hopeless_goals.contains(index)));
      if (is_new) reply.goals_lost.push_back(text);
      std::erase(reply.goals_regained, text);
    } else if (goal.served == Reach::on_time && before != Reach::on_time) {
      if (reply.why_lost.erase(text) == 0) reply.goals_regained.push_back(text);
      std::erase(reply.goals_lost, text);
    }
  }
}

}  // namespace loosen::supervise
