#pragma once

#include <functional>

#include "postprocess/planning/delete_relaxation.h"
#include "postprocess/planning/marks.h"

namespace loosen::planning {

/// The FF heuristic (Hoffmann and Nebel 2001) with additive best supporters, on just the part of
/// the task that one search needs. That part is what makes thousands of small searches cheap in a
/// large task.
///
/// It is found backwards from the target. A literal that holds at the start needs no achiever
/// until some operator of the part can make it false.
class FFHeuristic {
 public:
  /// The weight of an operator in this search, above 0; or 0 if it must not be used.
  using Weigh = std::function<float(OperatorId)>;

  struct WeightedOperator {
    OperatorId op;
    float weight = 0;
  };

  FFHeuristic(const OperatorIndex& index, const DeleteRelaxation& relaxation, Simulator& simulator);

  /// Chooses the part. From then on it takes states that its operators lead to from `start`.
  void set_target(StateView start, const operators::Condition& target, const Weigh& weigh);
  /// The weight of a relaxed plan; nothing if there is none.
  [[nodiscard]] std::optional<float> evaluate(StateView state);

  /// For the last state evaluated: that plan, each step after those that it needs.
  [[nodiscard]] const std::vector<WeightedOperator>& plan() const { return plan_; }
  [[nodiscard]] bool is_preferred(OperatorId op) const { return in_plan_.has(op); }
  /// And the operators of the part that may apply there.
  [[nodiscard]] const std::vector<WeightedOperator>& applicable() const { return applicable_; }

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  /// Rules and facts of the part are numbered afresh.
  struct Rule {
    WeightedOperator choice;
    std::uint32_t first_condition = 0;
    std::uint32_t first_result = 0;
  };
  struct Progress {
    std::uint32_t missing = 0;
    float cost = 0;
  };

  void want(Fact fact, StateView start);
  void include(Fact fact);
  void include_rules_for(Fact fact, StateView start, const Weigh& weigh);
  void number_part(const operators::Condition& target);
  void reach(std::uint32_t fact, float cost, std::uint32_t rule);
  void fire(std::uint32_t rule);
  void settle(std::uint32_t fact);
  void extract(std::uint32_t fact);

  const OperatorIndex& index_;
  const DeleteRelaxation& relaxation_;
  Simulator& simulator_;

  /// Over the whole task. A fact that is wanted but not included always holds.
  Marks wanted_;
  Marks included_;
  Marks threatened_;
  Marks seen_rules_;
  Marks seen_operators_;
  Marks in_plan_;
  std::vector<std::uint32_t> numbers_;

  std::vector<Fact> facts_;
  std::vector<std::uint32_t> origins_;
  /// With one more, which ends the lists.
  std::vector<Rule> rules_;
  std::vector<std::uint32_t> conditions_;
  std::vector<std::uint32_t> results_;
  Lists<std::uint32_t> users_;
  std::vector<std::uint32_t> unconditional_;
  std::vector<std::uint32_t> targets_;
  std::vector<std::uint8_t> is_target_;
  std::vector<Progress> no_progress_;

  std::vector<Progress> progress_;
  std::vector<float> costs_;
  std::vector<std::uint32_t> supporters_;
  /// A cost and a fact in one number, which orders them by cost.
  std::vector<std::uint64_t> queue_;
  std::size_t open_targets_ = 0;
  std::vector<WeightedOperator> plan_;
  std::vector<WeightedOperator> applicable_;
};

}  // namespace loosen::planning
