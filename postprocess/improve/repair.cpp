#include "postprocess/improve/repair.h"

#include "postprocess/improve/tuning.h"

namespace loosen::improving {

Repair::Repair(Workshop& shop, BestFirst& search)
    : shop_(shop),
      search_(search),
      focus_(shop.catalogue),
      timeline_(shop.table),
      is_decided_(shop.table.atoms.size()) {}

void Repair::begin(const Taste& taste, std::vector<ObjectId> objects) {
  constexpr std::size_t all_agents_one_in = 4;
  constexpr std::size_t any_place_one_in = 4;
  taste_ = taste;
  objects_ = std::move(objects);
  keeps_needs_ = shop_.random.coin();
  goes_there_ = !shop_.random.one_in(any_place_one_in);
  first_breadth_ =
      shop_.random.one_in(all_agents_one_in) ? Focus::Breadth::agents : Focus::Breadth::chosen;
  expansions_ = static_cast<std::size_t>(shop_.random.factor(tuning::improve::repair_expansions));
  most_work_ = static_cast<std::uint64_t>(shop_.random.factor(tuning::improve::repair_work));
  failures_ = 0;
  plan_.clear();
  state_ = shop_.machine.initial();
  timeline_.clear();
}

bool Repair::take(OperatorId op) {
  if (!shop_.machine.apply(op, state_)) return false;
  plan_.push_back(op);
  if (taste_.waiting_weight > 0) timeline_.place(shop_.table[op], shop_.machine.outcome());
  return true;
}

bool Repair::take_alike(OperatorId op) {
  if (take(op)) return true;
  const std::optional<Literal> purpose = shop_.catalogue.purpose(op);
  if (!purpose || holds(state_, *purpose)) return false;
  focus_.breadth = Focus::Breadth::chosen;
  focus_on(shop_.table[op].call.arguments);
  shop_.machine.work += shop_.catalogue.achievers(*purpose).size() / 2;
  return std::ranges::any_of(shop_.catalogue.achievers(*purpose), [&](OperatorId other) {
    return other != taste_.banned && all_hold(state_, shop_.table[other].needs) &&
           focus_.allows(other) && take(other);
  });
}

bool Repair::take_when_ready(std::span<const OperatorId> guide) {
  constexpr std::size_t most_waiting = 64;
  // Looking for a like step is dear, and behind a long queue seldom of use.
  constexpr std::size_t short_queue = 6;
  const bool takes_alike = shop_.random.coin();
  Sequence waiting;
  const auto try_step = [&](OperatorId op) {
    const bool may_differ =
        takes_alike && waiting.size() <= short_queue && !shop_.catalogue.is_means(op);
    return may_differ ? take_alike(op) : take(op);
  };
  for (const OperatorId op : guide) {
    if (!try_step(op)) {
      waiting.push_back(op);
      if (waiting.size() > most_waiting) return false;
      continue;
    }
    for (auto next = waiting.begin(); next != waiting.end();) {
      if (!try_step(*next++)) continue;
      waiting.erase(next - 1);
      next = waiting.begin();
    }
  }
  return reaches_goal();
}

bool Repair::follow(std::span<const OperatorId> guide) {
  for (std::size_t step = 0; step < guide.size(); ++step) {
    if (take(guide[step]) || shop_.catalogue.is_means(guide[step])) continue;
    if (mend(guide.subspan(step))) continue;
    if (++failures_ >= tuning::improve::most_failed_repairs) return false;
  }
  return true;
}

/// The first step of the guide does not apply.
bool Repair::mend(std::span<const OperatorId> guide) {
  const Operator& op = shop_.table[guide.front()];
  const std::optional<Literal> purpose = shop_.catalogue.purpose(guide.front());
  if (purpose && holds(state_, *purpose)) return true;
  if (take_alike(guide.front())) return true;
  focus_on(op.call.arguments);
  if (!purpose) {
    operators::Condition target{op.needs};
    if (!op.stages.empty()) target.formulas = op.stages.front().condition.formulas;
    return reach(target, expansions_) && take(guide.front());
  }
  if (goes_there_ && reach_positions(op) && take_alike(guide.front())) return true;

  operators::Condition target{{*purpose}};
  is_decided_.clear();
  for (const Literal literal : op.effects) is_decided_.add(atom_of(literal));
  add_kept(guide.subspan(1), target);
  return reach(target, expansions_);
}

/// This needs only the means, and so is far cheaper than a search for the purpose.
bool Repair::reach_positions(const Operator& op) {
  operators::Condition target{op.needs};
  std::erase_if(target.literals, [&](Literal need) { return !shop_.catalogue.is_position(need); });
  return !all_hold(state_, target.literals) && reach(target, expansions_);
}

/// Positions are left to be mended when they are needed.
void Repair::add_kept(std::span<const OperatorId> rest, operators::Condition& target) {
  const auto keep = [&](Literal literal) {
    if (holds(state_, literal) && !shop_.catalogue.is_position(literal))
      target.literals.push_back(literal);
  };
  for (const OperatorId id : rest) {
    for (const Literal need : shop_.table[id].needs) {
      if (is_decided_.add(atom_of(need)) && keeps_needs_) keep(need);
    }
    for (const Literal effect : shop_.table[id].effects) is_decided_.add(atom_of(effect));
  }
  for (const Literal goal : shop_.table.goal.literals) {
    if (is_decided_.add(atom_of(goal))) keep(goal);
  }
  shop_.machine.work += rest.size();
}

void Repair::focus_on(std::span<const ObjectId> objects) {
  focus_.clear();
  focus_.add(objects_);
  focus_.add(objects);
}

/// If the objects in focus are not enough, it tries with more.
bool Repair::reach(const operators::Condition& target, std::size_t most_expansions) {
  constexpr float greed = 3;
  for (const auto breadth : {Focus::Breadth::chosen, Focus::Breadth::agents, Focus::Breadth::all}) {
    if (breadth < first_breadth_) continue;
    focus_.breadth = breadth;
    const std::optional<Sequence> path = search_.find({.start = state_,
                                                       .target = target,
                                                       .focus = focus_,
                                                       .taste = taste_,
                                                       .timeline = &timeline_,
                                                       .greed = greed,
                                                       .looks_ahead = true,
                                                       .most_expansions = most_expansions,
                                                       .most_work = most_work_});
    if (path) return std::ranges::all_of(*path, [&](OperatorId op) { return take(op); });
    if (!search_.has_run_dry()) break;
  }
  return false;
}

bool Repair::achieve(Literal goal, std::span<const OperatorId> rest) {
  if (holds(state_, goal)) return true;
  focus_on(shop_.table.atoms[atom_of(goal)].arguments);
  operators::Condition target{{goal}};
  is_decided_.clear();
  add_kept(rest, target);
  return reach(target, tuning::improve::goal_expansion_factor * expansions_);
}

std::vector<Literal> Repair::open_goals() {
  std::vector<Literal> open = shop_.table.goal.literals;
  std::erase_if(open, [&](Literal goal) { return holds(state_, goal); });
  shop_.random.shuffle(open);
  return open;
}

bool Repair::finish() {
  for (const Literal goal : open_goals()) {
    if (!shop_.catalogue.is_position(goal) && !achieve(goal)) return false;
  }
  if (reaches_goal()) return true;
  focus_on({});
  for (const Literal goal : open_goals()) focus_.add(shop_.table.atoms[atom_of(goal)].arguments);
  return reach(shop_.table.goal, tuning::improve::goal_expansion_factor * expansions_);
}

std::optional<Sequence> Repair::complete(std::span<const OperatorId> guide) {
  if (!follow(guide) || !finish()) return std::nullopt;
  return plan_;
}

}  // namespace loosen::improving
