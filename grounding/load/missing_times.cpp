#include "grounding/load/missing_times.h"

#include "core/concurrency.h"
#include "grounding/simulate/footprint.h"
#include "grounding/simulate/pddl_simulation.h"

namespace loosen::grounding {
namespace {

/// Places steps in turn. One that cannot run is left where it would start, for `run_timed` to
/// explain.
class Serialiser {
 public:
  Serialiser(const GroundPlan& plan, std::vector<Time> preferred, Time epsilon,
             Comparisons comparisons)
      : plan_(plan),
        epsilon_(epsilon),
        timed_(timed_points(plan)),
        simulation_(make_simulation(plan, std::move(preferred), 1, comparisons)) {}

  /// False if a step or the goal fails.
  bool place(std::span<const StepId> sequence, std::vector<Timing>& timings) {
    timings.assign(plan_.size(), {});
    bool valid = true;
    for (const StepId step : sequence) {
      catch_up();
      timings[step].start = now_;
      first_duration_.reset();
      valid = valid && (next_ == timed_.size() ? attempt(step, timings[step])
                                               : attempt_or_wait(step, timings[step]));
      // The next step must not start, and take the blame, before one that failed has ended.
      const Time duration = timings[step].duration.value_or(first_duration_.value_or(0));
      now_ = timings[step].start + duration + epsilon_;
      check_time_limit(to_units(now_));
    }
    now_ = never;
    catch_up();
    return valid && simulation_->reaches_goal();
  }

 private:
  void catch_up() {
    for (; next_ < timed_.size() && timed_[next_].first < now_ + epsilon_; ++next_) {
      simulation_->apply({timed_[next_].second});
      now_ = std::max(now_, timed_[next_].first + epsilon_);
    }
  }

  [[nodiscard]] bool meets_timed_literal(const Step& end, Time time) const {
    for (std::size_t next = next_;
         next < timed_.size() && timed_[next].first <= time + tolerance::simultaneous; ++next) {
      const Step literal = footprint(plan_, timed_[next].second, std::array{0U});
      if (accesses_clash(end.accesses, literal.accesses)) return true;
    }
    return false;
  }

  bool attempt(StepId step, Timing& timing) {
    if (simulation_->apply({start_of(step)}) == nullptr) return false;
    const Time duration = simulation_->duration(step);
    if (!first_duration_) first_duration_ = duration;
    for (; next_ < timed_.size() && timed_[next_].first < now_ + duration; ++next_) {
      if (simulation_->apply({timed_[next_].second}) == nullptr) return false;
    }
    if (plan_.action(step).is_durative()) {
      const Step* end = simulation_->apply({end_of(step)});
      if (end == nullptr || meets_timed_literal(*end, now_ + duration)) return false;
    }
    timing = {now_, duration};
    return true;
  }

  bool attempt_or_wait(StepId step, Timing& timing) {
    while (true) {
      const std::string state = simulation_->save();
      const std::size_t next = next_;
      if (attempt(step, timing)) return true;
      next_ = next;
      if (next_ == timed_.size()) return false;
      simulation_->restore(state, 0);
      now_ = timed_[next_].first;
      catch_up();
    }
  }

  const GroundPlan& plan_;
  Time epsilon_;
  std::vector<std::pair<Time, Point>> timed_;
  std::unique_ptr<Simulation> simulation_;
  std::size_t next_ = 0;
  Time now_ = 0;
  /// Of the step at hand, the first time that it could start.
  std::optional<Time> first_duration_;
};

/// Looks for durations with which steps in sequence are valid: one length for all the steps that
/// have a choice, and then for each the shortest that still works. Validity need not grow with a
/// duration, so this is only a heuristic.
class DurationSearch {
 public:
  DurationSearch(const GroundPlan& plan, std::span<const StepId> sequence, Time epsilon,
                 Comparisons comparisons)
      : plan_(plan),
        sequence_(sequence),
        epsilon_(epsilon),
        comparisons_(comparisons),
        preferred_(plan.size(), epsilon) {
    const auto is_equation = [](const GroundBound& bound) {
      return bound.phase == parser::at_start && bound.comparator == parser::Comparator::equal;
    };
    for (const StepId step : sequence) {
      const GroundAction& action = plan.action(step);
      if (action.is_durative() &&
          std::none_of(action.duration.begin(), action.duration.end(), is_equation))
        flexible_.push_back(step);
    }
  }

  std::optional<std::vector<Timing>> run() {
    if (flexible_.empty() || !lengthen_all()) return std::nullopt;
    shorten(flexible_);
    for (const StepId& step : flexible_) {
      if (work_ < most_work) shorten({&step, 1});
    }
    return std::move(best_);
  }

 private:
  static constexpr Time longest = 1'000'000 * time_unit;
  /// Planners print durations in thousandths.
  static constexpr Time grain = time_unit / 1000;
  /// Steps simulated, after which no further step is shortened on its own.
  static constexpr std::size_t most_work = 2'000'000;

  /// Keeps the new durations only if they work.
  bool attempt(std::span<const StepId> steps, Time duration) {
    std::vector<Time> preferred = preferred_;
    for (const StepId step : steps) preferred[step] = duration;
    std::vector<Timing> timings;
    work_ += plan_.size();
    if (!Serialiser(plan_, preferred, epsilon_, comparisons_).place(sequence_, timings))
      return false;
    preferred_ = std::move(preferred);
    best_ = std::move(timings);
    return true;
  }

  static Time quarter_in_twos(Time units) { return units / 8 * 2; }

  /// Tries the small whole numbers, and then lengths about a quarter apart.
  bool lengthen_all() {
    for (Time units = 1; units * time_unit < longest; units += 1 + quarter_in_twos(units)) {
      if (attempt(flexible_, units * time_unit)) return true;
    }
    return attempt(flexible_, longest);
  }

  /// Bisects on a length that the steps share.
  void shorten(std::span<const StepId> steps) {
    Time works = preferred_[steps.front()] / grain;
    if (attempt(steps, epsilon_)) return;
    for (Time fails = 0; fails + 1 < works;) {
      const Time middle = (fails + works) / 2;
      if (attempt(steps, middle * grain)) {
        works = middle;
      } else {
        fails = middle;
      }
    }
  }

  const GroundPlan& plan_;
  std::span<const StepId> sequence_;
  Time epsilon_;
  Comparisons comparisons_;
  std::vector<StepId> flexible_;
  /// By step.
  std::vector<Time> preferred_;
  std::vector<Timing> best_;
  std::size_t work_ = 0;
};

}  // namespace

std::vector<Timing> one_after_another(const GroundPlan& plan, std::span<const StepId> sequence,
                                      Time epsilon) {
  std::vector<Timing> shortest;
  const std::vector<Time> least(plan.size(), epsilon);
  if (Serialiser(plan, least, epsilon, Comparisons::as_validated).place(sequence, shortest))
    return shortest;
  // Exact comparisons come first, or the search would shave off what only the tolerance forgives.
  for (const Comparisons comparisons : {Comparisons::exact, Comparisons::as_validated}) {
    if (auto timings = DurationSearch(plan, sequence, epsilon, comparisons).run())
      return std::move(*timings);
  }
  return shortest;
}

}  // namespace loosen::grounding
