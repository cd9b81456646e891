#pragma once

#include <functional>

#include "postprocess/bounds/delete_free_task.h"

namespace loosen::bounds {

/// The LM-cut heuristic (Helmert and Domshlak 2009), with the quick cuts of Lauer and Fickert
/// (2020).
///
/// A *landmark* is a set of operators of which every plan from a state has one. If each landmark is
/// given a price, and no operator costs less than the prices of its landmarks together, then a plan
/// costs at least the sum of the prices. This finds one landmark after another, prices it at its
/// cheapest operator, and takes that off what its operators have left.
///
/// To find one, it grows a *zone* of facts back from the goal. Each reachable rule that is free and
/// adds a fact of the zone gets a need in the zone: one whose h^max is greatest. So no fact of the
/// zone has an h^max of 0, and none holds in the state. The first rule of a delete-free plan that
/// adds a fact of the zone has no need in it. The operators of such rules are thus a landmark, and
/// none of them is free.
class LandmarkCut {
 public:
  /// Takes a landmark, unsorted, and its price. False ends the search for more.
  using OnLandmark = std::function<bool(std::span<const OperatorIndex>, Cost)>;

  explicit LandmarkCut(const DeleteFreeTask& task);

  /// `costs` are by operator, with a last 0, and are left with what the landmarks have not taken.
  /// False if the goal is out of reach.
  bool find(StateView state, std::vector<Cost>& costs, const OnLandmark& on_landmark);

  /// Since it was last asked.
  [[nodiscard]] std::uint64_t take_work() {
    constexpr std::uint64_t steps_a_work = 3;
    return std::exchange(steps_, 0) / steps_a_work;
  }

 private:
  using Fact = DeleteFreeTask::Fact;
  using Rule = DeleteFreeTask::Rule;

  static constexpr Cost unreached = endless + 1;
  static constexpr std::uint64_t steps_a_pop = 8;

  struct RuleState {
    std::uint32_t unmet = 0;
    /// Once all needs are met: one with the greatest h^max.
    Fact supporter = 0;
  };

  void explore(StateView state, const std::vector<Cost>& costs);
  void update(const std::vector<Cost>& costs);
  void renew_supporter(Rule rule, const std::vector<Cost>& costs);
  void offer(Rule rule, Cost value);
  /// Takes the fact with the least h^max off the queue. False if there is none.
  bool pop(Fact& fact);
  void find_cut(const std::vector<Cost>& costs);
  [[nodiscard]] bool has_need_in_zone(Rule rule) const;

  const DeleteFreeTask& task_;
  std::vector<RuleState> fresh_rules_;
  std::vector<RuleState> rules_;
  /// By fact.
  std::vector<Cost> h_max_;
  /// The queue: the facts whose value is `level_`, and a heap of the others.
  Cost level_ = 0;
  std::vector<Fact> at_level_;
  std::vector<std::uint64_t> heap_;
  std::vector<Fact> zone_;
  std::vector<std::uint8_t> is_in_zone_;
  std::vector<Rule> entering_;
  std::vector<OperatorIndex> cut_;
  std::vector<std::uint8_t> is_in_cut_;
  std::uint64_t steps_ = 0;
};

}  // namespace loosen::bounds
