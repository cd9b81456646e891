#pragma once

#include "pipeline/options.h"
#include "support/small_plans.h"

namespace loosen::testing {

/// A random lifted task with costs and three objects that are often alike, and a poor plan for a goal that is far from
/// the initial state. The optima are from exhaustive search, which shares nothing with the product.
class RandomCosts {
 public:
  /// With `rewards`, some actions lower the cost, each once for an object, and the problem maximises its negation.
  RandomCosts(unsigned seed, bool conditional_effects, bool rewards);

  [[nodiscard]] Inputs inputs() const;
  [[nodiscard]] double least_cost() const;
  /// Of any parallel plan whose steps last 1.
  [[nodiscard]] std::size_t least_makespan() const;
  /// Nothing if the steps are no plan.
  [[nodiscard]] std::optional<double> cost_of(const std::vector<std::string>& steps) const;

  /// Up to six steps, some of its plan and some not, and so seldom a plan.
  [[nodiscard]] std::vector<std::string> broken_plan();
  /// Adds a literal to the goal, which may put that out of reach.
  void add_random_goal();
  /// Of any plan from these few steps. Nothing if the task has no plan.
  [[nodiscard]] std::optional<std::size_t> least_distance(const std::vector<std::string>& steps) const;

 private:
  /// A bit for each ground atom.
  using State = std::uint32_t;

  /// A term is an object from 0 to 2, or a parameter from 3 on.
  struct Fact {
    std::size_t predicate = 0;
    std::size_t first = 0;
    std::size_t second = 0;
    bool value = true;
  };
  struct Schema {
    std::vector<Fact> needs;
    std::vector<Fact> effects;
    /// A condition and its effect.
    std::vector<std::pair<Fact, Fact>> conditional;
    double cost = 1;
    /// It also costs (toll ?x).
    bool pays_toll = false;
  };
  struct Action {
    std::size_t schema = 0;
    std::size_t x = 0;
    std::size_t y = 0;
  };

  struct Touched {
    State reads = 0;
    State adds = 0;
    State deletes = 0;

    /// PDDL 2.1's rule for mutex actions, one way round.
    [[nodiscard]] bool disturbs(Touched other) const {
      return (((adds | deletes) & other.reads) | (adds & other.deletes)) != 0;
    }
    [[nodiscard]] State applied_to(State state) const { return (state & ~deletes) | adds; }
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implied 0 for a pointer.
    auto operator<=>(const Touched&) const = default;
  };

  Fact fact(bool value);
  Schema schema(bool conditional_effects);
  /// False if no goal is far enough.
  bool choose_goal_and_plan();

  [[nodiscard]] static State bit_of(const Fact& fact, const Action& action);
  [[nodiscard]] static std::string text(const Fact& fact);
  [[nodiscard]] static std::string text(const Action& action);
  /// Both give nothing if the action does not apply.
  [[nodiscard]] std::optional<Touched> touched_by(const Action& action, State state) const;
  [[nodiscard]] std::optional<State> after(State state, const Action& action) const;
  [[nodiscard]] double cost(const Action& action) const;
  [[nodiscard]] bool is_goal(State state) const { return (state & goal_mask_) == goal_; }

  Dice dice_;
  bool rewards_;
  std::vector<Schema> schemas_;
  std::vector<Action> actions_;
  std::vector<double> tolls_;
  State initial_ = 0;
  State goal_ = 0;
  State goal_mask_ = 0;
  std::vector<Action> plan_;
};

}  // namespace loosen::testing
