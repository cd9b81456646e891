#include "postprocess/planning/ff_heuristic.h"

#include <bit>
#include <utility>

namespace loosen::planning {
namespace {

/// Sums over long chains of rules double at each link, and must stay finite.
constexpr float highest_cost = 1e30F;

}  // namespace

FFHeuristic::FFHeuristic(const OperatorIndex& index, const DeleteRelaxation& relaxation,
                         Simulator& simulator)
    : index_(index),
      relaxation_(relaxation),
      simulator_(simulator),
      wanted_(relaxation.fact_count()),
      included_(relaxation.fact_count()),
      threatened_(relaxation.fact_count()),
      seen_rules_(relaxation.rule_count()),
      seen_operators_(index.table().operators.size()),
      in_plan_(index.table().operators.size()),
      numbers_(relaxation.fact_count()) {}

void FFHeuristic::include(Fact fact) {
  if (!included_.add(fact)) return;
  numbers_[fact] = facts_.size();
  facts_.push_back(fact);
}

void FFHeuristic::want(Fact fact, StateView start) {
  if (!wanted_.add(fact)) return;
  const bool stays_true =
      relaxation_.is_literal(fact) && holds(start, Literal(fact)) && !threatened_.has(fact);
  if (!stays_true) include(fact);
}

void FFHeuristic::include_rules_for(Fact fact, StateView start, const Weigh& weigh) {
  simulator_.work += relaxation_.rules_for(fact).size() / 2;
  for (const std::uint32_t rule : relaxation_.rules_for(fact)) {
    if (!seen_rules_.add(rule)) continue;
    const std::optional<OperatorId> op = relaxation_.operator_of(rule);
    const float weight = op ? weigh(*op) : 0;
    if (op && weight == 0) continue;
    origins_.push_back(rule);
    rules_.push_back({{op.value_or(OperatorId()), weight}});
    for (const Fact condition : relaxation_.conditions(rule)) want(condition, start);
    if (!op || !seen_operators_.add(*op)) continue;
    for (const Literal change : index_.changes(*op)) {
      const Fact broken = negation(change);
      if (threatened_.add(broken) && wanted_.has(broken)) include(broken);
    }
  }
}

void FFHeuristic::set_target(StateView start, const operators::Condition& target,
                             const Weigh& weigh) {
  for (Marks* marks : {&wanted_, &included_, &threatened_, &seen_rules_, &seen_operators_})
    marks->clear();
  facts_.clear();
  origins_.clear();
  rules_.clear();
  for (const Literal literal : target.literals) want(literal, start);
  for (const FormulaId formula : target.formulas) want(relaxation_.fact_of(formula), start);
  // The list grows meanwhile.
  for (std::size_t next = 0; next < facts_.size();) include_rules_for(facts_[next++], start, weigh);
  number_part(target);
}

void FFHeuristic::number_part(const operators::Condition& target) {
  const auto add_included = [&](std::span<const Fact> facts, std::vector<std::uint32_t>& list) {
    for (const Fact fact : facts) {
      if (included_.has(fact)) list.push_back(numbers_[fact]);
    }
  };
  conditions_.clear();
  results_.clear();
  unconditional_.clear();
  no_progress_.clear();
  for (std::uint32_t rule = 0; rule < origins_.size(); ++rule) {
    rules_[rule].first_condition = conditions_.size();
    rules_[rule].first_result = results_.size();
    add_included(relaxation_.conditions(origins_[rule]), conditions_);
    add_included(relaxation_.results(origins_[rule]), results_);
    const std::uint32_t count = conditions_.size() - rules_[rule].first_condition;
    no_progress_.push_back({count});
    if (count == 0) unconditional_.push_back(rule);
  }
  rules_.push_back({.first_condition = static_cast<std::uint32_t>(conditions_.size()),
                    .first_result = static_cast<std::uint32_t>(results_.size())});
  users_ = Lists<std::uint32_t>(facts_.size(), [&](const auto& emit) {
    for (std::uint32_t rule = 0; rule < origins_.size(); ++rule) {
      for (auto i = rules_[rule].first_condition; i < rules_[rule + 1].first_condition; ++i)
        emit(conditions_[i], rule);
    }
  });

  std::vector<Fact> targets(target.literals.begin(), target.literals.end());
  for (const FormulaId formula : target.formulas) targets.push_back(relaxation_.fact_of(formula));
  sort_unique(targets);
  std::stable_partition(targets.begin(), targets.end(), [&](Fact fact) {
    return !relaxation_.is_literal(fact) || !index_.is_location(Literal(fact));
  });
  targets_.clear();
  add_included(targets, targets_);
  is_target_.assign(facts_.size(), 0);
  for (const std::uint32_t fact : targets_) is_target_[fact] = 1;
  simulator_.work += conditions_.size() + results_.size() + targets.size();
}

void FFHeuristic::reach(std::uint32_t fact, float cost, std::uint32_t rule) {
  if (cost >= costs_[fact]) return;
  costs_[fact] = cost;
  supporters_[fact] = rule;
  queue_.push_back(std::uint64_t{std::bit_cast<std::uint32_t>(cost)} << 32U | fact);
  std::ranges::push_heap(queue_, std::greater());
}

void FFHeuristic::fire(std::uint32_t rule) {
  const WeightedOperator choice = rules_[rule].choice;
  ++simulator_.work;
  const float before = progress_[rule].cost;
  if (before == 0 && choice.weight > 0 && seen_operators_.add(choice.op))
    applicable_.push_back(choice);
  const float cost = std::min(before + choice.weight, highest_cost);
  for (auto i = rules_[rule].first_result; i < rules_[rule + 1].first_result; ++i)
    reach(results_[i], cost, rule);
}

void FFHeuristic::settle(std::uint32_t fact) {
  open_targets_ -= is_target_[fact];
  const float cost = costs_[fact];
  simulator_.work += 1 + users_[fact].size() / 4;
  for (const std::uint32_t rule : users_[fact]) {
    Progress& progress = progress_[rule];
    progress.cost += cost;
    if (--progress.missing == 0) fire(rule);
  }
}

std::optional<float> FFHeuristic::evaluate(StateView state) {
  progress_ = no_progress_;
  costs_.assign(facts_.size(), HUGE_VALF);
  supporters_.assign(facts_.size(), none);
  queue_.clear();
  applicable_.clear();
  seen_operators_.clear();
  open_targets_ = targets_.size();
  simulator_.work += 4 + facts_.size() / 4 + progress_.size() / 32;

  for (std::uint32_t fact = 0; fact < facts_.size(); ++fact) {
    const std::optional<FormulaId> test = relaxation_.test_of(facts_[fact]);
    const bool is_true = relaxation_.is_literal(facts_[fact])
                             ? holds(state, Literal(facts_[fact]))
                             : test && simulator_.satisfies(state, *test);
    if (is_true) costs_[fact] = 0;
  }
  for (std::uint32_t fact = 0; fact < facts_.size(); ++fact) {
    if (costs_[fact] == 0 && supporters_[fact] == none) settle(fact);
  }
  for (const std::uint32_t rule : unconditional_) fire(rule);
  while (!queue_.empty()) {
    std::ranges::pop_heap(queue_, std::greater());
    const auto cost = std::bit_cast<float>(static_cast<std::uint32_t>(queue_.back() >> 32U));
    const auto fact = static_cast<std::uint32_t>(queue_.back());
    queue_.pop_back();
    simulator_.work += 2;
    if (open_targets_ == 0 && cost > 0) break;
    if (cost == costs_[fact]) settle(fact);
  }
  if (open_targets_ > 0) return std::nullopt;

  plan_.clear();
  in_plan_.clear();
  for (const std::uint32_t fact : targets_) extract(fact);
  float weight = 0;
  for (const WeightedOperator choice : plan_) weight += choice.weight;
  return weight;
}

void FFHeuristic::extract(std::uint32_t fact) {
  const std::uint32_t rule = std::exchange(supporters_[fact], none);
  if (rule == none) return;
  for (auto i = rules_[rule].first_condition; i < rules_[rule + 1].first_condition; ++i)
    extract(conditions_[i]);
  const WeightedOperator choice = rules_[rule].choice;
  if (choice.weight > 0 && in_plan_.add(choice.op)) plan_.push_back(choice);
}

}  // namespace loosen::planning
