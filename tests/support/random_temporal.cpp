#include "support/random_temporal.h"

#include <bit>
#include <map>

#include "support/executor.h"
#include "support/pddl.h"

namespace loosen::testing {

/// times[to] >= times[from] + least.
struct Distance {
  std::size_t from;
  std::size_t to;
  Time least;
};

namespace {

/// Raises the times until all distances hold. False if they cannot.
bool stretch(const std::vector<Distance>& distances, std::vector<Time>& times) {
  for (std::size_t pass = 0; pass <= times.size(); ++pass) {
    bool moved = false;
    for (const auto [from, to, least] : distances) {
      if (times[to] >= times[from] + least) continue;
      times[to] = times[from] + least;
      moved = true;
    }
    if (!moved) return true;
  }
  return false;
}

std::string variable_text(int variable) {
  return std::string("(") + "pqrsfg"[variable] + ")";
}

}  // namespace

RandomTemporal::RandomTemporal(unsigned seed, std::size_t steps, bool plain) : dice_(seed), plain_(plain) {
  do {
    for (int fact = 0; fact < facts; ++fact) initial_[fact] = static_cast<int>(dice_.below(2));
    initial_[f] = 1 + static_cast<int>(dice_.below(3));
    style_of_taking_ = dice_.below(3);
    is_shop_ = dice_.one_in(3);
    actions_.clear();
    while (actions_.size() < steps) actions_.push_back(action());
    timed_.reset();
    if (!plain && dice_.below(4) == 0) timed_ = static_cast<Time>(1 + dice_.below(6)) * time_unit;
    timed_literal_.effects = {{static_cast<int>(dice_.below(facts)), true, static_cast<int>(dice_.below(2))}};
  } while (!find_plan());
}

RandomTemporal::Test RandomTemporal::test() {
  if (dice_.below(4) == 0) return {f, dice_.below(3) != 0, static_cast<int>(dice_.below(4))};
  const bool is_positive = dice_.below(4) != 0;
  return {static_cast<int>(dice_.below(facts)), is_positive, is_positive ? 1 : 0};
}

RandomTemporal::Clause RandomTemporal::clause() {
  if (plain_ || dice_.below(4) != 0) return {test()};
  return {test(), test()};
}

void RandomTemporal::add_effect(Snap& snap) {
  Effect effect{static_cast<int>(dice_.below(facts)), true, dice_.below(3) == 0 ? 0 : 1};
  const std::size_t kind = dice_.below(plain_ ? 8 : 11);
  if (kind < 2 && !is_shop_) effect = {f, false, kind == 0 ? 1 : -1};
  if (kind == 8) effect = {f, true, static_cast<int>(dice_.below(3))};
  if (kind == 9) effect = {g, false, 1};
  if (!plain_ && dice_.below(6) == 0) effect.condition = test();
  if (std::ranges::count(snap.effects, effect.variable, &Effect::variable) == 0) snap.effects.push_back(effect);
}

RandomTemporal::Action RandomTemporal::action() {
  Action action{.duration = dice_.below(10) == 0 ? 0 : 1 + static_cast<int>(dice_.below(4))};
  const std::size_t kind = action.duration == 0 ? 9 : dice_.below(is_shop_ ? 4 : 10);
  const int fact = static_cast<int>(dice_.below(2));
  const int amount = 1 + static_cast<int>(dice_.below(2));
  if (kind < 2) {
    action.start = {{{{fact}}}, {{fact, true, 0}}};
    action.end.effects = {{fact, true, 1}};
  } else if (kind < 4) {
    action.start = {{{{f, true, amount}}}, {{f, false, -amount}}};
    action.end.effects = {{f, false, amount}};
    if (style_of_taking_ == 1) action.invariants = {{{f, true, 0}}};
    if (style_of_taking_ == 2) action.end.conditions = {{{f, true, 0}}};
    if (style_of_taking_ > 0) action.start.conditions.clear();
  } else if (kind == 4) {
    action.start.effects = {{fact, true, 1}};
    action.end.effects = {{fact, true, 0}};
  }
  if (dice_.below(2) == 0) action.start.conditions.push_back(clause());
  if (dice_.below(3) == 0 || action.duration == 0) add_effect(action.start);
  if (action.duration == 0) return action;
  action.adds_g_to_duration = !plain_ && dice_.below(8) == 0;
  if (dice_.below(3) == 0) action.invariants.push_back(clause());
  if (dice_.below(6) == 0) action.end.conditions.push_back(clause());
  if (dice_.below(3) != 0) add_effect(action.end);
  return action;
}

bool RandomTemporal::find_plan() {
  if (std::ranges::count(actions_, 0, &Action::duration) == std::ssize(actions_)) return false;
  for (int attempt = 0; attempt < 10; ++attempt) {
    starts_.clear();
    while (starts_.size() < actions_.size())
      starts_.push_back(static_cast<Time>(dice_.below(6 * actions_.size())) * time_unit / 2);
    durations_.clear();
    const std::optional<State> last = run(starts_, durations_);
    if (!last) continue;
    goal_.clear();
    for (int i = 0; i < 3; ++i) {
      if (const Clause wish = clause(); holds({wish}, *last)) goal_.push_back(wish);
    }
    return true;
  }
  return false;
}

std::string RandomTemporal::text(const Test& test) {
  const std::string variable = variable_text(test.variable);
  if (test.variable < facts) return test.at_least ? variable : "(not " + variable + ")";
  return (test.at_least ? "(>= " : "(<= ") + variable + " " + std::to_string(test.value) + ")";
}

std::string RandomTemporal::text(const Clause& clause) {
  return clause.size() == 1 ? text(clause[0]) : "(or " + text(clause[0]) + text(clause[1]) + ")";
}

std::string RandomTemporal::text(const Effect& effect) {
  if (effect.variable < facts) return text(Test{effect.variable, effect.value == 1});
  const std::string verb = effect.assigns ? "(assign " : effect.value > 0 ? "(increase " : "(decrease ";
  return verb + variable_text(effect.variable) + " " + std::to_string(std::abs(effect.value)) + ")";
}

std::string RandomTemporal::domain() const {
  // With this action, no predicate is static.
  std::string body =
      "(:predicates (p) (q) (r) (s)) (:functions (f) (g))\n"
      "(:action unused :parameters () :precondition (or) :effect (and (p) (q) (r) (s) (assign (f) 0) (assign (g) 0)))";
  for (std::size_t step = 0; step < actions_.size(); ++step) {
    const Action& action = actions_[step];
    const auto at = [&](const std::string& phase, const std::string& part) {
      return action.duration == 0 ? part : "(" + phase + " " + part + ")";
    };
    std::string conditions;
    std::string effects;
    for (const auto& [phase, snap] : {std::pair("at start", action.start), std::pair("at end", action.end)}) {
      for (const Clause& clause : snap.conditions) conditions += at(phase, text(clause));
      for (const Effect& effect : snap.effects) {
        const std::string change = at(phase, text(effect));
        effects += effect.condition ? "(when " + at(phase, text(*effect.condition)) + change + ")" : change;
      }
    }
    for (const Clause& clause : action.invariants) conditions += at("over all", text(clause));
    const std::string fixed = std::to_string(action.duration);
    const std::string head = " a" + std::to_string(step) + " :parameters () ";
    body += action.duration == 0 ? "\n(:action" + head + ":precondition"
                                 : "\n(:durative-action" + head + ":duration (= ?duration " +
                                       (action.adds_g_to_duration ? "(+ (g) " + fixed + ")" : fixed) + ") :condition";
    body += " (and " + conditions + ") :effect (and " + effects + "))";
  }
  return body;
}

std::string RandomTemporal::problem() const {
  std::string body = "(:init (= (g) 0) (= (f) " + std::to_string(initial_[f]) + ")";
  for (int fact = 0; fact < facts; ++fact) body += initial_[fact] == 1 ? variable_text(fact) : "";
  if (timed_) body += "(at " + format_time(*timed_) + " " + text(timed_literal_.effects[0]) + ")";
  body += ") (:goal (and ";
  for (const Clause& clause : goal_) body += text(clause);
  return body + "))";
}

std::string RandomTemporal::plan() const {
  std::string lines;
  for (std::size_t step = 0; step < actions_.size(); ++step) {
    lines += format_time(starts_[step], 1) + ": (a" + std::to_string(step) + ")";
    lines += durations_[step] == 0 ? "\n" : " [" + format_time(durations_[step], 1) + "]\n";
  }
  return lines;
}

grounding::InputPlan RandomTemporal::load(const std::string& constraints) const {
  return load_bodies(domain(), problem(), plan(), {.constraints = parser::Source("constraints.txt", constraints)});
}

bool RandomTemporal::holds(const std::vector<Clause>& clauses, const State& state) {
  const auto passes = [&](const Test& test) {
    return test.at_least ? state[test.variable] >= test.value : state[test.variable] <= test.value;
  };
  return std::ranges::all_of(clauses, [&](const Clause& clause) { return std::ranges::any_of(clause, passes); });
}

RandomTemporal::Moment RandomTemporal::beginning() const {
  return {initial_, std::vector(actions_.size(), -1), std::vector<bool>(actions_.size())};
}

bool RandomTemporal::happen(const Points& points, Moment& moment) const {
  const State before = moment.state;
  // By variable, as masks of the points: reading, adding or increasing, deleting, and assigning.
  std::array<std::array<unsigned, 4>, facts + 2> uses{};
  for (const std::size_t point : points) {
    const std::size_t step = point / 2;
    const unsigned self = 1U << point;
    const bool is_timed = step == actions_.size();
    const Snap& snap = is_timed ? timed_literal_ : point % 2 == 0 ? actions_[step].start : actions_[step].end;
    if (!holds(snap.conditions, before)) return false;
    for (const Clause& clause : snap.conditions) {
      for (const Test& test : clause) uses[test.variable][0] |= self;
    }
    for (const Effect& effect : snap.effects) {
      if (effect.condition) uses[effect.condition->variable][0] |= self;
      if (effect.condition && !holds({{*effect.condition}}, before)) continue;
      int& value = moment.state[effect.variable];
      value = effect.value + (effect.assigns ? 0 : value);
      uses[effect.variable][effect.variable < facts ? 2 - effect.value : effect.assigns ? 3 : 1] |= self;
    }
    if (is_timed) continue;
    const Action& action = actions_[step];
    moment.is_running[step] = point % 2 == 0 && action.duration > 0;
    if (point % 2 == 1) continue;
    moment.durations[step] = action.duration + (action.adds_g_to_duration ? before[g] : 0);
    if (action.adds_g_to_duration) uses[g][0] |= self;
  }
  for (const auto& [reads, adds, deletes, assigns] : uses) {
    const unsigned all = reads | adds | deletes | assigns;
    const int kinds = (reads != 0 ? 1 : 0) + (adds != 0 ? 1 : 0) + (deletes != 0 ? 1 : 0);
    if (std::popcount(all) > 1 && (kinds > 1 || assigns != 0)) return false;
  }
  for (std::size_t step = 0; step < actions_.size(); ++step) {
    if (moment.is_running[step] && !holds(actions_[step].invariants, moment.state)) return false;
  }
  return true;
}

std::optional<RandomTemporal::State> RandomTemporal::run(const Schedule& starts, std::vector<Time>& durations) const {
  std::map<Time, Points> agenda;
  for (std::size_t step = 0; step < starts.size(); ++step) agenda[starts[step]].push_back(2 * step);
  if (timed_) agenda[*timed_].push_back(2 * starts.size());
  durations.resize(starts.size(), never);
  Moment moment = beginning();
  for (const auto& [time, points] : agenda) {
    if (!happen(points, moment)) return std::nullopt;
    for (const std::size_t point : points) {
      const std::size_t step = point / 2;
      if (point % 2 == 1 || step == starts.size()) continue;
      const Time duration = moment.durations[step] * time_unit;
      if (durations[step] == never) durations[step] = duration;
      if (durations[step] != duration) return std::nullopt;
      if (duration > 0) agenda[time + duration].push_back(point + 1);
    }
  }
  return moment.state;
}

bool RandomTemporal::is_solved_by(const Report& result, const Schedule& starts) const {
  RandomTemporal other = *this;
  other.actions_.clear();
  std::vector<Time> durations;
  for (const ReportStep& step : result.steps) {
    other.actions_.push_back(actions_.at(std::stoul(step.action.substr(2))));
    durations.push_back(step.duration);
  }
  const std::optional<State> last = other.run(starts, durations);
  return last && holds(goal_, *last);
}

bool RandomTemporal::survives(const Report& result, const Schedule& starts, const Schedule& ends) const {
  RandomTemporal other = *this;
  other.actions_.clear();
  std::map<Time, Points> agenda;
  for (std::size_t step = 0; step < starts.size(); ++step) {
    other.actions_.push_back(actions_.at(std::stoul(result.steps[step].action.substr(2))));
    if (starts[step] == never) continue;
    agenda[starts[step]].push_back(2 * step);
    if (other.actions_.back().duration > 0) agenda[ends[step]].push_back(2 * step + 1);
  }
  if (timed_) agenda[*timed_].push_back(2 * starts.size());
  Moment moment = other.beginning();
  for (const auto& [time, points] : agenda) {
    if (!other.happen(points, moment)) return false;
  }
  return std::ranges::count(starts, never) > 0 || holds(goal_, moment.state);
}

void RandomTemporal::apply(const Snap& snap, const State& before, State& state) {
  for (const Effect& effect : snap.effects) {
    if (effect.condition && !holds({{*effect.condition}}, before)) continue;
    state[effect.variable] = effect.value + (effect.assigns ? 0 : state[effect.variable]);
  }
}

std::string RandomTemporal::unflagged_step(const Report& result, const Log& log) const {
  std::set<Time> times(log.starts.begin(), log.starts.end());
  times.insert(log.ends.begin(), log.ends.end());
  times.insert(timed_.value_or(never));
  times.erase(never);
  const auto action_of = [&](StepId step) -> const Action& {
    return actions_.at(std::stoul(result.steps[step].action.substr(2)));
  };
  const auto is_flagged = [&](StepId step, Time by) {
    return log.flagged.contains(step) && log.flagged.at(step) <= by;
  };
  const auto fault = [&](StepId step, const char* what, Time time) {
    return "#" + std::to_string(result.steps[step].number) + what + format_time(time);
  };
  State state = initial_;
  for (const Time time : times) {
    const State before = state;
    if (time == timed_) apply(timed_literal_, before, state);
    for (const StepId step : Ids<StepId>(log.starts.size())) {
      const Action& action = action_of(step);
      if (log.starts[step] == time) {
        if (!holds(action.start.conditions, before) && !is_flagged(step, time)) return fault(step, " starts at ", time);
        if (action.duration > 0 || !log.failed.contains(step)) apply(action.start, before, state);
      }
      if (log.ends[step] == time && !log.failed.contains(step)) {
        if (!holds(action.end.conditions, before) && !is_flagged(step, time)) return fault(step, " ends at ", time);
        apply(action.end, before, state);
      }
    }
    // An `over all` condition is needed only after the happening, and the least time after is a millionth.
    for (const StepId step : Ids<StepId>(log.starts.size())) {
      const bool goes_on = log.starts[step] <= time && time < log.ends[step];
      if (goes_on && !holds(action_of(step).invariants, state) && !is_flagged(step, time + 1))
        return fault(step, " goes on at ", time);
    }
  }
  return "";
}

bool RandomTemporal::is_valid(const Report& result, const Schedule& starts) const {
  Schedule own_starts(starts.size());
  std::vector<Time> durations(starts.size());
  for (std::size_t step = 0; step < starts.size(); ++step) {
    const std::size_t own = std::stoul(result.steps[step].action.substr(2));
    own_starts[own] = starts[step];
    durations[own] = result.steps[step].duration;
  }
  const std::optional<State> last = run(own_starts, durations);
  return last && holds(goal_, *last);
}

/// Tries every sequence of happenings, each a millionth or more after the last. Times are by happening, after one for
/// time 0.
class RandomTemporal::Exhaustion {
 public:
  Exhaustion(const RandomTemporal& task, Time limit) : best(limit), task_(task), started_in_(task.actions_.size()) {}

  void extend(const Moment& moment, const std::vector<Time>& times, bool awaits_timed) {
    Points open;
    Time last_end = 0;
    for (std::size_t step = 0; step < started_in_.size(); ++step) {
      const bool has_started = moment.durations[step] >= 0;
      if (!has_started || moment.is_running[step]) open.push_back(2 * step + (has_started ? 1 : 0));
      const Time start = has_started ? times[started_in_[step]] : times.back();
      last_end = std::max(last_end,
                          start + (has_started ? moment.durations[step] : task_.actions_[step].duration) * time_unit);
    }
    const Time bare_end = last_end / time_unit * time_unit;
    if (bare_end >= best) return;
    if (awaits_timed) open.push_back(2 * started_in_.size());
    if (open.empty() && holds(task_.goal_, moment.state)) best = bare_end;
    for (unsigned subset = 1; subset < 1U << open.size(); ++subset) {
      Points points;
      for (std::size_t i = 0; i < open.size(); ++i) {
        if ((subset >> i & 1U) != 0) points.push_back(open[i]);
      }
      if (Moment next = moment; task_.happen(points, next)) place(points, next, times, awaits_timed);
    }
  }

  Time best;

 private:
  void place(const Points& points, const Moment& moment, std::vector<Time> times, bool awaits_timed) {
    const std::size_t known = distances_.size();
    const std::size_t now = times.size();
    const auto fix = [&](std::size_t earlier, Time distance) {
      distances_.insert(distances_.end(), {{earlier, now, distance}, {now, earlier, -distance}});
    };
    times.push_back(0);
    distances_.push_back({now - 1, now, now == 1 ? 0 : 1});
    for (const std::size_t point : points) {
      const std::size_t step = point / 2;
      if (step == started_in_.size()) {
        fix(0, *task_.timed_);
        awaits_timed = false;
      } else if (point % 2 == 0) {
        started_in_[step] = now;
      } else {
        fix(started_in_[step], moment.durations[step] * time_unit);
      }
    }
    for (std::size_t step = 0; step < started_in_.size(); ++step) {
      if (moment.is_running[step])
        distances_.push_back({now, started_in_[step], 1 - moment.durations[step] * time_unit});
    }
    if (stretch(distances_, times) && times[0] == 0) extend(moment, times, awaits_timed);
    distances_.resize(known);
  }

  const RandomTemporal& task_;
  std::vector<std::size_t> started_in_;
  std::vector<Distance> distances_;
};

Time RandomTemporal::shortest(Time limit) const {
  Exhaustion search(*this, limit);
  search.extend(beginning(), {0}, timed_.has_value());
  return search.best;
}

std::vector<RandomTemporal> RandomTemporal::subsets() const {
  std::vector<RandomTemporal> all(std::size_t{1} << size(), *this);
  for (std::size_t subset = 0; subset < all.size(); ++subset) {
    all[subset].actions_.clear();
    for (std::size_t step = 0; step < size(); ++step) {
      if ((subset >> step & 1U) != 0) all[subset].actions_.push_back(actions_[step]);
    }
  }
  return all;
}

std::optional<Schedule> draw_schedule(const Report& report, Dice& dice) {
  const auto offset = [&](StepId step, Endpoint point) {
    return point == Endpoint::end ? report.steps[step].duration : 0;
  };
  // Whole times make points coincide wherever the orderings let them.
  Schedule starts;
  const std::size_t spread = 1 + dice.below(3 * report.steps.size());
  for (const ReportStep& step : report.steps)
    starts.push_back(std::max(step.release, static_cast<Time>(dice.below(spread)) * time_unit));
  std::vector<Distance> distances;
  for (const Ordering& ordering : report.orderings) {
    const Time least = offset(ordering.before, ordering.from) + ordering.gap - offset(ordering.after, ordering.to);
    distances.push_back({ordering.before, ordering.after, least});
  }
  for (auto [one, other] : report.non_concurrent) {
    if (starts[other] < starts[one]) std::swap(one, other);
    distances.push_back({one, other, report.steps[one].duration + report.epsilon});
  }
  for (const TimedOrdering& timed : report.timed_orderings) {
    const Time earliest = timed.time + timed.gap - offset(timed.step, timed.point);
    if (timed.after) starts[timed.step] = std::max(starts[timed.step], earliest);
  }
  const auto is_late = [&](const TimedOrdering& timed) {
    return !timed.after && starts[timed.step] + offset(timed.step, timed.point) + timed.gap > timed.time;
  };
  if (!stretch(distances, starts) || std::ranges::any_of(report.timed_orderings, is_late)) return std::nullopt;
  return starts;
}

}  // namespace loosen::testing
