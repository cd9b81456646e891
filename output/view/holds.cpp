#include "output/view/holds.h"

#include <map>
#include <queue>
#include <tuple>
#include <utility>

#include "output/wording.h"

namespace loosen::output {
namespace {

/// Enough to find a rival that is itself explained, without a pair for each two of a large group.
constexpr std::size_t most_rivals_a_group = 2;

/// Every constraint that a step meets exactly.
class TightConstraints {
 public:
  explicit TightConstraints(const Report& report) : report_(report), by_step_(report.steps.size()) {
    add_own_limits();
    for (const Ordering& ordering : report.orderings) {
      if (report.steps[ordering.before].time_of(ordering.from) + ordering.gap ==
          report.steps[ordering.after].time_of(ordering.to)) {
        by_step_[ordering.after].push_back(
            {.kind = Hold::Kind::ordering, .step = ordering.before, .ordering = &ordering});
      }
    }
    for (const Exclusion& conflict : report.conflicts)
      add_turns({conflict.kind, conflict.condition}, conflict.exclusive, conflict.sides);
    for (const ReportResource& resource : report.resources) add_turns_if_full(resource);
  }

  [[nodiscard]] const std::vector<Hold>& on(StepId step) const { return by_step_[step]; }

 private:
  void add_own_limits() {
    for (const StepId id : Ids<StepId>(report_.steps.size())) {
      const ReportStep& step = report_.steps[id];
      if (step.start != step.release) continue;
      by_step_[id].push_back({step.start == 0 ? Hold::Kind::origin : Hold::Kind::release});
    }
    for (const TimedOrdering& timed : report_.timed_orderings) {
      if (timed.after && timed.time + timed.gap == report_.steps[timed.step].time_of(timed.point))
        by_step_[timed.step].push_back({.kind = Hold::Kind::timed, .timed = &timed});
    }
  }

  /// When a step lets a rival start.
  [[nodiscard]] Time freeing_time(StepId id) const {
    const ReportStep& step = report_.steps[id];
    return step.end() + (report_.temporal || step.duration == 0 ? report_.epsilon : 0);
  }

  void add_turns_if_full(const ReportResource& resource) {
    std::vector<StepId> by_start = resource.steps;
    std::vector<StepId> by_end = resource.steps;
    const auto start_of_step = [&](StepId step) { return report_.steps[step].start; };
    const auto end_of_step = [&](StepId step) { return freeing_time(step); };
    stable_sort_by(by_start, start_of_step);
    stable_sort_by(by_end, end_of_step);
    for (const StepId step : resource.steps) {
      const Time start = start_of_step(step);
      const auto rival = std::ranges::lower_bound(by_end, start, {}, end_of_step);
      if (rival == by_end.end() || end_of_step(*rival) != start) continue;
      const auto started =
          std::ranges::lower_bound(by_start, start, {}, start_of_step) - by_start.begin();
      if (std::cmp_less(started - (rival - by_end.begin()), resource.capacity)) continue;
      by_step_[step].push_back({.kind = Hold::Kind::turn,
                                .step = *rival,
                                .rivalry = {ReasonKind::resource, resource.name}});
    }
  }

  void add_turns(const Reason& rivalry, const std::vector<StepId>& exclusive,
                 const std::vector<std::vector<StepId>>& sides) {
    std::vector<std::pair<StepId, std::size_t>> members;
    for (std::size_t side = 0; side < sides.size(); ++side) {
      for (const StepId step : sides[side]) members.emplace_back(step, side);
    }
    for (const StepId step : exclusive) members.emplace_back(step, sides.size() + step);

    // By the time at which they let a rival start: one step of each side.
    std::map<Time, std::map<std::size_t, StepId>> freeing;
    for (const auto& [step, side] : members) freeing[freeing_time(step)].try_emplace(side, step);
    for (const auto& [step, side] : members) {
      const auto found = freeing.find(report_.steps[step].start);
      if (found == freeing.end()) continue;
      std::size_t count = 0;
      for (const auto& [other_side, rival] : found->second) {
        if (other_side == side) continue;
        by_step_[step].push_back({.kind = Hold::Kind::turn, .step = rival, .rivalry = rivalry});
        if (++count == most_rivals_a_group) break;
      }
    }
  }

  const Report& report_;
  std::vector<std::vector<Hold>> by_step_;
};

/// Settles one step after another, always by the most telling constraint on offer.
class HoldSearch {
 public:
  explicit HoldSearch(const Report& report)
      : report_(report),
        tight_(report),
        holds_(report.steps.size()),
        is_settled_(report.steps.size()),
        before_on_path_(report.steps.size()) {
    for (std::size_t i = 1; i < report.critical_path.size(); ++i)
      before_on_path_[report.critical_path[i]] = report.critical_path[i - 1];
    const Ids<StepId> steps(report.steps.size());
    held_ = Lists<Constraint>(report.steps.size(), [&](const auto& emit) {
      for (const StepId step : steps) {
        const std::vector<Hold>& holds = tight_.on(step);
        for (std::size_t index = 0; index < holds.size(); ++index) {
          if (holds[index].step) emit(*holds[index].step, Constraint{step, index});
        }
      }
    });

    for (const StepId step : steps) {
      for (std::size_t index = 0; index < tight_.on(step).size(); ++index) {
        if (!tight_.on(step)[index].step) offer({step, index});
      }
    }
    spread();
    for (const StepId step : steps_by_start(report)) {
      if (!is_settled_[step]) settle(step, {});
      spread();
    }
  }

  [[nodiscard]] std::vector<Hold> take() { return std::move(holds_); }

 private:
  /// Whether it is only the user's, the step's start, whether it leaves the critical path; and then
  /// the step and the index of its constraint. What is only the user's waits until all earlier
  /// steps are settled, by when the domain may have given a reason too.
  using Offer = std::tuple<bool, Time, bool, std::size_t, std::size_t>;

  /// One of `tight_.on(step)`.
  struct Constraint {
    StepId step;
    std::size_t index = 0;
  };

  /// Its holder, if it has one, is settled.
  void offer(Constraint constraint) {
    const auto [step, index] = constraint;
    if (is_settled_[step]) return;
    const Hold& hold = tight_.on(step)[index];
    const std::vector<Reason> reasons = telling_reasons(hold);
    offers_.emplace(!reasons.empty() && is_of_user(reasons.front().kind), report_.steps[step].start,
                    hold.step != before_on_path_[step], step, index);
  }

  void settle(StepId step, const Hold& hold) {
    holds_[step] = hold;
    is_settled_[step] = true;
    for (const Constraint constraint : held_[step]) offer(constraint);
  }

  void spread() {
    while (!offers_.empty()) {
      const auto [is_only_users, start, leaves_path, step, index] = offers_.top();
      offers_.pop();
      if (!is_settled_[step]) settle(StepId(step), tight_.on(StepId(step))[index]);
    }
  }

  const Report& report_;
  TightConstraints tight_;
  /// By step: where it may hold another.
  Lists<Constraint> held_;
  std::vector<Hold> holds_;
  std::vector<bool> is_settled_;
  std::vector<std::optional<StepId>> before_on_path_;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers_;
};

}  // namespace

std::vector<Reason> telling_reasons(const Hold& hold) {
  if (hold.kind == Hold::Kind::turn) return {hold.rivalry};
  if (hold.kind != Hold::Kind::ordering) return {};
  std::vector<Reason> reasons = hold.ordering->reasons;
  const auto is_users = [](const Reason& reason) { return is_of_user(reason.kind); };
  if (!std::ranges::all_of(reasons, is_users)) std::erase_if(reasons, is_users);
  return reasons;
}

std::vector<Hold> find_holds(const Report& report) {
  return HoldSearch(report).take();
}

std::vector<StepId> longest_chain(const Report& report, const std::vector<Hold>& holds) {
  if (report.steps.empty()) return {};
  const auto last = std::ranges::max_element(report.steps, {}, &ReportStep::end);
  std::optional<StepId> step = report.critical_path.empty() ? StepId(last - report.steps.begin())
                                                            : report.critical_path.back();
  std::vector<StepId> chain;
  for (; step; step = holds[*step].step) chain.push_back(*step);
  std::reverse(chain.begin(), chain.end());
  return chain;
}

}  // namespace loosen::output
