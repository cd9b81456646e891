#include "supervise/run.h"

#include <unordered_map>

#include "dispatch/update_check.h"
#include "loosen/invariant.h"
#include "supervise/assessment.h"
#include "supervise/causes.h"
#include "supervise/tuning.h"

namespace loosen::supervise {
namespace {

namespace tuned = tuning::supervise;

std::vector<StepId> both(std::vector<StepId> ones, const std::vector<StepId>& others) {
  ones.insert(ones.end(), others.begin(), others.end());
  return ones;
}

bool is_cancelled(const CarriedStep* carried) {
  return carried != nullptr && carried->step.begun.value().is_cancelled;
}

void require_possible(const News& news, const Course& course, Time now) {
  std::vector<StepId> steps = both(both(news.finished, news.failed), news.undone);
  for (const auto& [step, end] : news.expected) {
    steps.push_back(step);
    if (end < news.time || to_units(end) > max_time_units)
      throw ImpossibleUpdate("a step cannot be expected to end at " + format_time(end) +
                             ", since it is " + format_time(news.time));
  }
  dispatch::require_possible(
      news.time, std::move(steps),
      {now, course.size(), [&](StepId step) { return course.records[step].status; },
       [&](StepId step) { return course.step(step).number; }});
}

}  // namespace

Run::Run(std::shared_ptr<const Mission> mission)
    : mission_(std::move(mission)), course_(*mission_), credit_(tuned::first_credit) {}

std::vector<LiveGoal>& Run::live_goals() {
  if (goals_) return *goals_;
  goals_.emplace();
  for (const grounding::Goal& goal : mission_->goals()) goals_->push_back({goal});
  return *goals_;
}

Run::Findings Run::read(const News& news) try {
  Findings findings;
  const bool changes_goals = !news.added_goals.empty() || !news.dropped_goals.empty();
  if (!changes_goals && news.facts.empty()) return findings;
  if (changes_goals && !mission_->options.recover)
    throw ImpossibleUpdate("only a dispatcher that may recover can take other goals");
  if (!vocabulary_) vocabulary_.emplace(mission_->rules.problem);
  std::set<grounding::GroundCall> atoms;
  for (const auto& [text, value] : news.facts) {
    if (!atoms.insert(findings.facts.emplace_back(vocabulary_->observation(text, value)).atom)
             .second)
      throw ImpossibleUpdate("the facts have " + parser::in_quotes(text) + " twice");
  }
  for (const std::string& text : news.added_goals)
    std::ranges::move(vocabulary_->goals(text), std::back_inserter(findings.added_goals));
  for (const std::string& text : news.dropped_goals) {
    for (const grounding::Goal& goal : vocabulary_->goals(text)) {
      const auto is_it = [&](const LiveGoal& live) { return live.goal.text == goal.text; };
      if (std::ranges::none_of(live_goals(), is_it))
        throw ImpossibleUpdate(goal.text + " cannot be dropped, since it is no goal");
      findings.dropped_goals.insert(goal.text);
    }
  }
  return findings;
} catch (const Error& error) {
  throw ImpossibleUpdate(error.what());
}

bool Run::change_goals(const Findings& findings) {
  if (findings.added_goals.empty() && findings.dropped_goals.empty()) return false;
  std::vector<LiveGoal>& goals = live_goals();
  // The world watches the goals that it is first asked with.
  static_cast<void>(course_.world(now_, goals));
  std::erase_if(
      goals, [&](const LiveGoal& live) { return findings.dropped_goals.contains(live.goal.text); });
  for (const grounding::Goal& goal : findings.added_goals) {
    const auto known = std::ranges::find_if(
        goals, [&](const LiveGoal& live) { return live.goal.text == goal.text; });
    if (known == goals.end()) goals.push_back({goal});
    // To ask again for one that was lost is to ask for another try.
    else
      known->served = known->possible;
  }
  return true;
}

bool Run::note_misses(const Decision& decision, Reply& reply) {
  std::vector<StepId> missed = decision.missed;
  bool is_in_doubt = false;
  for (const auto& [step, carried] : course_.carried_steps()) {
    const Record& record = course_.records[step];
    const bool has_finished = record.status == StepStatus::finished;
    const bool is_off_length =
        carried.has_fixed_length && record.end - record.start != record.duration;
    const bool is_spoilt = has_finished && (is_off_length || is_cancelled(&carried));
    if (is_spoilt || (now_ > carried.deadline && record.status != StepStatus::failed))
      missed.push_back(step);
    is_in_doubt = is_in_doubt || is_spoilt;
  }
  for (const StepId step : missed) {
    if (std::exchange(course_.records[step].has_missed, true)) continue;
    has_broken_something_ = is_in_doubt = true;
    reply.missed.push_back(step);
    if (explains) reply.because[step] = why_missed(course_, step, now_);
  }
  std::ranges::sort(reply.missed);
  return is_in_doubt || !decision.missed.empty();
}

bool Run::has_overdue_step() {
  bool has_one = false;
  while (!overdue_alarms_.empty()) {
    const auto [time, step] = overdue_alarms_.top();
    const Record& record = course_.records[step];
    const bool is_running = record.status == StepStatus::running;
    if (is_running && time > now_) break;
    overdue_alarms_.pop();
    if (!is_running) continue;
    const bool is_overdue = now_ >= overdue_time(record);
    has_one = has_one || is_overdue;
    overdue_alarms_.emplace(
        is_overdue ? record.start + tuned::patience * (now_ - record.start) : overdue_time(record),
        step);
  }
  return has_one;
}

void Run::count_failures(const News& news) {
  if (!mission_->options.recover) {
    has_broken_something_ = has_broken_something_ || !news.failed.empty() || !news.undone.empty();
    return;
  }
  for (const StepId step : both(news.failed, news.undone)) ++failures_[course_.step(step).action];
  if (failures_.empty()) return;
  for (const StepId step : news.finished) failures_.erase(course_.step(step).action);
}

std::vector<std::string> Run::apply_news(const News& news, const Findings& findings,
                                         Trouble& trouble) {
  grounding::World& world = course_.world(now_, live_goals());
  grounding::WorldState& state = trouble.situation.state;
  for (const StepId step : news.finished) {
    if (is_cancelled(course_.carried(step)))
      finish_cancelled(course_.carried(step)->step, now_, *mission_, trouble.situation);
  }
  for (const StepId step : news.undone) {
    const LiveStep undone = begun_step(course_, world, step);
    for (const grounding::Observation& reversal : undone.begun.value().reversal)
      reversal.apply_to(state);
  }
  std::erase_if(early_facts_, [&](const auto& entry) {
    const StepStatus status = course_.records[entry.first].status;
    const bool has_failed = std::ranges::count(news.failed, entry.first) > 0;
    if (has_failed) entry.second.apply_to(state);
    return status != StepStatus::running;
  });

  std::vector<std::string> surprises;
  for (const grounding::Observation& fact : findings.facts) {
    std::erase_if(early_facts_, [&](const auto& entry) { return entry.second.atom == fact.atom; });
    if (const std::optional<StepId> place = world.running_cause_of(fact);
        place && course_.records[course_.step_at(*place)].status == StepStatus::running) {
      early_facts_.emplace(course_.step_at(*place), fact);
    } else if (fact.apply_to(state)) {
      surprises.push_back(mission_->rules.problem.task->name(grounding::Tuple(fact.atom)));
      trouble.has_new_hope = trouble.has_new_hope || std::holds_alternative<bool>(fact.value);
    }
  }
  for (const auto& [action, count] : failures_) {
    if (count >= tuned::most_failures)
      trouble.situation.forbidden.push_back(action.substr(1, action.size() - 2));
  }
  return surprises;
}

void Run::turn_to(Replan next, const Trouble& trouble, const std::vector<std::string>& observed,
                  Reply& reply) {
  const Outline& outline = next.outline;
  std::unordered_map<std::size_t, const LiveStep*> kept;
  for (const LiveStep& step : outline.steps) kept.emplace(step.number, &step);
  const bool recovers = mission_->options.recover;
  std::vector<StepId>& left_out = recovers ? reply.dropped : reply.blocked;
  for (const StepId place : Ids<StepId>(course_.leg().report.steps.size())) {
    const StepId step = course_.step_at(place);
    const StepStatus status = course_.records[step].status;
    const auto own = kept.find(course_.step(step).number);
    if (status == StepStatus::waiting && own == kept.end()) left_out.push_back(step);
    if (status == StepStatus::running && own->second->begun.value().is_cancelled &&
        !is_cancelled(course_.carried(step)))
      reply.cancel.push_back(step);
  }
  std::ranges::sort(left_out);
  std::ranges::sort(reply.cancel);
  reply.unsafe = reply.cancel;
  if (explains)
    reply.because.merge(why_stopped(course_, both(reply.blocked, reply.cancel), trouble, outline,
                                    observed, *mission_));
  for (const StepId step : left_out)
    course_.records[step].status = recovers ? StepStatus::dropped : StepStatus::blocked;
  has_broken_something_ = has_broken_something_ || !reply.blocked.empty();

  const bool may_regain_goals = recovers && outline.cancelled_steps() > 0;
  for (std::size_t index = 0; index < outline.goals.size(); ++index) {
    LiveGoal& goal = live_goals()[index];
    if (may_regain_goals && outline.goals[index] < goal.served) continue;
    const Reach before = std::exchange(goal.served, outline.goals[index]);
    if (goal.served < before) reply.goals_lost.push_back(goal.goal.text);
  }
  has_unpruned_steps_ = has_unpruned_steps_ && may_regain_goals;
  reply.added = course_.turn_to(std::move(next), trouble.situation.time, now_);
}

bool Run::can_pay(std::int64_t price) {
  if (credit_ < price) return false;
  credit_ -= price;
  return true;
}

/// The dispatcher's `alarms` come at the first moment, and so say only that a point is just late.
void Run::tell_lateness(std::vector<Lateness> alarms, bool has_new_forecast, Reply& reply) {
  if (alarms.empty() && !has_new_forecast && forecasts_.empty()) return;
  const Leg& leg = course_.leg();
  if (!can_pay(std::ssize(leg.report.steps) / tuned::steps_projected_a_unit)) {
    reply.late = std::move(alarms);
    return;
  }
  const std::vector<Time> times = course_.projection(now_, false);
  std::vector<PointLimit> limits = leg.playbook->rules.limits;
  for (const auto& [step, carried] : course_.carried_steps()) {
    if (carried.deadline != never)
      limits.push_back({end_of(course_.records[step].place), carried.deadline - leg.origin});
  }
  stable_sort_by(
      limits, [&](const PointLimit& limit) { return std::pair(times[limit.point], limit.latest); });
  std::map<std::pair<StepId, Endpoint>, Time> forecasts;
  for (const auto [point, latest, is_timed_literal] : limits) {
    const StepId step = course_.step_at(step_of(point));
    const Record& record = course_.records[step];
    const bool is_to_come =
        (is_start(point) ? record.start : record.end) == never && !record.has_missed;
    const Lateness late{step, is_start(point) ? Endpoint::start : Endpoint::end,
                        leg.origin + latest, times[point]};
    if (!is_to_come || late.expected <= late.deadline ||
        !forecasts.try_emplace({step, late.point}, late.expected).second)
      continue;
    const auto told = forecasts_.find({step, late.point});
    if (told == forecasts_.end() || told->second != late.expected) reply.late.push_back(late);
  }
  forecasts_ = std::move(forecasts);
}

void Run::conclude(const Decision& decision, Reply& reply) {
  LOOSEN_ASSERT(decision.blocked.empty() && decision.unsafe.empty());
  reply.wake = decision.wake;
  reply.done = decision.done;
  if (course_.has_waiting_steps() && !overdue_alarms_.empty())
    reply.wake = std::min(reply.wake.value_or(never), overdue_alarms_.top().first);
  if (!reply.done) return;
  const auto is_forecast_late = [](const LiveGoal& goal) { return goal.served == Reach::late; };
  if (goals_ && std::ranges::any_of(*goals_, is_forecast_late)) {
    // Its steps may have been quicker than planned.
    static_cast<void>(assess(course_, *goals_, now_, false));
    for (LiveGoal& goal : *goals_) {
      if (is_forecast_late(goal)) goal.served = goal.possible;
    }
  }
  reply.succeeded = !has_broken_something_ && goals_lost().empty();
}

Reply Run::update(const News& news, const Replanner& replanner) {
  require_possible(news, course_, now_);
  const Findings findings = read(news);
  now_ = news.time;
  credit_ += tuned::credit_an_update;
  Reply reply;
  Decision decision = course_.update({now_, news.finished, both(news.failed, news.undone)});
  for (const auto& [step, end] : news.expected) {
    course_.records[step].announced_end = end;
    overdue_alarms_.emplace(overdue_time(course_.records[step]), step);
  }
  count_failures(news);

  const bool has_failure = !news.failed.empty() || !news.undone.empty();
  const bool has_miss = note_misses(decision, reply);
  const bool has_other_goals = change_goals(findings);
  bool is_forced = has_failure || has_miss || has_other_goals || !decision.blocked.empty() ||
                   !decision.unsafe.empty();
  const bool is_delayed = has_overdue_step() || !decision.late.empty() || !news.expected.empty();
  const bool may_gain =
      is_delayed && !is_forced && course_.has_waiting_steps() &&
      can_pay(tuned::replanning_price_a_step * std::ssize(course_.leg().report.steps));
  bool has_turned = false;
  if (is_forced || may_gain || !findings.facts.empty()) {
    Trouble trouble = assess(course_, live_goals(), now_, mission_->options.recover);
    const std::vector<std::string> observed = apply_news(news, findings, trouble);
    is_forced = is_forced || !observed.empty();
    trouble.is_optional = !is_forced;
    trouble.has_dropped_goals = has_unpruned_steps_ =
        has_unpruned_steps_ || !findings.dropped_goals.empty();
    if (std::optional<Replan> next =
            is_forced || may_gain ? replanner(trouble, *mission_) : std::nullopt) {
      turn_to(std::move(*next), trouble, observed, reply);
      decision = course_.update({now_});
      has_turned = true;
    }
  }

  course_.forget_ended_steps();
  reply.start = std::move(decision.start);
  for (const StepId step : reply.start) {
    course_.start(step, now_);
    overdue_alarms_.emplace(overdue_time(course_.records[step]), step);
  }
  if (explains)
    tell_lateness(std::move(decision.late), has_turned || !news.expected.empty(), reply);
  conclude(decision, reply);
  return reply;
}

std::vector<std::string> Run::goals_lost() const {
  std::vector<std::string> texts;
  if (!goals_) return texts;
  for (const LiveGoal& goal : *goals_) {
    if (goal.served != Reach::on_time) texts.push_back(goal.goal.text);
  }
  return texts;
}

std::string Run::snapshot() {
  const Trouble trouble = assess(course_, live_goals(), now_, false);
  std::vector<grounding::Goal> goals;
  for (const LiveGoal& goal : trouble.goals) goals.push_back(goal.goal);
  return grounding::problem_text(trouble.situation,
                                 std::span(trouble.steps).first(trouble.overruns.size()), goals,
                                 mission_->rules, mission_->problem);
}

}  // namespace loosen::supervise
