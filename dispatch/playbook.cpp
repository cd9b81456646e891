#include "dispatch/playbook.h"

#include <tuple>

#include "core/delay.h"

namespace loosen::dispatch {
namespace {

StartRules rules_for(const Report& report, Policy policy, const Resumption& resumption) {
  StartRules rules =
      start_rules(report, policy == Policy::as_planned ? Turns::as_planned : Turns::open,
                  resumption.running_steps);
  rules.limits.insert(rules.limits.end(), resumption.late_limits.begin(),
                      resumption.late_limits.end());
  add_implied_waits(report, rules);
  return rules;
}

Lists<Wait> waits_by(Point Wait::*side, const std::vector<Wait>& waits, const StartRules& rules) {
  return {rules.planned.size(), [&](const auto& emit) {
            for (const Wait& wait : waits) emit(wait.*side, wait);
          }};
}

std::vector<Hazard> hazards_by_start(const Report& report, const StartRules& rules) {
  std::vector<Hazard> hazards = report.delay ? report.delay->hazards : std::vector<Hazard>();
  for (Hazard& hazard : hazards)
    stable_sort_by(hazard.steps, [&](StepId step) { return rules.planned[start_of(step)]; });
  return hazards;
}

Lists<std::uint32_t> hazards_by(std::vector<StepId> Hazard::*role,
                                const std::vector<Hazard>& hazards, const StartRules& rules) {
  return {rules.steps(), [&](const auto& emit) {
            for (std::uint32_t index = 0; index < hazards.size(); ++index) {
              for (const StepId step : hazards[index].*role) emit(step, index);
            }
          }};
}

std::vector<bool> fixed_lengths(const Report& report) {
  std::vector<bool> is_fixed(report.steps.size());
  if (!report.delay) return is_fixed;
  for (const Room& room : report.delay->rooms) is_fixed[room.step] = room.is_fixed;
  return is_fixed;
}

std::vector<Time> latest_times(const StartRules& rules, bool counts_open_turns) {
  std::vector<Wait> waits = rules.waits;
  for (const Rivalry& rivalry : rules.rivalries) {
    if (counts_open_turns && rivalry.is_open)
      waits.insert(waits.end(), rivalry.turns.begin(), rivalry.turns.end());
  }
  const Lists<Wait> leaving = waits_by(&Wait::from, waits, rules);
  std::vector<Time> latest(rules.planned.size(), *std::ranges::max_element(rules.planned));
  for (auto point = rules.order.rbegin(); point != rules.order.rend(); ++point) {
    Time& time = latest[*point];
    if (rules.starts_step(*point))
      time = latest[end_of(step_of(*point))] - rules.duration(step_of(*point));
    for (const Wait& wait : leaving[*point]) time = std::min(time, latest[wait.to] - wait.gap);
  }
  return latest;
}

}  // namespace

Playbook::Playbook(const Report& report, Policy chosen, const Resumption& resumption)
    : policy(chosen),
      running_steps(resumption.running_steps),
      is_temporal(report.temporal),
      epsilon(report.epsilon),
      rules(rules_for(report, chosen, resumption)),
      locks(locks_of(rules)),
      hazards(hazards_by_start(report, rules)),
      has_fixed_length(fixed_lengths(report)),
      hazards_to(hazards_by(&Hazard::steps, hazards, rules)),
      hazards_from(hazards_by(&Hazard::writers, hazards, rules)),
      waits_from(waits_by(&Wait::from, rules.waits, rules)),
      waits_to(waits_by(&Wait::to, rules.waits, rules)),
      demands_from(waits_by(&Wait::from, rules.demands, rules)),
      demands_to(waits_by(&Wait::to, rules.demands, rules)),
      latest(latest_times(rules, chosen == Policy::guided)),
      holding_times(rules.planned.size()),
      ranked(rules.order) {
  for (const StepId step : Ids<StepId>(report.steps.size())) {
    numbers.push_back(report.steps[step].number);
    rival_gaps.push_back(rival_gap(report, step));
    const Time given_back = rules.planned[end_of(step)] + rival_gaps.back();
    for (const Share& share : locks.shares[step]) {
      Time& time = holding_times[share.taker];
      time = std::max(time, given_back - rules.planned[share.taker]);
    }
  }
  domain_rivalries = {report.steps.size(), [&](const auto& emit) {
                        for (std::uint32_t index = 0; index < rules.rivalries.size(); ++index) {
                          if (!rules.rivalries[index].is_of_domain) continue;
                          for (const Accessor rival : rules.rivalries[index].rivals)
                            emit(rival.step, {index, rival.mode});
                        }
                      }};

  std::ranges::sort(ranked, {}, [&](Point point) {
    return std::tuple(latest[point], rules.planned[point], std::size_t{point});
  });
  for (const std::uint32_t place : positions_in(ranked)) ranks.emplace_back(place);
  claimants = {locks.count, [&](const auto& emit) {
                 for (const Point point : ranked) {
                   for (const Claim& claim : locks.claims[point])
                     emit(claim.lock, {point, claim.mode});
                 }
               }};
}

}  // namespace loosen::dispatch
