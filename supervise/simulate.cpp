// `simulate`: an executor that draws its durations and failures, and the tally of its runs.
#include <cmath>
#include <future>
#include <random>

#include "core/lists.h"
#include "loosen/invariant.h"
#include "pipeline/option_table.h"
#include "supervise/recovery.h"
#include "supervise/run.h"

namespace loosen {
namespace supervise {
namespace {

double noise_of(const Options& options) {
  return options.noise.value_or(options.delay.empty() && options.fail.empty() ? 2 : 1);
}

void require_sound_options(const Options& options, const Report& result) {
  const bool is_sound = options.runs >= 1 && options.runs <= pipeline::most_runs &&
                        noise_of(options) >= 1 && noise_of(options) <= pipeline::most_noise &&
                        options.failures >= 0 && options.failures <= 1 && options.threads >= 1;
  if (!is_sound) {
    throw InvalidOption(
        "a simulation needs a thread, from 1 to 10^7 runs, a noise from 1 to 1000, and a chance of "
        "failures from 0 to 1");
  }
  std::vector<std::size_t> named = options.fail;
  for (const auto& [number, delay] : options.delay) {
    if (delay < 0) throw InvalidOption("a delay must be 0 or more");
    named.push_back(number);
  }
  for (const std::size_t number : named) {
    if (std::ranges::count(result.steps, number, &ReportStep::number) == 0)
      throw InvalidOption("no step has the id " + std::to_string(number));
  }
}

/// Plays the run to its end. True if it has succeeded.
bool play(Run& run, std::uint64_t index) {
  const Options& options = run.mission().options;
  std::seed_seq seeds{options.seed, options.seed >> 32U, index};
  std::minstd_rand random(seeds);
  const auto chance = [&] { return static_cast<double>(random() - 1) / std::minstd_rand::max(); };
  const double spread = std::log(noise_of(options));
  const Course& course = run.course();
  const Run::Replanner replanner = replan;
  dispatch::MinHeap<std::tuple<Time, StepId, bool>> ends;
  for (News news;;) {
    const Reply reply = run.update(news, replanner);
    if (reply.done) return reply.succeeded;
    for (const StepId step : reply.start) {
      const std::size_t number = course.step(step).number;
      const double factor = std::exp(spread * (2 * chance() - 1));
      const bool fails =
          chance() < options.failures || std::ranges::count(options.fail, number) > 0;
      Time duration = course.records[step].duration;
      if (!course.has_fixed_length(step) && spread > 0)
        duration = to_time(to_units(duration) * factor);
      if (const auto delay = options.delay.find(number); delay != options.delay.end())
        duration += delay->second;
      // What another step has relied on cannot be undone.
      const dispatch::Playbook& playbook = *course.leg().playbook;
      const Point start = start_of(course.records[step].place);
      if (fails && !(playbook.waits_from[start].empty() && playbook.demands_from[start].empty()))
        duration = 0;
      ends.emplace(news.time + duration, step, fails);
    }
    news = {
        std::min(ends.empty() ? never : std::get<Time>(ends.top()), reply.wake.value_or(never))};
    LOOSEN_ASSERT(news.time != never);
    check_time_limit(to_units(news.time));
    while (!ends.empty() && std::get<Time>(ends.top()) == news.time) {
      const auto [time, step, fails] = dispatch::take_least(ends);
      (fails || std::ranges::count(reply.cancel, step) > 0 ? news.undone : news.finished)
          .push_back(step);
    }
  }
}

/// Sums up runs.
class Tally {
 public:
  explicit Tally(const Mission& mission)
      : result_(mission.first_leg->report),
        orderings_to_(result_.steps.size(), [&](const auto& emit) {
          for (const Ordering& ordering : result_.orderings) emit(ordering.after, &ordering);
        }) {
    risk = {.title = result_.title,
            .noise = noise_of(mission.options),
            .failures = mission.options.failures,
            .recovers = mission.options.recover,
            .planned_makespan = result_.metrics.makespan,
            .warnings = result_.warnings};
    for (const ReportStep& step : result_.steps) risk.steps.push_back({step.number, step.action});
    std::map<Point, Time> limits;
    for (const PointLimit& limit : mission.first_leg->playbook->rules.limits) {
      Time& latest = limits.try_emplace(limit.point, never).first->second;
      latest = std::min(latest, limit.latest);
    }
    for (const auto& [point, latest] : limits)
      risk.deadlines.push_back(
          {step_of(point), is_start(point) ? Endpoint::start : Endpoint::end, latest});
    for (const grounding::Goal& goal : mission.goals()) {
      Risk::Goal& own = risk.goals.emplace_back(Risk::Goal{goal.text});
      for (const grounding::DueAtom& due : goal.due_atoms)
        own.deadline = std::min(own.deadline, due.time);
    }
  }

  void add(const Run& run, bool has_succeeded) {
    const Course& course = run.course();
    ++risk.runs;
    risk.succeeded += has_succeeded ? 1 : 0;
    bool has_all_goals = true;
    for (std::size_t goal = 0; goal < risk.goals.size(); ++goal) {
      const Reach reach = run.goals().reach_of(goal);
      risk.goals[goal].reached += reach != Reach::lost ? 1 : 0;
      risk.goals[goal].on_time += reach == Reach::on_time ? 1 : 0;
      has_all_goals = has_all_goals && reach != Reach::lost;
    }
    std::vector<StepId> by_end;
    for (const StepId step : Ids<StepId>(course.size())) {
      if (course.records[step].end != never) by_end.push_back(step);
      if (step < risk.steps.size() && is_done_by(course, {step, Endpoint::end, never}))
        ++risk.steps[step].finished;
    }
    std::ranges::sort(by_end, {}, [&](StepId step) { return course.records[step].end; });
    if (has_all_goals)
      risk.makespans.push_back(by_end.empty() ? 0 : course.records[by_end.back()].end);
    for (Risk::Deadline& deadline : risk.deadlines)
      deadline.kept += is_done_by(course, deadline) ? 1 : 0;
    add_critical_steps(course, by_end);
  }

  Risk risk;

 private:
  [[nodiscard]] bool is_done_by(const Course& course, const Risk::Deadline& deadline) const {
    const auto keeps_it = [&](StepId step) {
      const Record& record = course.records[step];
      return record.status == StepStatus::finished &&
             (deadline.point == Endpoint::start ? record.start : record.end) <= deadline.time;
    };
    if (course.records[deadline.step].status == StepStatus::finished)
      return keeps_it(deadline.step);
    for (std::size_t added = result_.steps.size(); added < course.size(); ++added) {
      const StepId step(added);
      if (course.step(step).action == result_.steps[deadline.step].action && keeps_it(step))
        return true;
    }
    return false;
  }

  /// A step has waited for those whose orderings left it no later start. If there are none, it has
  /// waited for a turn or a repair, and so for what ended just before.
  void add_critical_steps(const Course& course, const std::vector<StepId>& by_end) {
    const auto end_of_step = [&](StepId step) { return course.records[step].end; };
    std::vector<bool> is_critical(course.size());
    std::vector<StepId> open;
    const auto mark = [&](StepId step) {
      if (!is_critical[step]) open.push_back(step);
      is_critical[step] = true;
    };
    const auto mark_ends = [&](Time from, Time until) {
      for (auto step = std::ranges::lower_bound(by_end, from, {}, end_of_step);
           step != by_end.end() && end_of_step(*step) <= until; ++step)
        mark(*step);
    };
    if (!by_end.empty()) mark_ends(end_of_step(by_end.back()), never);
    while (!open.empty()) {
      const StepId step = open.back();
      open.pop_back();
      const Time start = course.records[step].start;
      bool has_cause = start == 0;
      if (step < risk.steps.size()) {
        ++risk.steps[step].critical;
        for (const Ordering* ordering : orderings_to_[step]) {
          const Record& before = course.records[ordering->before];
          if ((ordering->from == Endpoint::start ? before.start : before.end) + ordering->gap !=
              start)
            continue;
          mark(ordering->before);
          has_cause = true;
        }
      }
      if (!has_cause) mark_ends(start - result_.epsilon, start);
    }
  }

  const Report& result_;
  Lists<const Ordering*> orderings_to_;
};

}  // namespace
}  // namespace supervise

Risk simulate(const Inputs& inputs, const Options& options) {
  // The threads share out the runs, and each repairs by itself.
  Options each = options;
  each.threads = 1;
  each.detail = Detail::annotated;
  const auto mission = std::make_shared<const supervise::Mission>(inputs, each);
  supervise::require_sound_options(options, mission->first_leg->report);
  supervise::Tally tally(*mission);
  // Without chance, all runs are the same.
  const bool has_chance =
      supervise::noise_of(options) > 1 || (options.failures > 0 && options.failures < 1);
  const std::size_t runs = has_chance ? options.runs : 1;

  std::mutex mutex;
  std::atomic<std::size_t> next_run = 0;
  const auto is_interrupted = [&] { return options.interrupt != nullptr && *options.interrupt; };
  const auto work = [&] {
    for (std::size_t index = next_run++; index < runs && (index == 0 || !is_interrupted());
         index = next_run++) {
      supervise::Run run(mission);
      run.explains = false;
      const bool has_succeeded = supervise::play(run, index);
      const std::scoped_lock lock(mutex);
      // An interrupt cuts repairs short.
      if (index == 0 || !is_interrupted()) tally.add(run, has_succeeded);
    }
  };
  // A function for durations is not asked from several threads.
  const std::size_t threads = options.durations_of ? 1 : std::min(options.threads, runs);
  std::vector<std::future<void>> others;
  while (others.size() + 1 < threads) others.push_back(std::async(std::launch::async, work));
  work();
  for (std::future<void>& other : others) other.get();
  std::ranges::sort(tally.risk.makespans);
  return std::move(tally.risk);
}

}  // namespace loosen
