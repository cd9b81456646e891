#include "loosen/output/view/holds.h"

#include <map>

#include "loosen/output/wording.h"

namespace loosen::output {
namespace {

/// Enough to find a rival that is itself explained, without a pair for each two of a large group.
constexpr std::size_t most_rivals_a_group = 2;

Time point_time(const Report& report, StepId step, Endpoint point) {
  return point == Endpoint::start ? report.steps[step].start : report.steps[step].end();
}

/// Every constraint that a step meets exactly.
class TightConstraints {
 public:
  explicit TightConstraints(const Report& report) : report_(report), by_step_(report.steps.size()) {
    add_own_limits();
    for (const Ordering& ordering : report.orderings) {
      if (point_time(report, ordering.before, ordering.from) + ordering.gap ==
          point_time(report, ordering.after, ordering.to)) {
        by_step_[ordering.after].push_back(
            {.kind = Hold::Kind::ordering, .step = ordering.before, .ordering = &ordering});
      }
    }
    for (const Exclusion& conflict : report.conflicts)
      add_turns({conflict.kind, conflict.condition}, conflict.exclusive, conflict.sides);
    for (const ReportResource& resource : report.resources)
      add_turns({ReasonKind::resource, resource.name}, resource.steps, {});
  }

  /// Those without another step come first.
  [[nodiscard]] const std::vector<Hold>& on(StepId step) const { return by_step_[step]; }

 private:
  void add_own_limits() {
    for (const StepId id : Ids<StepId>(report_.steps.size())) {
      const ReportStep& step = report_.steps[id];
      if (step.start != step.release) continue;
      by_step_[id].push_back({step.start == 0 ? Hold::Kind::origin : Hold::Kind::release});
    }
    for (const TimedOrdering& timed : report_.timed_orderings) {
      if (timed.after && timed.time + timed.gap == point_time(report_, timed.step, timed.point))
        by_step_[timed.step].push_back({.kind = Hold::Kind::timed, .timed = &timed});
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
    for (const auto& [id, side] : members) {
      const ReportStep& step = report_.steps[id];
      const bool has_gap = report_.temporal || step.duration == 0;
      freeing[step.end() + (has_gap ? report_.epsilon : 0)].try_emplace(side, id);
    }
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

class HoldSearch {
 public:
  explicit HoldSearch(const Report& report)
      : tight_(report), holds_(report.steps.size()), is_settled_(report.steps.size()) {
    const Ids<StepId> steps(report.steps.size());
    held_ = Lists<StepId>(report.steps.size(), [&](const auto& emit) {
      for (const StepId step : steps) {
        for (const Hold& hold : tight_.on(step)) {
          if (hold.step) emit(*hold.step, step);
        }
      }
    });

    std::optional<StepId> previous;
    for (const StepId step : report.critical_path) {
      if (!try_to_hold(step, previous)) break;
      previous = step;
    }
    for (const StepId step : steps) try_to_hold(step, std::nullopt);
    spread();
    for (const StepId step : steps_by_start(report)) {
      if (!is_settled_[step]) settle(step, {});
      spread();
    }
  }

  [[nodiscard]] std::vector<Hold> take() { return std::move(holds_); }

 private:
  /// `holder` is settled; without one, the step has to be held by a limit of its own.
  bool try_to_hold(StepId step, std::optional<StepId> holder) {
    if (is_settled_[step]) return false;
    const auto hold = std::ranges::find(tight_.on(step), holder, &Hold::step);
    if (hold == tight_.on(step).end()) return false;
    settle(step, *hold);
    return true;
  }

  void settle(StepId step, const Hold& hold) {
    holds_[step] = hold;
    is_settled_[step] = true;
    queue_.push_back(step);
  }

  void spread() {
    while (next_ < queue_.size()) {
      const StepId holder = queue_[next_++];
      for (const StepId step : held_[holder]) try_to_hold(step, holder);
    }
  }

  TightConstraints tight_;
  /// By step: those that it may hold.
  Lists<StepId> held_;
  std::vector<Hold> holds_;
  std::vector<bool> is_settled_;
  std::vector<StepId> queue_;
  std::size_t next_ = 0;
};

}  // namespace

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
