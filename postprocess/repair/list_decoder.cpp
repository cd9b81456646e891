#include "postprocess/repair/list_decoder.h"

#include <queue>
#include <set>
#include <utility>

#include "core/lists.h"
#include "postprocess/repair/tuning.h"

namespace loosen::salvaging {

ListDecoder::ListDecoder(const operators::Table& table, std::size_t running)
    : simulator(table),
      table_(table),
      running_(running),
      scheduler_(table),
      waiting_(2 * table.atoms.size()),
      held_since_(2 * table.atoms.size()) {}

/// An item that lacks a literal waits for it. One that fails by a formula is tried again after each
/// step, as long as there are few of those.
PriorityList ListDecoder::applicable_order(const PriorityList& list) {
  std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>> woken;
  const auto wake = [&](std::vector<std::uint32_t>& places) {
    for (const std::uint32_t place : places) woken.push(place);
    places.clear();
  };
  std::vector<std::uint32_t> stuck;
  std::vector<Literal> awaited;
  planning::State state = simulator.initial();
  PriorityList order;
  for (std::uint32_t next = 0; next < list.size() || !woken.empty();) {
    const std::uint32_t place = woken.empty() ? next++ : woken.top();
    if (!woken.empty()) woken.pop();
    const operators::Operator& op = operator_of(list[place]);
    if (simulator.apply(table_.plan[list[place]], state)) {
      order.push_back(list[place]);
      for (const Literal literal : op.effects) wake(waiting_[literal]);
      for (const operators::Effect* effect : simulator.outcome().fired) {
        for (const Literal literal : effect->literals) wake(waiting_[literal]);
      }
      if (stuck.size() <= tuning::salvage::most_stuck_items) wake(stuck);
    } else if (puts_off) {
      const auto lacked = std::ranges::find_if(
          op.needs, [&](Literal need) { return !planning::holds(state, need); });
      if (lacked != op.needs.end()) awaited.push_back(*lacked);
      (lacked != op.needs.end() ? waiting_[*lacked] : stuck).push_back(place);
    }
  }
  for (const Literal literal : awaited) waiting_[literal].clear();
  return order;
}

bool ListDecoder::drop_unfinished(const PriorityList& order, PriorityList& list) const {
  std::set<std::optional<StepId>> open;
  for (const Item item : order) {
    const operators::Part part = operator_of(item).part;
    if (part == operators::Part::start) open.insert(table_.plan_steps[item]);
    // An end may close the start of another step of its action, and then both are unfinished.
    if (part == operators::Part::end && open.erase(table_.plan_steps[item]) == 0)
      open.insert(table_.plan_steps[item]);
  }
  return std::erase_if(list, [&](Item item) { return open.contains(table_.plan_steps[item]); }) > 0;
}

bool ListDecoder::schedule(const PriorityList& order, Decoded& decoded) {
  decoded = {.last_state = simulator.initial()};
  for (const operators::DueGoal& goal : table_.due_goals) held_since_[goal.literal].reset();
  bool may_go_on = true;
  for (const Item item : order) {
    const operators::Operator& op = operator_of(item);
    const auto index = static_cast<std::uint32_t>(decoded.placed.size());
    for (const Literal literal : op.effects) {
      if (!planning::holds(decoded.last_state, literal)) held_since_[literal] = index;
    }
    simulator.apply(table_.plan[item], decoded.last_state);
    simulator.work += op.touches.size();
    const bool begins_step = op.part == operators::Part::whole || op.part == operators::Part::start;
    const bool resumes_step = begins_step && is_running(item);
    planning::Outcome outcome = simulator.outcome();
    for (const operators::Effect* effect : outcome.fired) {
      for (const Literal literal : effect->literals) held_since_[literal] = index;
    }
    if (resumes_step && !overruns.empty())
      outcome.duration += overruns[table_.plan_steps[item].value()];

    const double lateness_before = scheduler_.lateness();
    const planning::ListScheduler::Ready start = scheduler_.place(op, outcome);
    const double lateness =
        resumes_step ? to_units(start.time) : scheduler_.lateness() - lateness_before;
    decoded.placed.push_back({item, start, scheduler_.duration()});
    decoded.lateness += lateness;
    if (lateness > 0) decoded.late.push_back(index);
    // Another round would start it later.
    if (lateness > 0 && is_running(item)) may_go_on = false;
    if (!begins_step) continue;
    ++(resumes_step ? decoded.running_steps : decoded.steps);
    decoded.summed_starts += to_units(start.time);
  }
  return may_go_on;
}

void ListDecoder::judge_goals(Decoded& decoded) {
  std::vector<Literal> late_literals;
  for (const auto& [literal, due] : table_.due_goals) {
    const std::optional<std::uint32_t> index = held_since_[literal];
    if (!index || !planning::holds(decoded.last_state, literal)) continue;
    const Decoded::Placed& achiever = decoded.placed[*index];
    const bool is_whole = operator_of(achiever.item).part == operators::Part::whole;
    const Time reached = achiever.start.time + (is_whole ? achiever.duration : 0);
    if (reached <= due) continue;
    late_literals.push_back(literal);
    decoded.late_for_goals.push_back(*index);
    decoded.lateness += to_units(reached - due);
  }
  sort_unique(late_literals);
  const auto is_late = [&](Literal literal) { return contains_sorted(late_literals, literal); };
  for (const operators::Condition& goal : table_.goal_parts) {
    decoded.goals.push_back(!simulator.satisfies(decoded.last_state, goal) ? Reach::lost
                            : std::ranges::any_of(goal.literals, is_late)  ? Reach::late
                                                                           : Reach::on_time);
  }
  simulator.work += table_.goal_parts.size();
}

Decoded ListDecoder::decode(PriorityList list) {
  PriorityList order = applicable_order(list);
  while (drop_unfinished(order, list)) order = applicable_order(list);
  Decoded decoded;
  scheduler_.clear();
  while (schedule(order, decoded) && scheduler_.starts_over()) {
  }
  judge_goals(decoded);
  return decoded;
}

}  // namespace loosen::salvaging
